//! What classification, realisation and placement give.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Answer, Interrupt, Name, Taxonomy};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Classification {
    pub consistent: Answer,
    /// Every subsumption in it is proved. It holds no names but `⊤` and `⊥` when the ontology is inconsistent.
    pub taxonomy: Taxonomy,
    /// The concepts that may have more subsumers than the taxonomy shows, or be unsatisfiable.
    pub undecided: Vec<Name>,
    /// Set unless the classification is complete.
    pub interrupt: Option<Interrupt>,
}

/// The most specific types of the named individuals. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Realisation {
    types: Arc<FxHashMap<Name, SmallVec<[Name; 4]>>>,
    /// The individuals that may have more types than shown.
    pub undecided: Vec<Name>,
    /// Set unless the realisation is complete.
    pub interrupt: Option<Interrupt>,
}

impl Realisation {
    pub(crate) fn new(
        types: FxHashMap<Name, SmallVec<[Name; 4]>>,
        undecided: Vec<Name>,
        interrupt: Option<Interrupt>,
    ) -> Self {
        Self { types: Arc::new(types), undecided, interrupt }
    }

    /// Replaces the types of the individual, or removes it.
    pub(crate) fn set(&mut self, individual: Name, types: Option<SmallVec<[Name; 4]>>) {
        if self.types.get(&individual) != types.as_ref() {
            let all = Arc::make_mut(&mut self.types);
            match types {
                Some(types) => all.insert(individual, types),
                None => all.remove(&individual),
            };
        }
    }

    /// The named individuals, in no order.
    pub fn individuals(&self) -> impl Iterator<Item = Name> {
        self.types.keys().copied()
    }

    /// Leaders of the taxonomy; `⊤` for an individual with no other type.
    pub fn types(&self, individual: Name) -> &[Name] {
        self.types.get(&individual).map_or(&[], |types| types)
    }
}

/// Where a concept expression sits in the taxonomy. Parents and children are leaders.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// Holds `⊥` when the concept is unsatisfiable.
    pub equivalents: Vec<Name>,
    pub parents: Vec<Name>,
    pub children: Vec<Name>,
}
