//! The ever larger constructs around a cursor, for growing a selection.

use std::ops::Range;

use crate::ontology::snapshot::Snapshot;

impl Snapshot {
    /// Outermost first, each inside the one before it. Never empty.
    pub fn selection_ranges(&self, offset: usize) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        ranges.push(0..self.text(self.file()).map_or(offset, ropey::Rope::len_bytes));
        for range in self.own_source().ranges_around(offset) {
            // A cursor between two constructs touches both, and the first one counts.
            if ranges
                .last()
                .is_some_and(|outer| *outer != range && outer.start <= range.start && range.end <= outer.end)
            {
                ranges.push(range);
            }
        }
        ranges
    }
}
