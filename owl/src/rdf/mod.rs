//! OWL in RDF: RDF/XML, Turtle and N-Triples. Follows the W3C's *OWL 2 Mapping to RDF Graphs* and its SWRL submission.

mod read;
mod words;
mod write;

pub(crate) use read::{read_triples, read_turtle, read_xml, starts_as_turtle};
pub(crate) use write::{write_triples, write_turtle, write_xml};
