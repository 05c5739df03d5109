//! Files, imports, names, diagnostics and each editor feature, as plain data.

mod action;
mod diagnostic;
mod hierarchy;
mod location;
mod page;
mod pending;
mod print;
mod saving;
mod view;

pub use action::{ActionKind, CodeAction, TextEdit};
pub use diagnostic::{Code, Diagnostic, Level, Related};
pub use hierarchy::HierarchyEntry;
pub use location::{FileId, Location};
pub use page::{Block, Inline, Item, Page, Text};
pub use pending::*;
pub use saving::{read_text, rewrite_files, write_file};
pub use view::{Edge, Graph, Node, Tone, View, ViewKind, ViewOffer, ViewRequest};
