//! The OWL 2 functional syntax.

mod reader;
mod writer;

pub(crate) use reader::read;
pub use reader::rule_from_functional;
pub(crate) use writer::write;
pub use writer::{axiom_to_functional, rule_to_functional};
