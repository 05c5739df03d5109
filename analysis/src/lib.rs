//! Files, imports, names, diagnostics and each editor feature of `.dl` ontologies, as plain data.
//!
//! A command loads a [`Session`]. An editor keeps a [`Workspace`], and reads [`Snapshot`]s of its files. Offsets and
//! ranges are in bytes, and every string is literal: whoever shows it escapes it for the medium.

mod actions;
mod checks;
mod closure;
mod convert;
mod data;
mod diagnostics;
mod difference;
mod explain;
mod files;
mod hover;
mod ide;
mod limits;
mod phrases;
mod print;
mod repair;
mod resolve;
mod saving;
mod session;
mod settings;
mod snapshot;
mod study;
mod view;
mod workspace;

pub use convert::{ConvertError, Converted};
pub use data::{
    ActionKind, Block, Code, CodeAction, Diagnostic, Edge, FileId, Graph, Inline, Item, Level, LoadError, Location,
    Node, Page, Related, StatementId, Text, TextEdit, Tone, View, ViewKind, ViewRequest,
};
pub use difference::{Difference, Surplus};
pub use explain::{Completeness, Defect, Explanation, Exploration, Premise, Step};
pub use hover::{Hover, Inquiry};
pub use ide::{
    Completion, CompletionKind, Completions, Direction, Fold, FoldKind, Formatted, HierarchyEntry, Highlight,
    HintKinds, InlayHint, Lens, Symbol, abbreviations, format_file,
};
pub use repair::{Change, Repair, Repairs};
pub use resolve::{Meaning, Query};
pub use saving::{read_text, rewrite_files, write_file};
pub use session::Session;
pub use settings::{Options, Settings};
pub use snapshot::{Caveat, Citation, Classified, Occurrence, Results, Snapshot, State};
pub use study::{Info, NoReport, Picture, PictureElement, ProfileReport, StructuralReport, TraceReport, TraceStep};
pub use view::ViewOffer;
pub use workspace::{Event, JobError, Workspace};
