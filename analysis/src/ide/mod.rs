//! The editor features that read names and syntax, one file each. None waits for the reasoner.

mod actions;
mod completion;
mod folding;
mod formatting;
mod highlighting;
mod inlay_hints;
mod lenses;
mod matching;
mod references;
mod relabel;
mod rename;
mod selection;
mod symbols;
mod type_hierarchy;

use std::ops::Range;

use dlsp_reasoner::{Kind, Name};
use dlsp_syntax::Document;

pub use completion::{Completion, CompletionKind, Completions};
pub use folding::{Fold, FoldKind};
pub use formatting::{Formatted, format_file};
pub use highlighting::Highlight;
pub use inlay_hints::InlayHint;
pub use lenses::Lens;
pub use symbols::Symbol;
pub use type_hierarchy::Direction;

use crate::closure::Closure;
use crate::resolve::Scope;
use crate::{FileId, Location, Occurrence, Snapshot, TextEdit};

impl Snapshot {
    /// None if this file is in an OWL format.
    fn own_document(&self) -> Option<&Document> {
        self.document(self.file())
    }

    /// The names written in the statements of this file that a range touches, in order.
    fn occurrences_within(&self, range: Range<usize>) -> impl Iterator<Item = Occurrence> {
        let statements = self.own_document().map(|document| document.statements_in(range)).into_iter().flatten();
        statements.flat_map(|statement| self.occurrences(Closure::key_of(self.closure.root(), statement), |_| true))
    }

    fn scope(&self, file: &FileId) -> Option<&Scope> {
        Some(&self.closure.file(file)?.header.scope)
    }

    fn kind_at(&self, occurrence: &Occurrence) -> Option<Kind> {
        occurrence.kind.or_else(|| self.kinds(occurrence.name).next())
    }

    fn is_unsatisfiable(&self, name: Name) -> bool {
        self.taxonomy().is_some_and(|taxonomy| taxonomy.is_unsatisfiable(name))
    }

    fn own_edit(&self, range: Range<usize>, text: String) -> TextEdit {
        TextEdit { location: Location::new(self.file(), range), text }
    }
}

/// A label as it can stand in a list or between the words of a line.
pub(crate) fn on_one_line(label: &str) -> String {
    label
        .split(|it: char| it.is_whitespace() || it.is_control())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}
