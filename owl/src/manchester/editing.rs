//! Editing the Manchester syntax.

use dlsp_reasoner::{Entity, Kind};

use super::frames::{headings, is_heading, opens_frame};
use super::tokens::{Token, Tokens};
use super::writer::{Placed, placed};
use super::{CHARACTERISTICS, FRAMES, RESTRICTIONS, meaning, word_for};
use crate::Statement;
use crate::editing::only;
use crate::editing::{ANY, Cursor, Editor, Form, Group, PROPERTIES, Proposal, Site, Writing};
use crate::editing::{brackets, split, typed_name};
use crate::prefixes::{Prefixes, write_full};
use crate::span::{Span, has_line_end, line_end};

const OPERATORS: [&str; 6] = ["and", "or", "not", "that", "inverse", "o"];

/// A name that is spelled like one of these, or like an operator, needs its colon.
const RESERVED: [&str; 8] = ["Thing", "Nothing", "integer", "decimal", "float", "string", "true", "false"];

/// After the members of these a comma would continue the list.
const LIST_SECTIONS: [&str; 3] = ["DisjointUnionOf:", "HasKey:", "SubPropertyChain:"];

pub(crate) struct Editing;

fn tokens(text: &str, within: Span) -> Vec<Span> {
    let mut tokens = Tokens::new(text, within.start());
    let spans = std::iter::from_fn(|| (tokens.advance() != Token::End).then_some(tokens.previous));
    spans.take_while(|span| span.start < within.end).collect()
}

/// The positions of the headings of a frame's sections. `Annotations:` before an item is none.
fn sections(text: &str, tokens: &[Span]) -> Vec<usize> {
    let is_heading = |at: usize| is_heading(tokens[at].of(text));
    (1..tokens.len()).filter(|&at| is_heading(at) && !is_heading(at - 1) && tokens[at - 1].of(text) != ",").collect()
}

fn can_be_bare(local: &str) -> bool {
    local.starts_with(|first: char| first.is_ascii_alphabetic())
        && !OPERATORS.contains(&local)
        && !RESERVED.contains(&local)
        && meaning(local, &RESTRICTIONS).is_none()
}

/// Names of the default namespace are bare, unless the frame has one with a colon.
fn prefixes<'s>(site: &'s Site) -> Prefixes<'s> {
    let has_colons = site.unit.of(&site.text).split_whitespace().nth(1).is_some_and(|name| name.starts_with(':'));
    Prefixes::of_file(&site.scope.prefixes).with_bare_names(if has_colons { |_| false } else { can_be_bare })
}

fn written(site: &Site, statement: &Statement, writing: &Writing) -> Option<Placed> {
    let subject = statement
        .subject()
        .and_then(|name| ANY.iter().map(|&kind| Entity { kind, name }).find(|&entity| writing.declared.has(entity)));
    placed(statement, subject, writing.names, prefixes(site))
}

/// A new section, which has its item on a line of its own if the sections nearby have.
fn section(heading: &str, item: &str, site: &Site, writing: &Writing) -> String {
    let (margin, end) = (site.margin(), writing.line_end);
    let step = writing.step(margin);
    let is_section =
        |line: &&str| line.starts_with([' ', '\t']) && headings().any(|it| line.trim_start().starts_with(it));
    let sample = writing.samples.iter().flat_map(|unit| unit.lines()).find(is_section);
    match sample.is_some_and(|line| line.trim_end().ends_with(':')) {
        true => [end, margin, step, heading, end, margin, step, step, item].concat(),
        false => [end, margin, step, heading, " ", item].concat(),
    }
}

