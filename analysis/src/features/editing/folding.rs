//! The stretches of lines that an editor can fold.

use dlsp_reasoner::Order;

use crate::ontology::snapshot::Snapshot;
pub use crate::source::FoldKind;

/// Two lines or more, counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    pub first_line: usize,
    pub last_line: usize,
    pub kind: FoldKind,
}

impl Snapshot {
    /// The first `limit` folds of this file, in order. No two start on one line.
    pub fn folds(&self, limit: usize) -> Vec<Fold> {
        let rope = self.own_source().rope();
        let fold = |(range, kind): (std::ops::Range<usize>, _)| {
            let (first_line, last_line) = (rope.byte_to_line(range.start), rope.byte_to_line(range.end));
            (first_line < last_line).then_some(Fold { first_line, last_line, kind })
        };
        let mut folds: Vec<_> = self.own_source().stretches().filter_map(fold).take(limit).collect();
        folds.order_by_key(|fold| fold.first_line);
        folds.dedup_by_key(|fold| fold.first_line);
        folds
    }
}
