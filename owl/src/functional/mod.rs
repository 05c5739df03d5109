//! The OWL 2 functional syntax.

mod reader;
mod writer;

pub(crate) use reader::{read, unquote};
pub use writer::{axiom_to_functional, rule_to_functional};
pub(crate) use writer::{write, write_literal};
