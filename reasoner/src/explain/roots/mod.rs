//! Root and derived unsatisfiable concepts (Kalyanpur, Parsia, Sirin and Hendler, *Debugging Unsatisfiable Classes*).
//!
//! A root has a justification within which no concept has a smaller one. A derived concept leads to a root, by stated
//! axioms that demand an instance of it or by a justification that holds the root's, and was not found to stay
//! unsatisfiable once such demands are cut. Most are settled by the stated demands alone, with no reasoning.

mod demands;

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::demands::{Severed, stated_demands};
use super::argument::in_argument_order;
use super::excerpt::{Excerpt, Source};
use super::justify::Goal;
use crate::{Axiom, AxiomId, Budget, Concept, Interrupt, Kind, Name, Reasoner, vocabulary};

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

/// A justification of a concept's unsatisfiability, and the roots found inside it.
struct Cause {
    justification: Excerpt,
    /// Several when they fail together. The concept itself is among them if it is a root.
    roots: Vec<Name>,
    /// The justification of those roots.
    core: Excerpt,
}

/// Separates root from derived unsatisfiable concepts. Keep one beside a reasoner: it reuses what edits leave valid.
#[derive(Default)]
pub struct RootFinder {
    causes: FxHashMap<Name, Cause>,
    severed: Severed,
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
        let mut graph =
            Graph { dependents: unsatisfiable.iter().map(|&name| (name, Vec::new())).collect(), ..Graph::default() };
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
        let (mut independent, mut dependent) = (Vec::new(), Vec::new());
        let mut demands = stated_demands(reasoner.ontology(), &all, admits);
        for &concept in unsatisfiable {
            let demanded = demands.remove(&concept).unwrap_or_default();
            demanded.iter().for_each(|&other| graph.depend(concept, other));
            if demanded.is_empty() { independent.push(concept) } else { dependent.push(concept) }
        }
        for &concept in independent.iter().chain(&dependent) {
            if !graph.explained.contains(&concept) {
                let cause = match self.causes.entry(concept) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(slot) => {
                        let justification = emptiness(concept, budget).justify_entailed(reasoner, admits)?;
                        slot.insert(Cause::within(concept, justification, &all, budget)?)
                    }
                };
                graph.record(concept, cause);
            }
        }
        dependent.retain(|concept| !graph.roots.contains_key(concept));
        self.severed.update(reasoner.ontology(), &dependent, &all, admits);
        for concept in dependent {
            if let Some(sources) = self.severed.own_reason(concept, budget)? {
                let axioms = reasoner.ontology().excerpt(sources.iter().map(|id| id.index()));
                let is_known = |cause: &Cause| cause.justification.ids().all(|id| sources.contains(&id));
                if !self.causes.get(&concept).is_some_and(is_known) {
                    let justification = emptiness(concept, budget).minimise(axioms)?;
                    self.causes.insert(concept, Cause::within(concept, justification, &all, budget)?);
                }
                graph.record(concept, &self.causes[&concept]);
            }
        }
        Ok(())
    }
}

fn emptiness(concept: Name, budget: &Budget) -> Goal {
    Goal::new(Axiom::subsumption(concept, vocabulary::NOTHING), budget)
}

impl Cause {
    /// Descends to ever smaller justifications of other concepts, while there are any.
    fn within(
        concept: Name,
        justification: Excerpt,
        all: &FxHashSet<Name>,
        budget: &Budget,
    ) -> Result<Self, Interrupt> {
        let (mut roots, mut core) = (vec![concept], justification.clone());
        let mut reasoner: Reasoner = core.axioms().cloned().collect();
        // A concept that is satisfiable in the core stays so as the core shrinks, so one pass is enough.
        let mut seen = FxHashSet::from_iter([concept]);
        for other in justification.axioms().flat_map(|axiom| axiom.entities()) {
            let is_candidate = other.kind == Kind::Concept && all.contains(&other.name) && seen.insert(other.name);
            if is_candidate && !reasoner.is_satisfiable(&Concept::Named(other.name), budget).decided()? {
                let smaller = emptiness(other.name, budget).minimise(core.clone())?;
                if smaller.len() < core.len() {
                    (roots, core) = (Vec::new(), smaller);
                    reasoner = core.axioms().cloned().collect();
                }
                roots.push(other.name);
            }
        }
        Ok(Self { justification, roots, core })
    }
}

#[derive(Default)]
struct Graph {
    /// For each unsatisfiable concept, those that it makes unsatisfiable in one step.
    dependents: FxHashMap<Name, Vec<Name>>,
    roots: FxHashMap<Name, Vec<AxiomId>>,
    /// The roots, and all that depends on them.
    explained: FxHashSet<Name>,
}

impl Graph {
    fn depend(&mut self, concept: Name, on: Name) {
        self.dependents.entry(on).or_default().push(concept);
    }

    fn record(&mut self, concept: Name, cause: &Cause) {
        for &root in &cause.roots {
            let goal = Axiom::subsumption(root, vocabulary::NOTHING);
            self.roots.entry(root).or_insert_with(|| in_argument_order(&goal, &cause.core));
            self.depend(concept, root);
        }
        let mut pending = [cause.roots.as_slice(), &[concept]].concat();
        while let Some(next) = pending.pop() {
            if self.explained.insert(next) {
                pending.extend(&self.dependents[&next]);
            }
        }
    }

    /// The derived concepts that these roots lead to, each with the nearest.
    fn reach(&self, roots: &[Name]) -> Vec<Derived> {
        let (mut reached, mut seen) = (Vec::new(), FxHashSet::default());
        let mut queue: VecDeque<Derived> = roots.iter().map(|&root| Derived { concept: root, root }).collect();
        while let Some(Derived { concept: above, root }) = queue.pop_front() {
            for &concept in &self.dependents[&above] {
                if !self.roots.contains_key(&concept) && seen.insert(concept) {
                    reached.push(Derived { concept, root });
                    queue.push_back(Derived { concept, root });
                }
            }
        }
        reached
    }

    fn report(&self, unsatisfiable: &[Name], interrupt: Option<Interrupt>) -> Incoherence {
        let root = |&concept: &Name| {
            let justification = self.roots.get(&concept)?.clone();
            Some(Root { concept, justification, dragged: self.reach(&[concept]).len() })
        };
        let mut roots: Vec<Root> = unsatisfiable.iter().filter_map(root).collect();
        roots.sort_by_key(|root| std::cmp::Reverse(root.dragged));
        let derived = self.reach(&roots.iter().map(|root| root.concept).collect::<Vec<_>>());
        let unexplained = unsatisfiable.iter().copied().filter(|name| !self.explained.contains(name)).collect();
        Incoherence { roots, derived, unexplained, interrupt }
    }
}
