//! RDF text to triples, and triples to axioms.

mod axioms;
mod expressions;
pub(super) mod graph;
mod ties;
mod turtle;
pub(super) mod turtle_tokens;
mod xml;

pub(crate) use axioms::{TOO_LARGE, read as read_axioms};
pub(crate) use graph::Triples;
pub(crate) use ties::{Tie, is_schema, ties};
pub(crate) use turtle::{read as read_turtle, starts_as_turtle};
pub(crate) use xml::read as read_xml;
