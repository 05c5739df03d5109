//! Editing OBO.

use dlsp_reasoner::{Entity, Kind};

use super::clauses::{self, Clause};
use super::escapes::escaped;
use super::phrases::{Line, Phrasing};
use super::tags::Section;
use crate::Statement;
use crate::editing::{ANY, Cursor, Editor, Form, Group, Proposal, Site, Writing};
use crate::prefixes::write_full;
use crate::span::{Span, line_end, line_start};

pub(crate) struct Editing;

fn clauses<'s>(site: &'s Site) -> Vec<Clause<'s>> {
    clauses::stanza(&site.text, site.unit.start()).map_or(Vec::new(), |(stanza, _)| stanza.clauses)
}

/// Those that make a statement. A definition has several, and others may stand between them.
fn clauses_of<'s>(site: &'s Site, statement: Span) -> Vec<Clause<'s>> {
    let mut own = clauses(site);
    own.retain(|clause| statement.start <= clause.span.start && clause.span.start < statement.end);
    let tag = own.first().map(|first| first.tag);
    own.retain(|clause| Some(clause.tag) == tag);
    own
}

fn section(site: &Site) -> Section {
    let opens = |it: &Section| site.unit.of(&site.text).starts_with(it.heading());
    Section::STANZAS.into_iter().find(opens).unwrap_or(Section::Term)
}

/// None unless the clauses say all of the statement.
fn phrased(site: &Site, statement: &Statement, writing: &Writing) -> Option<(Entity, Vec<Line>)> {
    let id = |name| site.scope.obo.id(writing.names.iri(name));
    let phrasing = Phrasing { names: writing.names, id: &id, label: writing.label };
    phrasing.stanza(statement, Kind::Concept).filter(|(_, lines)| lines.iter().all(|line| line.is_whole))
}

fn is_in_axioms(site: &Site, offset: usize) -> bool {
    site.text[line_start(&site.text, offset)..].trim_start().starts_with("owl-axioms")
}

impl Editor for Editing {
    fn cuts(&self, site: &Site, statement: Span) -> Vec<Proposal> {
        if !is_in_axioms(site, statement.start()) {
            return vec![clauses_of(site, statement).iter().map(|clause| site.cut(clause.span)).collect()];
        }
        let end = statement.end() + if site.text[statement.end()..].starts_with("\\n") { 2 } else { 0 };
        vec![vec![((statement.start()..end).into(), String::new())]]
    }

    fn groups(&self, _: &Site, _: Span) -> Vec<Group> {
        Vec::new()
    }

    fn as_inclusion(&self, site: &Site, statement: Span) -> Option<Proposal> {
        let retagged = clauses_of(site, statement).into_iter().map(|clause| {
            let tag = match (clause.tag, clause.parts().len()) {
                ("intersection_of" | "equivalent_to", 1) => "is_a",
                ("intersection_of", _) => "relationship",
                _ => return None,
            };
            Some(((clause.span.start()..clause.span.start() + clause.tag.len()).into(), tag.to_owned()))
        });
        retagged.collect()
    }

    /// A comment only repeats the name of a term, and is written anew with its clause.
    fn has_comment(&self, _: &Site, _: Span) -> bool {
        false
    }