impl Editor for Editing {
    fn cuts(&self, site: &Site, statement: Span) -> Vec<Proposal> {
        let (text, tokens) = (&*site.text, tokens(&site.text, site.unit));
        let before = &tokens[..tokens.partition_point(|token| token.start < statement.start)];
        let after = &tokens[tokens.partition_point(|token| token.start < statement.end)..];
        let among = |members: [Span; 2], index| site.drop(&Group { whole: None, members: members.into() }, index);
        Vec::from_iter(match (before, after) {
            (_, [comma, next, ..]) if comma.of(text) == "," => among([statement, *next], 0),
            ([.., previous, comma], _) if comma.of(text) == "," => among([*previous, statement], 1),
            ([.., heading], _) if text[heading.end()..statement.start()].contains('#') => {
                Some(vec![(*heading, String::new()), site.cut(statement)])
            }
            ([.., previous, heading], _)
                if text[previous.end()..heading.start()].trim().is_empty()
                    && text[statement.end()..line_end(text, statement.end())].trim().is_empty() =>
            {
                Some(vec![((previous.end()..statement.end()).into(), String::new())])
            }
            ([.., heading], _) => Some(vec![site.cut(heading.to(statement))]),
            _ => None,
        })
    }

    fn groups(&self, site: &Site, statement: Span) -> Vec<Group> {
        let (text, tokens) = (&*site.text, tokens(&site.text, statement));
        let mut groups = Vec::new();
        for bracket in brackets(text, &tokens) {
            let items = &bracket.items[usize::from(bracket.items.first().is_some_and(|it| opens_frame(it.of(text))))..];
            let parts = items.split(|item| matches!(item.of(text), "," | "or"));
            let conjunctions = parts.map(|part| split(text, part, &["and", "that"]));
            groups
                .extend(conjunctions.chain([split(text, items, &[","])]).map(|members| Group { whole: None, members }));
        }
        groups
    }

    fn as_inclusion(&self, site: &Site, statement: Span) -> Option<Proposal> {
        let (text, tokens) = (&*site.text, tokens(&site.text, site.unit));
        let heading = *tokens.iter().rfind(|token| token.end <= statement.start)?;
        let inclusion = if tokens[0].of(text) == "Class:" { "SubClassOf:" } else { "SubPropertyOf:" };
        (heading.of(text) == "EquivalentTo:").then(|| vec![(heading, inclusion.to_owned())])
    }

    fn as_reverse_inclusion(&self, site: &Site, statement: Span) -> Option<Proposal> {
        let inclusion = self.as_inclusion(site, statement)?;
        Some(inclusion.into_iter().map(|(span, heading)| (span, heading.replace("Sub", "Super"))).collect())
    }

    fn has_comment(&self, site: &Site, statement: Span) -> bool {
        tokens(&site.text, statement).windows(2).any(|pair| site.text[pair[0].end()..pair[1].start()].contains('#'))
    }

