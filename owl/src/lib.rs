//! The OWL formats, to and from the model.
//!
//! Every format is read into, and written from, terms that have the shape of the functional syntax. So only one
//! module knows how each axiom of the model is put together.

mod arrange;
mod document;
mod format;
mod functional;
mod manchester;
mod obo;
mod owl_xml;
mod prefixes;
mod problem;
mod rdf;
mod read;
mod repeats;
mod term;
mod text;
mod xml;

pub use document::{Annotation, Argument, Atom, Content, Document, Header, Import, Rule, Statement, Value};
pub use format::{Format, write};
pub use functional::{axiom_to_functional, rule_from_functional, rule_to_functional};
pub use problem::{Error, Problem};
pub use read::{Draft, ReadOptions, header, read};
pub use text::{Encoding, MAX_FILE_SIZE, Text};

/// Each name holds a copy of its namespace, so a long one would multiply the size of a file.
pub const MAX_NAMESPACE_LENGTH: usize = 1024;

/// How deeply expressions may nest in an OWL file.
pub const MAX_NESTING: usize = 2000;
