//! Editing Turtle and N-Triples.

use dlsp_reasoner::Kind;

use super::{inclusion, object_kinds, words};
use crate::editing::{ANY, Bracket, Cursor, Editor, Form, Group, PROPERTIES, Proposal, Site, Writing};
use crate::editing::{brackets, split, typed_name};
use crate::prefixes::Prefixes;
use crate::rdf::read::turtle_tokens;
use crate::rdf::words::Word;
use crate::rdf::write::{Fragment, write_iri};
use crate::span::Span;
use crate::{Format, Statement};

pub(crate) struct Editing;

fn tokens(text: &str, within: Span) -> Vec<Span> {
    turtle_tokens::tokens(text, within.start()).map(|(_, span)| span).take_while(|it| it.start < within.end).collect()
}

/// A predicate with its objects.
struct Clause {
    span: Span,
    predicate: Span,
    objects: Vec<Span>,
}

/// Those of a statement, or of the square brackets of a node.
fn clauses(text: &str, bracket: &Bracket) -> Vec<Clause> {
    let items = if bracket.is_closed { &bracket.items } else { bracket.items.get(1..).unwrap_or_default() };
    let clauses = items.split(|item| matches!(item.of(text), ";" | ".")).filter_map(|clause| {
        let (&predicate, objects) = clause.split_first()?;
        Some(Clause { span: predicate.to(*clause.last()?), predicate, objects: split(text, objects, &[","]) })
    });
    clauses.collect()
}

/// The IRI of a token that is a name.
fn iri(site: &Site, written: &str) -> Option<String> {
    match written.split_once(':') {
        _ if written == "a" => Some(Word::Type.iri().to_owned()),
        _ if written.starts_with('<') => Some(written.trim_matches(['<', '>']).to_owned()),
        parts => parts.and_then(|(prefix, local)| Some([site.scope.namespace(prefix)?, local].concat())),
    }
}

/// What a writer has made, in the file's layout. `margin` stands for the writer's depth `top`.
fn relaid(written: &str, top: usize, margin: &str, step: &str, writing: &Writing) -> String {
    let (mut text, mut end) = (String::new(), 0);
    for (_, token) in turtle_tokens::tokens(written, 0) {
        text.extend([&writing.relaid(&written[end..token.start()], top, margin, step), token.of(written)]);
        end = token.end();
    }
    text
}

impl Editor for Editing {
    fn cuts(&self, site: &Site, statement: Span) -> Vec<Proposal> {
        let (text, mut cuts) = (&*site.text, Vec::new());
        let levels = brackets(text, &tokens(text, site.unit));
        // A statement that has the whole unit for its place may be any of the clauses there.
        let is_whole = statement == site.unit;
        let levels = levels
            .iter()
            .rev()
            .filter(|it| if is_whole { it.span.start == site.unit.start } else { it.span.covers(statement) });
        for level in levels.rev().filter(|level| level.span != statement || !level.is_closed) {
            let clauses = clauses(text, level);
            let all = Group { whole: None, members: clauses.iter().map(|clause| clause.span).collect() };
            for (at, clause) in clauses.into_iter().enumerate() {
                let objects = Group { whole: None, members: clause.objects };
                for object in
                    (0..objects.members.len()).filter(|&it| is_whole || objects.members[it].end == statement.end)
                {
                    let emptied = || level.is_closed.then(|| vec![site.cut(clause.span)]);
                    let whole = || (!level.is_closed).then(|| vec![site.cut_unit()]);
                    cuts.extend(
                        site.drop(&objects, object).or_else(|| site.drop(&all, at)).or_else(emptied).or_else(whole),
                    );
                }
            }
        }
        cuts
    }

    fn groups(&self, site: &Site, statement: Span) -> Vec<Group> {
        let levels = brackets(&site.text, &tokens(&site.text, statement));
        let lists = levels.iter().enumerate().filter(|(_, it)| it.is_closed && it.span.of(&site.text).starts_with('('));
        let groups = lists.map(|(at, list)| {
            let node = levels[at + 1..].iter().find(|outer| outer.span.covers(list.span));
            Group { whole: Some(node.map_or(list.span, |node| node.span)), members: list.items.clone() }
        });
        groups.collect()
    }

    fn as_inclusion(&self, site: &Site, statement: Span) -> Option<Proposal> {
        let (_, predicate) = turtle_tokens::tokens(&site.text, statement.start()).next()?;
        let new = inclusion(iri(site, predicate.of(&site.text))?.rsplit('#').next()?)?;
        Some(vec![(predicate, self.spell(site, new, self.form(site, predicate))?)])
    }

