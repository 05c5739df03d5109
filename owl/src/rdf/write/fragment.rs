//! One statement as RDF, to be put into a file that is there.

use dlsp_reasoner::Names;

use super::{Blanks, Description, Object, Property, blank_label, describe, turtle, xml};
use crate::Statement;
use crate::editing::Writing;
use crate::prefixes::Prefixes;

/// Each prefix that may be used, with its namespace.
pub(super) type Bindings<'a> = Vec<(String, &'a str)>;

pub(crate) struct Fragment<'a> {
    descriptions: Vec<Description<'a>>,
    blanks: Blanks<'a>,
    names: &'a Names,
}

impl<'a> Fragment<'a> {
    pub(crate) fn new(statement: &Statement, writing: &Writing<'a>) -> Self {
        // Its blank nodes are numbered past all of that form which the file has.
        let stem = &blank_label(0)["_:".len()..][.."n.".len()];
        let numbers = writing.labels.iter().filter_map(|it| writing.labels.iri(it).strip_prefix(stem)?.parse().ok());
        let count = numbers.filter(|&number: &u32| number < u32::MAX / 2).max().unwrap_or(0);
        let (descriptions, blanks) = describe::statement(statement, count, writing.names);
        Self { descriptions, blanks, names: writing.names }
    }

    /// What it says of its subject, if that is named.
    fn take_properties(&mut self) -> Option<Vec<Property<'a>>> {
        let is_named = matches!(self.descriptions.first()?.subject, Some(Object::Named(_)));
        is_named.then(|| self.descriptions.remove(0).properties)
    }

    pub(crate) fn turtle(&self, prefixes: &Prefixes) -> String {
        turtle::statements(&self.descriptions, prefixes, self.names)
    }

    /// The predicates and objects of its subject, and the statements that go with them.
    pub(crate) fn turtle_clauses(mut self, prefixes: &Prefixes) -> Option<(String, String)> {
        Some((turtle::clauses(&self.take_properties()?, prefixes, self.names), self.turtle(prefixes)))
    }

    pub(crate) fn triples(self) -> String {
        turtle::write_triples(self.descriptions, self.blanks, self.names)
    }

    pub(crate) fn xml(self, prefixes: &Prefixes<'a>) -> Option<(String, Bindings<'a>)> {
        let (_, nodes, bindings) =
            xml::fragment(Vec::new(), self.descriptions, self.blanks, prefixes, self.names).ok()?;
        Some((nodes, bindings))
    }

    /// The property elements of its subject, and the node elements that go with them.
    pub(crate) fn xml_properties(mut self, prefixes: &Prefixes<'a>) -> Option<(String, String, Bindings<'a>)> {
        xml::fragment(self.take_properties()?, self.descriptions, self.blanks, prefixes, self.names).ok()
    }
}
