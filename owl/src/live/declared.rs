//! The kinds that the files of an import closure declare.

use std::sync::Arc;

use dlsp_reasoner::{Entity, Name, SharedVec};
use rustc_hash::FxHashSet;

/// How often each entity is declared, or written with its kind. A clone costs a reference count.
#[derive(Clone, Default)]
pub struct Declared(Arc<SharedVec<Counts>>);

#[derive(Clone, Copy, Default)]
struct Counts {
    name: Option<Name>,
    by_kind: [u32; 6],
}

impl Declared {
    pub fn add(&mut self, entity: Entity) {
        *self.count(entity) += 1;
    }

    /// Takes back one [`add`](Self::add).
    pub fn remove(&mut self, entity: Entity) {
        *self.count(entity) -= 1;
    }

    fn count(&mut self, Entity { kind, name }: Entity) -> &mut u32 {
        let counts = Arc::make_mut(&mut self.0).get_mut(name.index());
        counts.name = Some(name);
        &mut counts.by_kind[kind as usize]
    }

    pub(crate) fn has(&self, Entity { kind, name }: Entity) -> bool {
        self.0.get(name.index()).is_some_and(|counts| counts.by_kind[kind as usize] > 0)
    }

    /// The names that have other kinds in the two.
    pub(super) fn differing(&self, other: &Self) -> FxHashSet<Name> {
        if Arc::ptr_eq(&self.0, &other.0) {
            return FxHashSet::default();
        }
        let counts = |table: &Self, index| table.0.get(index).copied().unwrap_or_default();
        let pairs = self.0.unshared(&other.0).map(|index| (counts(self, index), counts(other, index)));
        let kinds = |counts: &Counts| counts.by_kind.map(|count| count > 0);
        pairs
            .filter(|(own, other)| kinds(own) != kinds(other))
            .filter_map(|(own, other)| own.name.or(other.name))
            .collect()
    }
}
