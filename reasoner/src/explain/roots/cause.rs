//! Why a concept is unsatisfiable, and whether that is a fault of its own.

use rustc_hash::FxHashSet;

use crate::explain::excerpt::Excerpt;
use crate::explain::justify::Goal;
use crate::{Axiom, Budget, Concept, Interrupt, Kind, Name, Reasoner, vocabulary};

/// A justification of a concept's unsatisfiability, with a *core* inside it: axioms that make some concept
/// unsatisfiable, though no part of them does so for any.
#[derive(Clone)]
pub(super) struct Cause {
    pub(super) concept: Name,
    pub(super) justification: Excerpt,
    pub(super) core: Excerpt,
    /// The concepts that the core makes unsatisfiable.
    pub(super) owners: Vec<Name>,
}

pub(super) fn emptiness(concept: Name, budget: &Budget) -> Goal {
    Goal::new(Axiom::subsumption(concept, vocabulary::NOTHING), budget)
}

impl Cause {
    pub(super) fn is_own(&self) -> bool {
        self.owners.contains(&self.concept)
    }

    /// Descends to ever smaller justifications of other concepts, while there are any.
    pub(super) fn within(
        concept: Name,
        justification: Excerpt,
        unsatisfiable: &FxHashSet<Name>,
        budget: &Budget,
    ) -> Result<Self, Interrupt> {
        let (mut owners, mut core) = (vec![concept], justification.clone());
        let mut reasoner: Reasoner = core.axioms().cloned().collect();
        // A concept that is satisfiable in the core stays so as the core shrinks, so one pass is enough.
        let mut seen = FxHashSet::from_iter([concept]);
        for other in justification.axioms().flat_map(|axiom| axiom.entities()) {
            let is_new = other.kind == Kind::Concept && unsatisfiable.contains(&other.name) && seen.insert(other.name);
            if is_new && !reasoner.is_satisfiable(&Concept::Named(other.name), budget).decided()? {
                let smaller = emptiness(other.name, budget).minimise(core.clone())?;
                if smaller.len() < core.len() {
                    (owners, core) = (Vec::new(), smaller);
                    reasoner = core.axioms().cloned().collect();
                }
                owners.push(other.name);
            }
        }
        Ok(Self { concept, justification, core, owners })
    }
}
