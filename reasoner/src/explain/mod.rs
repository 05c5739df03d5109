//! Why an axiom follows, and what would stop it.

use crate::{Axiom, AxiomId, Budget, Interrupt, Name, Reasoner};

/// A concept that is unsatisfiable for a reason of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Root {
    pub concept: Name,
    pub justification: Vec<AxiomId>,
    /// How many derived concepts it drags down. One concept may count for several roots.
    pub dragged: usize,
}

/// A concept that is unsatisfiable because a root is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Derived {
    pub concept: Name,
    /// The nearest of its roots.
    pub root: Name,
}

/// The unsatisfiable concepts of a consistent ontology, each in one of three lists.
#[derive(Clone, Debug, Default)]
pub struct Incoherence {
    /// Those that drag most down come first.
    pub roots: Vec<Root>,
    pub derived: Vec<Derived>,
    /// Unsatisfiable too, but the budget ran out before their cause was found.
    pub unexplained: Vec<Name>,
    /// Set unless the separation is complete.
    pub interrupt: Option<Interrupt>,
}

/// Separates root from derived unsatisfiable concepts. Keep one beside a reasoner: it reuses what edits leave valid.
#[derive(Default)]
pub struct RootFinder {}

impl RootFinder {
    pub fn separate(&mut self, _reasoner: &mut Reasoner, unsatisfiable: &[Name], _budget: &Budget) -> Incoherence {
        let interrupt = (!unsatisfiable.is_empty()).then_some(Interrupt::Unsupported);
        Incoherence { unexplained: unsatisfiable.to_vec(), interrupt, ..Incoherence::default() }
    }
}

impl Reasoner {
    /// A minimal set of axioms that entails `goal`, ordered as an argument; none if it does not follow.
    pub fn justify(&mut self, _goal: &Axiom, _budget: &Budget) -> Result<Option<Vec<AxiomId>>, Interrupt> {
        Err(Interrupt::Unsupported)
    }
}
