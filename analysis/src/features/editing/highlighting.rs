//! What each written name is, for semantic highlighting.

use std::ops::Range;

use dlsp_reasoner::{Kind, Order, vocabulary};

use crate::ontology::snapshot::{Occurrence, Snapshot};

/// Above this many bytes, highlighting a whole file after each edit would take the time that reasoning needs.
const LARGE_FILE: usize = 512 << 10;

/// A written name, with all that its colour may depend on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    pub range: Range<usize>,
    pub kind: Kind,
    pub is_declaration: bool,
    pub is_deprecated: bool,
    pub is_built_in: bool,
    pub is_unsatisfiable: bool,
}

impl Snapshot {
    /// The names that a range of this file touches, in order.
    pub fn highlight(&self, range: Range<usize>) -> Vec<Highlight> {
        let occurrences = self.occurrences_within(range.clone()).filter(|it| it.location.touches(&range));
        occurrences.filter_map(|occurrence| self.highlighted(occurrence)).collect()
    }

    /// All names of this file, in order. None if the file is large.
    pub fn highlight_all(&self) -> Option<Vec<Highlight>> {
        let length = self.own_source().rope().len_bytes();
        (length <= LARGE_FILE).then(|| self.highlight(0..length))
    }

    /// Only the unsatisfiable and deprecated names of this file, in order.
    pub fn highlight_marked(&self) -> Vec<Highlight> {
        let names = self.names().iter().filter(|&name| !vocabulary::is_built_in(name));
        let marked = names.filter(|&name| self.is_unsatisfiable(name) || self.is_deprecated(name));
        let own = marked.flat_map(|name| self.occurrences_of(name)).filter(|it| it.location.file == *self.file());
        let own = own.filter(|it| self.own_source().is_name_at(it.location.range.clone()));
        let mut highlights: Vec<_> = own.filter_map(|occurrence| self.highlighted(occurrence)).collect();
        highlights.order_by_key(|highlight| highlight.range.start);
        highlights.dedup_by_key(|highlight| highlight.range.start);
        highlights
    }

    fn highlighted(&self, occurrence: Occurrence) -> Option<Highlight> {
        let (kind, name) = (self.kind_at(&occurrence)?, occurrence.name);
        let is_built_in = vocabulary::is_built_in(name);
        Some(Highlight {
            range: occurrence.location.range,
            kind,
            is_declaration: occurrence.is_declaration,
            is_deprecated: self.is_deprecated(name),
            is_built_in,
            is_unsatisfiable: kind == Kind::Concept && !is_built_in && self.is_unsatisfiable(name),
        })
    }
}
