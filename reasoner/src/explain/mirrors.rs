//! Axioms that differ only in the order of their operands, as when a file states a disjointness from both sides.

use std::borrow::Cow;

use crate::Axiom;

impl Axiom {
    /// The same for all axioms that are one axiom to OWL, whose operands form sets.
    #[doc(hidden)]
    pub fn unordered(&self) -> Cow<'_, Self> {
        Cow::Owned(match self {
            Self::EquivalentConcepts(all) => Self::EquivalentConcepts(sorted(all)),
            Self::DisjointConcepts(all) => Self::DisjointConcepts(sorted(all)),
            Self::Partition(whole, parts) => Self::Partition(*whole, sorted(parts)),
            Self::EquivalentRoles(all) => Self::EquivalentRoles(sorted(all)),
            Self::DisjointRoles(all) => Self::DisjointRoles(sorted(all)),
            &Self::InverseRoles(one, other) => Self::InverseRoles(one.min(other), one.max(other)),
            Self::EquivalentAttributes(all) => Self::EquivalentAttributes(sorted(all)),
            Self::DisjointAttributes(all) => Self::DisjointAttributes(sorted(all)),
            Self::SameIndividuals(all) => Self::SameIndividuals(sorted(all)),
            Self::DifferentIndividuals(all) => Self::DifferentIndividuals(sorted(all)),
            _ => return Cow::Borrowed(self),
        })
    }
}

fn sorted<T: Clone + Ord>(operands: &[T]) -> Box<[T]> {
    let mut operands = Box::<[T]>::from(operands);
    operands.sort_unstable();
    operands
}
