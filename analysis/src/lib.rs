//! Files, imports, names, diagnostics and each editor feature of `.dl` ontologies, as plain data.
//!
//! A command loads a [`Session`]. An editor keeps a [`Workspace`], and reads [`Snapshot`]s of its files. Offsets and
//! ranges are in bytes, and every string is literal: whoever shows it escapes it for the medium.

mod features;
mod findings;
mod graphs;
mod limits;
mod ontology;
mod output;
mod reasoning;
mod source;
mod workspace;

pub use features::convert::{ConvertError, Converted};
#[doc(hidden)]
pub use features::convert::{Destination, Steps};
pub use features::difference::{Difference, Surplus};
pub use features::editing::{
    Completion, CompletionKind, Completions, Direction, Fold, FoldKind, Formatted, HierarchyEntry, Highlight,
    HintKinds, InlayHint, Lens, Symbol, abbreviations, format_file,
};
pub use features::editing::{FoundTerm, NewTerm, TermRefusal, TermRequest, TreeLevel, TreeOptions, TreePath};
pub use features::explain::{Completeness, Defect, Explanation, Exploration, Premise, Step};
pub use features::hover::{Hover, Inquiry};
pub use features::info::{Info, ProfileReport};
#[doc(hidden)]
pub use features::missing::{Addition, AdditionActions, Additions, Diligence};
pub use features::model::{Extent, Picture, PictureElement};
pub use features::repair::{Change, Repair, Repairs};
#[doc(hidden)]
pub use features::sparql::{Form, Solutions};
pub use features::textbook::{NoReport, StructuralReport, TraceReport, TraceStep};
pub use features::views::{Sequel, ViewOffer};
pub use findings::baseline::Baseline;
pub use ontology::snapshot::{Caveat, Citation, Classified, Occurrence, Results, Snapshot, State};
pub use output::{
    ActionKind, Block, Code, CodeAction, Diagnostic, Edge, FileId, Graph, Inline, Item, Level, LoadError, Location,
    Node, Page, Related, StatementId, Text, TextEdit, Tone, View, ViewKind, ViewRequest,
};
pub use reasoning::session::Session;
pub use source::folder::{Exclusion, files_in, ontologies_in};
pub use source::resolve::{Meaning, Query};
pub use source::saving::{read_text, rewrite_files, write_file};
pub use source::settings::{Options, Settings};
pub use workspace::{Event, JobError, Workspace};
