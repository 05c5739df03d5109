//! Files, imports, names, diagnostics and each editor feature, as plain data.

mod action;
mod actions;
mod checks;
mod closure;
mod diagnostic;
mod diagnostics;
mod files;
mod hierarchy;
mod hover;
mod limits;
mod location;
mod page;
mod print;
mod resolve;
mod saving;
mod session;
mod settings;
mod snapshot;
mod view;
mod workspace;

pub use action::{ActionKind, CodeAction, TextEdit};
pub use checks::{Results, State};
pub use closure::{Changes, StatementId};
pub use diagnostic::{Code, Diagnostic, Level, Related};
pub use files::LoadError;
pub use hierarchy::HierarchyEntry;
pub use hover::Hover;
pub use location::{FileId, Location};
pub use page::{Block, Inline, Item, Page, Text};
pub use resolve::{Meaning, Query};
pub use saving::{read_text, rewrite_files, write_file};
pub use session::Session;
pub use settings::{Options, Settings};
pub use snapshot::{Citation, Occurrence, Snapshot};
pub use view::{Edge, Graph, Node, Tone, View, ViewKind, ViewOffer, ViewRequest};
pub use workspace::{Event, JobError, Workspace};
