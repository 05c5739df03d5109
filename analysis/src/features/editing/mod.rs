//! The editor features that read names and syntax, one file each. None waits for the reasoner.

mod completion;
mod folding;
mod formatting;
mod hierarchy_tree;
mod highlighting;
mod inlay_hints;
mod lenses;
mod matching;
mod reasoning_hints;
mod references;
mod relabel;
mod rename;
mod selection;
mod symbols;
mod terms;
mod type_hierarchy;
mod variables;

pub use completion::{Completion, CompletionKind, Completions, abbreviations};
pub use folding::{Fold, FoldKind};
pub use formatting::{Formatted, format_file};
pub use hierarchy_tree::HierarchyEntry;
pub use highlighting::Highlight;
pub use inlay_hints::{HintKinds, InlayHint};
pub use lenses::Lens;
pub use symbols::Symbol;
pub use terms::{FoundTerm, NewTerm, TermRefusal, TermRequest, TreeLevel, TreeOptions, TreePath};
pub use type_hierarchy::Direction;
