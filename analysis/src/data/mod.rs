//! The plain data that features return. It knows nothing of how it is made.

mod action;
mod diagnostic;
mod load_error;
mod location;
mod page;
mod view;

pub use action::{ActionKind, CodeAction, TextEdit};
pub use diagnostic::{Code, Diagnostic, Level, Related};
pub use load_error::LoadError;
pub use location::{FileId, Location, StatementId};
pub use page::{Block, Inline, Item, Page, Text};
pub use view::{Edge, Graph, Node, Tone, View, ViewKind, ViewRequest};
