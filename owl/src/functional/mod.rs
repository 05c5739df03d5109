//! The OWL 2 functional syntax.

mod editing;
mod reader;
mod tokens;
mod writer;

pub(crate) use editing::Editing;
pub(crate) use reader::read;
pub(crate) use tokens::{closing_quote, unquote};
pub use writer::{axiom_to_functional, rule_to_functional};
pub(crate) use writer::{write, write_literal};