    fn has_comment(&self, site: &Site, statement: Span) -> bool {
        tokens(&site.text, statement).windows(2).any(|pair| site.text[pair[0].end()..pair[1].start()].contains('#'))
    }

    fn clause(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<Proposal> {
        (site.setup.format == Format::Turtle).then_some(())?;
        let (text, prefixes) = (&*site.text, Prefixes::of_file(&site.scope.prefixes));
        let (own, others) = Fragment::new(statement, writing).turtle_clauses(&prefixes)?;
        let clauses = clauses(text, brackets(text, &tokens(text, site.unit)).last()?);
        let same = clauses.iter().rfind(|it| own.split(' ').next() == Some(it.predicate.of(text)));
        let (margin, step) = (site.margin(), writing.step(site.margin()));
        let indentation = clauses.iter().rev().find_map(|clause| site.indentation(clause.span.start()));
        let indentation = indentation.map_or([margin, step].concat(), str::to_owned);
        let own = relaid(&own, 1, &indentation, step, writing);
        let end = same.or(clauses.last())?.span.end();
        let mut edits = vec![site.insert(end, format!(" ;{}{indentation}{own}", writing.line_end))];
        edits
            .extend((!others.is_empty()).then(|| site.after_unit(&relaid(&others, 0, margin, step, writing), writing)));
        Some(edits)
    }

    fn unit(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<String> {
        let fragment = Fragment::new(statement, writing);
        let written = match site.setup.format {
            Format::NTriples => format!("\n{}", fragment.triples()),
            _ => fragment.turtle(&Prefixes::of_file(&site.scope.prefixes)),
        };
        Some(relaid(&written, 0, site.margin(), writing.step(site.margin()), writing))
    }

    fn cursor(&self, site: &Site, offset: usize) -> Option<Cursor> {
        let text = &*site.text;
        let tokens = tokens(text, (site.unit.start()..offset).into());
        let is_word = |word: &str| word.starts_with(|it: char| it.is_alphabetic() || ":_@".contains(it));
        let (cursor, before) = typed_name(text, &tokens, offset, is_word)?;
        let before = before.rsplit(|token| token.of(text) == ".").next().unwrap_or_default();
        if before.first().is_some_and(|first| first.of(text).starts_with('@') || first.of(text) == "PREFIX") {
            return None;
        }
        // The members of a list are what the predicate of the list calls for.
        let mut open = brackets(text, before).into_iter().filter(|level| !level.is_closed).peekable();
        let is_list = |level: &Bracket| {
            level.span.of(text).starts_with('(') && level.items.first().is_none_or(|it| it.start > level.span.start)
        };
        while open.next_if(is_list).is_some() {}
        let level = open.next();
        let items = level.as_ref().map_or(&[][..], |level| &level.items);
        let has_subject = open.peek().is_none();
        let clause = items.get(usize::from(has_subject)..).and_then(|it| it.rsplit(|item| item.of(text) == ";").next());
        let spelled = |are_types| words(are_types).filter_map(|iri| self.spell(site, &iri, cursor.form));
        let (kinds, keywords): (&[Kind], Vec<String>) = match clause.map(|clause| clause.first()) {
            _ if before.last().is_some_and(|last| last.of(text) == "^^") => (&[Kind::Datatype], Vec::new()),
            None => (ANY, vec!["@prefix".to_owned()]),
            Some(None) => (PROPERTIES, spelled(false).chain(["a".to_owned()]).collect()),
            Some(Some(predicate)) => match iri(site, predicate.of(text)).unwrap_or_default() {
                iri if iri == Word::Type.iri() => (object_kinds(&iri), spelled(true).collect()),
                // Here a quote opens a string.
                iri if Word::parse(&iri).is_none() && text[cursor.typed.clone()].starts_with('\'') => return None,
                iri => (object_kinds(&iri), Vec::new()),
            },
        };
        Some(Cursor { kinds, keywords, ..cursor })
    }

    fn spell(&self, site: &Site, iri: &str, form: Form) -> Option<String> {
        let mut text = String::new();
        match form {
            Form::Iri => write_iri(iri, &mut text),
            _ => Prefixes::of_file(&site.scope.prefixes).write_or(iri, &mut text, write_iri),
        }
        Some(text)
    }
}
