//! Files, imports, names, diagnostics and each editor feature, as plain data.

mod action;
mod actions;
mod checks;
mod closure;
mod convert;
mod diagnostic;
mod diagnostics;
mod difference;
mod explain;
mod files;
mod hierarchy;
mod hover;
mod ide;
mod limits;
mod location;
mod page;
mod print;
mod questions;
mod repair;
mod resolve;
mod saving;
mod session;
mod settings;
mod snapshot;
mod study;
mod view;
mod workspace;

pub use action::{ActionKind, CodeAction, TextEdit};
pub use checks::{Results, State};
pub use closure::{Changes, StatementId};
pub use convert::{ConvertError, Converted};
pub use diagnostic::{Code, Diagnostic, Level, Related};
pub use difference::{Difference, Surplus};
pub use explain::{Completeness, Defect, Explanation, Exploration, Premise, Step};
pub use files::LoadError;
pub use hierarchy::HierarchyEntry;
pub use hover::Hover;
pub use ide::{
    Completion, CompletionKind, Completions, Direction, Fold, FoldKind, Formatted, Highlight, InlayHint, Lens, Symbol,
    format_file,
};
pub use location::{FileId, Location};
pub use page::{Block, Inline, Item, Page, Text};
pub use questions::{Classified, Inquiry};
pub use repair::{Change, Effect, Repair, Repairs};
pub use resolve::{Meaning, Query};
pub use saving::{read_text, rewrite_files, write_file};
pub use session::Session;
pub use settings::{Options, Settings};
pub use snapshot::{Citation, Occurrence, Snapshot};
pub use study::{Info, NoReport, Picture, PictureElement, ProfileReport, StructuralReport, TraceReport, TraceStep};
pub use view::{Edge, Graph, Node, Tone, View, ViewKind, ViewOffer, ViewRequest};
pub use workspace::{Event, JobError, Workspace};
