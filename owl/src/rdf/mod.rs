//! OWL in RDF: RDF/XML, Turtle, N-Triples, TriG and JSON-LD.
//!
//! Follows the W3C's *OWL 2 Mapping to RDF Graphs* and its SWRL submission.

mod editing;
mod read;
mod words;
mod write;

pub(crate) use editing::{TurtleEditing, XmlEditing};
pub(crate) use read::{TOO_LARGE, is_schema};
pub(crate) use read::{Tie, Triples, read_axioms, read_turtle, read_xml, starts_as_turtle, ties};
pub(crate) use read::{read_json_ld, read_trig, starts_as_json, starts_as_trig};
pub(crate) use words::Word;
pub(crate) use write::{write_triples, write_turtle, write_xml};
