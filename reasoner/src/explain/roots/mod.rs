//! Root and derived unsatisfiable concepts (Kalyanpur, Parsia, Sirin and Hendler, *Debugging Unsatisfiable Classes*).
//!
//! A root has a justification within which no concept has a smaller one. But a concept is derived all the same if its
//! stated demands lead to a root and it is satisfiable once such demands are cut, which settles most with little work.

mod cause;
mod demands;
mod graph;
mod ownership;

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::cause::{Cause, emptiness};
use self::demands::{Severed, stated_demands};
use self::graph::Graph;
use self::ownership::Ownership;
use super::excerpt::Source;
use crate::{Axiom, AxiomId, Budget, Interrupt, Name, Reasoner};

/// A concept that is unsatisfiable for a reason of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    pub concept: Name,
    pub justification: Vec<AxiomId>,
    /// How many derived concepts it drags down. One concept may count for several roots.
    pub dragged: usize,
}

/// A concept that is unsatisfiable because a root is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derived {
    pub concept: Name,
    /// The nearest of its roots.
    pub root: Name,
}

/// The unsatisfiable concepts of a consistent ontology, each in one of three lists.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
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
pub struct RootFinder {
    causes: FxHashMap<Name, Cause>,
    severed: Severed,
    ownership: Ownership,
}

impl RootFinder {
    /// Takes all the unsatisfiable concepts of a consistent ontology.
    pub fn separate(&mut self, reasoner: &mut Reasoner, unsatisfiable: &[Name], budget: &Budget) -> Incoherence {
        if unsatisfiable.is_empty() {
            *self = Self::default();
            return Incoherence::default();
        }
        let admits = reasoner.admission();
        let is_current = |(id, axiom): &(AxiomId, Arc<Axiom>)| {
            admits(id.index()) && reasoner.ontology().get(*id).is_some_and(|current| Arc::ptr_eq(current, axiom))
        };
        self.causes.retain(|_, cause| cause.justification.iter().all(is_current));
        let mut graph = Graph::default();
        let interrupt = self.explain_all(reasoner, unsatisfiable, &admits, &mut graph, budget).err();
        graph.report(unsatisfiable, interrupt)
    }

    fn explain_all(
        &mut self,
        reasoner: &mut Reasoner,
        unsatisfiable: &[Name],
        admits: &impl Fn(usize) -> bool,
        graph: &mut Graph,
        budget: &Budget,
    ) -> Result<(), Interrupt> {
        let all: FxHashSet<Name> = unsatisfiable.iter().copied().collect();
        let demands = stated_demands(reasoner.ontology(), &all, admits);
        let (demanding, undemanding): (Vec<Name>, Vec<Name>) =
            unsatisfiable.iter().partition(|concept| demands.contains_key(concept));
        for &concept in &demanding {
            demands[&concept].iter().for_each(|&demanded| graph.add_demand(concept, demanded));
        }
        undemanding.iter().for_each(|&concept| graph.add_self_standing(concept));
        // By the time of its turn, a demanding concept is explained unless its demands lead only to a cycle.
        for &concept in undemanding.iter().chain(&demanding) {
            match self.causes.entry(concept) {
                _ if graph.is_explained(concept) => {}
                Entry::Occupied(known) => graph.add_cause(known.get()),
                Entry::Vacant(slot) => {
                    let justification = emptiness(concept, budget).justify_entailed(reasoner, admits)?;
                    graph.add_cause(slot.insert(Cause::within(concept, justification, &all, budget)?));
                }
            }
        }
        self.severed.update(reasoner.ontology(), &demanding, &all, admits);
        for concept in demanding {
            let Some(sources) = self.severed.own_reason(concept, budget)? else { continue };
            let is_known = |cause: &Cause| cause.justification.ids().all(|id| sources.contains(&id));
            if !self.causes.get(&concept).is_some_and(|cause| cause.is_own() || is_known(cause)) {
                let axioms = reasoner.ontology().excerpt(sources.iter().map(|id| id.index()));
                let justification = emptiness(concept, budget).minimise(axioms)?;
                self.causes.insert(concept, Cause::within(concept, justification, &all, budget)?);
            }
            graph.add_self_standing(concept);
            graph.add_cause(&self.causes[&concept]);
        }
        self.causes.values().filter(|cause| cause.is_own()).for_each(|cause| graph.add_cause(cause));
        let suspects = graph.suspects(unsatisfiable);
        for cause in self.ownership.search(reasoner.ontology(), admits, suspects, &all, budget)? {
            graph.add_cause(&cause);
            self.causes.insert(cause.concept, cause);
        }
        Ok(())
    }
}
