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
mod type_hierarchy;
mod variables;

use std::ops::Range;

pub use completion::{Completion, CompletionKind, Completions, abbreviations};
pub use folding::{Fold, FoldKind};
pub use formatting::{Formatted, format_file};
pub use hierarchy_tree::HierarchyEntry;
pub use highlighting::Highlight;
pub use inlay_hints::{HintKinds, InlayHint};
pub use lenses::Lens;
pub use symbols::Symbol;
pub use type_hierarchy::Direction;

use crate::ontology::closure::Closure;
use crate::{Occurrence, Snapshot};

impl Snapshot {
    /// The names written in the statements of this file that a range touches, in order.
    fn occurrences_within(&self, range: Range<usize>) -> impl Iterator<Item = Occurrence> {
        let statements = self.own_document().map(|document| document.statements_in(range)).into_iter().flatten();
        statements.flat_map(|statement| self.occurrences(Closure::key_of(self.closure.root(), statement), |_| true))
    }
}
