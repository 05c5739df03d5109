//! The ever larger constructs around a cursor, for growing a selection.

use std::ops::Range;

use crate::Snapshot;

impl Snapshot {
    /// Outermost first, each inside the one before it. Never empty.
    pub fn selection_ranges(&self, offset: usize) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        ranges.push(0..self.text(self.file()).map_or(offset, ropey::Rope::len_bytes));
        if let Some(statement) = self.own_document().and_then(|document| document.statement_at(offset)) {
            let cursor = offset - statement.range().start;
            let spans = statement.spans_around((cursor..cursor).into()).map(|span| statement.locate(span));
            for range in std::iter::once(statement.range()).chain(spans) {
                // A cursor between two constructs touches both, and the first one counts.
                if ranges.last().is_some_and(|outer| *outer != range && range.end <= outer.end) {
                    ranges.push(range);
                }
            }
        }
        ranges
    }
}
