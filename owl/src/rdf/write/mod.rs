//! Axioms to a tree of descriptions, and that tree to RDF text.

mod describe;
mod fragment;
mod turtle;
mod xml;

use dlsp_reasoner::{Literal, Names};

pub(super) use fragment::Fragment;
pub(super) use turtle::write_iri;
pub(super) use xml::split_for_element;

use super::words::Word;
use crate::prefixes::Prefixes;
use crate::problem::Problems;
use crate::{Document, Error};

#[derive(Clone, Debug, PartialEq, Eq)]
enum Object<'a> {
    /// An IRI or an anonymous individual.
    Named(&'a str),
    /// A blank node that is mentioned more than once.
    Numbered(u32),
    Literal(Literal),
    /// A blank node, described in place.
    Blank(Vec<Property<'a>>),
    List(Vec<Object<'a>>),
}

/// A predicate with its object.
type Property<'a> = (&'a str, Object<'a>);

impl From<Word> for Object<'_> {
    fn from(word: Word) -> Self {
        Self::Named(word.iri())
    }
}

/// The triples that share a subject. Without one they describe a blank node that nothing else mentions.
struct Description<'a> {
    subject: Option<Object<'a>>,
    properties: Vec<Property<'a>>,
}

/// Numbers blank nodes, and keeps their descriptions until they are written.
#[derive(Default)]
struct Blanks<'a> {
    count: u32,
    pending: Vec<Description<'a>>,
}

impl<'a> Blanks<'a> {
    /// Turns a blank node or list into a reference to its own description.
    fn number(&mut self, object: Object<'a>) -> Object<'a> {
        match object {
            Object::Blank(properties) => {
                self.count += 1;
                self.pending.push(Description { subject: Some(Object::Numbered(self.count)), properties });
                Object::Numbered(self.count)
            }
            Object::List(items) => items.into_iter().rev().fold(Word::Nil.into(), |rest, first| {
                self.number(Object::Blank(vec![(Word::First.iri(), first), (Word::Rest.iri(), rest)]))
            }),
            other => other,
        }
    }
}

pub(crate) fn write_xml(document: &Document, names: &Names, problems: &mut Problems) -> Result<String, Error> {
    let (descriptions, blanks) = describe::describe(document, names, problems);
    xml::write(descriptions, blanks, &Prefixes::new(&document.header.prefixes), names)
}

pub(crate) fn write_turtle(document: &Document, names: &Names, problems: &mut Problems) -> String {
    let (descriptions, _) = describe::describe(document, names, problems);
    turtle::write(&descriptions, &Prefixes::new(&document.header.prefixes), names)
}

pub(crate) fn write_triples(document: &Document, names: &Names, problems: &mut Problems) -> String {
    let (descriptions, blanks) = describe::describe(document, names, problems);
    turtle::write_triples(descriptions, blanks, names)
}

/// No anonymous individual has such a label, since a dot in theirs is spelled out.
fn blank_label(number: u32) -> String {
    format!("_:n.{number}")
}
