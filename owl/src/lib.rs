//! The OWL formats, to and from the model.
//!
//! Every format is read into, and written from, terms that have the shape of the functional syntax. So only one
//! module knows how each axiom of the model is put together.
//!
//! Reading and writing recurse as deeply as a file nests, up to [`MAX_NESTING`]. Call them on a thread with a large
//! stack: 64 MiB is enough even without optimisation.

mod arrange;
mod document;
mod draft;
mod editing;
mod entities;
mod format;
mod functional;
mod implications;
mod limits;
mod lines;
#[doc(hidden)]
pub mod live;
mod manchester;
mod obo;
mod owl_xml;
mod prefixes;
mod problem;
mod rdf;
mod read;
mod reading;
mod repeats;
mod scope;
mod span;
mod term;
mod text;
mod write;
mod xml;

pub use document::{Annotation, Content, Document, Header, Import, Rule, Statement, Value};
pub use draft::{Draft, ReadOptions};
pub use format::{Format, is_ontology};
pub use functional::{axiom_to_functional, rule_to_functional};
pub use limits::{MAX_NAMESPACE_LENGTH, MAX_NESTING};
pub use problem::{Error, Problem};
pub use read::{header, read, rule_from_functional};
pub use text::{Encoding, Text};
pub use write::write;
