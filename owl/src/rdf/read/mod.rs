//! RDF text to triples, and triples to axioms.

mod axioms;
mod expressions;
pub(super) mod graph;
mod json_ld;
mod json_outline;
mod quads;
mod ties;
mod trig;
mod turtle;
pub(super) mod turtle_tokens;
mod xml;

pub(crate) use axioms::{TOO_LARGE, read as read_axioms};
pub(crate) use graph::Triples;
pub(crate) use json_ld::{read as read_json_ld, starts_as_json};
pub(crate) use ties::{Tie, is_schema, ties};
pub(crate) use trig::{read as read_trig, starts_as_trig};
pub(crate) use turtle::{read as read_turtle, starts_as_turtle};
pub(crate) use xml::read as read_xml;