    fn clause(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<Proposal> {
        let (text, tokens) = (&*site.text, tokens(&site.text, site.unit));
        let Placed { frame, heading, text: item } = written(site, statement, writing)?;
        (!heading.is_empty() && meaning(tokens.first()?.of(text), &FRAMES) == Some(frame?.kind)).then_some(())?;
        let sections = sections(text, &tokens);
        let own = sections.iter().rposition(|&at| tokens[at].of(text) == heading && !LIST_SECTIONS.contains(&heading));
        let Some(own) = own else {
            return Some(vec![site.insert(site.end_of_code(site.unit.end()), section(heading, &item, site, writing))]);
        };
        let (first, last) =
            (tokens.get(sections[own] + 1)?, tokens[sections.get(own + 1).unwrap_or(&tokens.len()) - 1]);
        Some(match site.indentation(first.start()) {
            Some(indentation) => vec![
                site.insert(last.end(), ",".to_owned()),
                site.insert(site.end_of_code(last.end()), [writing.line_end, indentation, &item].concat()),
            ],
            None => vec![site.insert(last.end(), format!(", {item}"))],
        })
    }

    fn unit(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<String> {
        let (Placed { frame, heading, text }, start) =
            (written(site, statement, writing)?, [writing.line_end, site.margin()].concat());
        let Some(Entity { kind, name }) = frame else {
            // After the frame of a class, the OWL API would take a list of classes for a section of that frame.
            let is_in_frame = site.unit.of(&site.text).starts_with("Class:") && heading.ends_with("Classes:");
            return (!is_in_frame).then(|| format!("{start}{heading} {text}"));
        };
        let section = if heading.is_empty() { String::new() } else { section(heading, &text, site, writing) };
        let name = self.spell(site, writing.names.iri(name), Form::Name)?;
        Some(format!("{start}{} {name}{section}", word_for(&kind, &FRAMES)?))
    }

    fn cursor(&self, site: &Site, offset: usize) -> Option<Cursor> {
        let text = &*site.text;
        let tokens = tokens(text, (site.unit.start()..offset).into());
        let is_word =
            |word: &str| !word.starts_with(|it| "()[]{},<>^@".contains(it)) && headings().all(|it| it != word);
        let (cursor, before) = typed_name(text, &tokens, offset, is_word)?;
        let words = || before.iter().rev().map(|token| token.of(text));
        let (last, heading) =
            (words().next().unwrap_or_default(), words().find(|it| it.ends_with(':')).unwrap_or_default());
        let frame = before.first().and_then(|first| meaning(first.of(text), &FRAMES));
        let is_in_set = words().find(|word| matches!(*word, "{" | "}")) == Some("{");
        let starts_operand = last == heading || matches!(last, "," | "(" | "{") || OPERATORS.contains(&last);
        let starts_line = before.last().is_none_or(|last| has_line_end(&text[last.end()..cursor.typed.start]));
        let (kinds, mut keywords): (&[Kind], Vec<&str>) = match heading {
            "Prefix:" | "Import:" | "Ontology:" if !starts_line => return None,
            _ if last == "^^" => (&[Kind::Datatype], Vec::new()),
            _ if last == "value" || is_in_set => (&[Kind::Individual], Vec::new()),
            _ if matches!(last, "some" | "only") || last.parse::<u32>().is_ok() => {
                (&[Kind::Concept, Kind::Datatype], vec!["not"])
            }
            "Annotations:" if starts_operand => (&[Kind::AnnotationProperty], Vec::new()),
            "Facts:" if starts_operand => (&PROPERTIES[..2], vec!["not"]),
            "Facts:" | "Annotations:" if !starts_line => (ANY, Vec::new()),
            _ if !starts_operand => (&[], RESTRICTIONS.iter().map(|(word, _)| *word).chain(["and", "or"]).collect()),
            "Characteristics:" => (&[], CHARACTERISTICS.map(|(word, _)| word).into()),
            _ if let Some(kind) = meaning(heading, &FRAMES) => (only(kind), Vec::new()),
            "SameAs:" | "DifferentFrom:" | "Individuals:" | "SameIndividual:" | "DifferentIndividuals:" => {
                (&[Kind::Individual], Vec::new())
            }
            "Range:" if frame == Some(Kind::Attribute) => (&[Kind::Datatype], Vec::new()),
            "EquivalentTo:" | "DisjointWith:" | "SubPropertyOf:" if frame != Some(Kind::Concept) => {
                (frame.map_or(PROPERTIES, only), Vec::new())
            }
            _ if heading.contains("Propert") || matches!(heading, "InverseOf:" | "HasKey:") || last == "inverse" => {
                (&PROPERTIES[..2], vec!["inverse"])
            }
            _ => (&[Kind::Concept, Kind::Role, Kind::Attribute], vec!["not", "inverse"]),
        };
        if starts_line && (!starts_operand || before.is_empty()) {
            keywords.extend(headings());
        }
        keywords.sort_unstable();
        keywords.dedup();
        Some(Cursor { kinds, keywords: keywords.into_iter().map(Into::into).collect(), ..cursor })
    }

    fn spell(&self, site: &Site, iri: &str, form: Form) -> Option<String> {
        let mut text = String::new();
        let bare = site.scope.fallback.as_deref().filter(|_| !site.scope.prefixes.contains_key(""));
        match bare.and_then(|namespace| iri.strip_prefix(namespace)) {
            _ if form == Form::Iri => write_full(iri, &mut text),
            Some(local) if can_be_bare(local) && local.chars().all(|it| it.is_alphanumeric() || it == '_') => {
                text.push_str(local);
            }
            _ => prefixes(site).write(iri, &mut text),
        }
        Some(text)
    }
}