    fn clause(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<Proposal> {
        let (clauses, (_, lines)) = (clauses(site), phrased(site, statement, writing)?);
        let rank = |tag: &str| section(site).rank(tag);
        let insertions = lines.into_iter().map(|line| {
            let same = clauses.iter().rfind(|clause| clause.tag == line.tag);
            let earlier = || {
                clauses.iter().rfind(|it| rank(it.tag).is_some_and(|own| rank(&line.tag).is_none_or(|new| own < new)))
            };
            let end = same.or_else(earlier).map_or(site.unit.end(), |clause| clause.span.end());
            site.insert(site.end_of_code(end), format!("{}{line}", writing.line_end))
        });
        Some(insertions.collect())
    }

    fn unit(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<String> {
        let ((subject, lines), end) = (phrased(site, statement, writing)?, writing.line_end);
        let heading = Section::of(subject.kind)?.heading();
        let id = self.spell(site, writing.names.iri(subject.name), Form::Name)?;
        let lines = lines.iter().map(|line| format!("{end}{line}"));
        Some(format!("{end}{heading}{end}id: {id}") + &lines.collect::<String>())
    }

    fn cursor(&self, site: &Site, offset: usize) -> Option<Cursor> {
        let (text, start) = (&*site.text, line_start(&site.text, offset));
        let (line, rest) = (text[start..offset].trim_start(), &text[offset..line_end(text, offset)]);
        let cursor = |typed: &str, kinds, keywords| {
            let (start, end) = (offset - typed.len(), offset + rest.find([' ', '\t', '!']).unwrap_or(rest.len()));
            let comment_mark = text[end..line_end(text, end)].trim().is_empty().then_some(" ! ");
            Some(Cursor { typed: start..offset, replaced: start..end, kinds, form: Form::Name, keywords, comment_mark })
        };
        let Some((tag, value)) = line.split_once(':') else {
            let tags = section(site).tags().map(|tag| format!("{tag}:"));
            let words = tags.chain(Section::STANZAS.map(|it| it.heading().to_owned()));
            return cursor(line, &[], words.collect()).filter(|_| !line.starts_with(['!', '#']));
        };
        let (value, is_relation) = (value.trim_start(), section(site) == Section::Typedef);
        let own: &[Kind] = if is_relation { &[Kind::Role, Kind::AnnotationProperty] } else { &[Kind::Concept] };
        // A label may have blanks. So all after the tag is the typed text, but for a relation before it.
        let is_known =
            |word: &str| word.contains([':', '_']) || site.scope.obo.is_shorthand(word) || tag != "intersection_of";
        let second = value.split_once(' ').filter(|(first, _)| !first.starts_with('\'') && is_known(first));
        let (typed, kinds): (&str, &[Kind]) = match (tag, second.map(|(_, second)| second.trim_start())) {
            _ if value.contains(['!', '{', '"']) || line.len() == tag.len() + 1 => return None,
            ("relationship" | "intersection_of", Some(filler)) => (filler, &[Kind::Concept, Kind::Individual]),
            ("holds_over_chain" | "equivalent_to_chain", Some(next)) => (next, &[Kind::Role]),
            ("property_value", Some(value)) => (value, ANY),
            ("intersection_of", None) => (value, &[Kind::Concept, Kind::Role]),
            ("relationship" | "holds_over_chain" | "equivalent_to_chain" | "inverse_of" | "transitive_over", _) => {
                (value, &[Kind::Role])
            }
            ("property_value" | "subset", _) => (value, &[Kind::AnnotationProperty]),
            ("is_a" | "union_of" | "equivalent_to" | "disjoint_from" | "replaced_by" | "consider", _) => (value, own),
            ("domain" | "range" | "instance_of", _) => (value, &[Kind::Concept]),
            _ => return None,
        };
        cursor(typed, kinds, Vec::new())
    }

    fn form(&self, site: &Site, mention: Span) -> Form {
        if is_in_axioms(site, mention.start()) { Form::Iri } else { Form::Name }
    }

    fn spell(&self, site: &Site, iri: &str, form: Form) -> Option<String> {
        if form != Form::Iri {
            return site.scope.obo.id(iri);
        }
        let mut text = String::new();
        write_full(iri, &mut text);
        Some(escaped(&text))
    }

    fn respell(&self, site: &Site, mention: Span, iri: &str) -> Result<Proposal, String> {
        let old = mention.of(&site.text);
        match self.spell(site, iri, self.form(site, mention)) {
            // Its `xref` would make it stand for the old IRI again.
            Some(id) if site.scope.obo.is_shorthand(old) && !id.contains(':') => {
                Err(format!("`{old}` stands for the id in its `xref`, so the new name needs a prefix too"))
            }
            Some(id) => Ok(vec![(mention, id)]),
            None => Err(format!("OBO has no identifier for <{iri}>")),
        }
    }

    fn expand(&self, site: &Site, typed: &str, _: &str) -> Option<String> {
        Some(site.scope.obo.iri(typed))
    }
}
