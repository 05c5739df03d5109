//! Files, imports, names, diagnostics and each editor feature, as plain data.

mod action;
mod diagnostic;
mod location;
mod page;
mod pending;
mod saving;

pub use action::{ActionKind, CodeAction, TextEdit};
pub use diagnostic::{Code, Diagnostic, Level, Related};
pub use location::{FileId, Location};
pub use page::{Block, Inline, Item, Page, Text};
pub use pending::*;
pub use saving::{read_text, rewrite_files, write_file};
