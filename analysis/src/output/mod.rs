//! What features return, as plain data, and the wording and printing that they share.

mod action;
mod code;
mod diagnostic;
mod load_error;
mod location;
mod page;
pub(crate) mod phrases;
pub(crate) mod print;
mod view;

pub use action::{ActionKind, CodeAction, TextEdit};
pub use code::{Code, Level};
pub use diagnostic::{Diagnostic, Related};
pub use load_error::LoadError;
pub use location::{FileId, Location, StatementId};
pub use page::{Block, Inline, Item, Page, Text};
pub use view::{Edge, Graph, Node, Tone, View, ViewKind, ViewRequest};
