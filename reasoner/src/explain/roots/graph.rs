//! Which unsatisfiable concepts drag which others down, and which of them are the roots.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cause::Cause;
use super::{Derived, Incoherence, Root};
use crate::explain::argument::in_argument_order;
use crate::explain::excerpt::Excerpt;
use crate::{Axiom, Interrupt, Name, Order, vocabulary};

/// For a concept, those that it makes unsatisfiable in one step.
type Edges = FxHashMap<Name, Vec<Name>>;

#[derive(Default)]
pub(super) struct Graph {
    by_demand: Edges,
    /// By a stated demand, or by a justification that holds its core.
    by_any_means: Edges,
    /// The concepts that stated demands do not account for.
    self_standing: FxHashSet<Name>,
    /// The concepts that own a core, each with one.
    cores: FxHashMap<Name, Excerpt>,
    /// The owners, and all that they drag down.
    explained: FxHashSet<Name>,
}

impl Graph {
    pub(super) fn add_demand(&mut self, concept: Name, demanded: Name) {
        self.by_demand.entry(demanded).or_default().push(concept);
        self.by_any_means.entry(demanded).or_default().push(concept);
    }

    pub(super) fn add_self_standing(&mut self, concept: Name) {
        self.self_standing.insert(concept);
    }

    pub(super) fn add_cause(&mut self, cause: &Cause) {
        for &owner in &cause.owners {
            self.cores.entry(owner).or_insert_with(|| cause.core.clone());
            self.by_any_means.entry(owner).or_default().push(cause.concept);
        }
        spread([&cause.owners[..], &[cause.concept]].concat(), &self.by_any_means, &mut self.explained);
    }

    pub(super) fn is_explained(&self, concept: Name) -> bool {
        self.explained.contains(&concept)
    }

    /// Those of the concepts that are not known to own a core, and would be roots if they did.
    pub(super) fn suspects(&self, concepts: &[Name]) -> Vec<Name> {
        let may_be_root = self.may_be_root();
        concepts.iter().copied().filter(|name| !self.cores.contains_key(name) && may_be_root(name)).collect()
    }

    pub(super) fn report(&self, unsatisfiable: &[Name], interrupt: Option<Interrupt>) -> Incoherence {
        let may_be_root = self.may_be_root();
        let is_root = |name: &Name| self.cores.contains_key(name) && may_be_root(name);
        let root = |&concept: &Name| Root {
            concept,
            justification: in_argument_order(&Axiom::subsumption(concept, vocabulary::NOTHING), &self.cores[&concept]),
            dragged: self.reach(&[concept], is_root).len(),
        };
        let mut roots: Vec<Root> = unsatisfiable.iter().filter(|name| is_root(name)).map(root).collect();
        roots.order_by_key(|root| std::cmp::Reverse(root.dragged));
        let derived = self.reach(&roots.iter().map(|root| root.concept).collect::<Vec<_>>(), is_root);
        let unexplained = unsatisfiable.iter().copied().filter(|&name| !self.is_explained(name)).collect();
        Incoherence { roots, derived, unexplained, interrupt }
    }

    /// A concept that only its demands make unsatisfiable is no root, if they lead to one that stands by itself.
    fn may_be_root(&self) -> impl Fn(&Name) -> bool {
        let mut below_a_root = FxHashSet::default();
        let roots = self.cores.keys().copied().filter(|name| self.self_standing.contains(name));
        spread(roots.collect(), &self.by_demand, &mut below_a_root);
        move |name| self.self_standing.contains(name) || !below_a_root.contains(name)
    }

    /// The derived concepts that these roots lead to, each with the nearest.
    fn reach(&self, roots: &[Name], is_root: impl Fn(&Name) -> bool) -> Vec<Derived> {
        let (mut reached, mut seen) = (Vec::new(), FxHashSet::default());
        let mut queue: VecDeque<Derived> = roots.iter().map(|&root| Derived { concept: root, root }).collect();
        while let Some(Derived { concept: above, root }) = queue.pop_front() {
            for &concept in self.by_any_means.get(&above).into_iter().flatten() {
                if !is_root(&concept) && seen.insert(concept) {
                    reached.push(Derived { concept, root });
                    queue.push_back(Derived { concept, root });
                }
            }
        }
        reached
    }
}

/// Adds the concepts to `reached`, with all that the edges lead to from those that are new there.
fn spread(mut pending: Vec<Name>, edges: &Edges, reached: &mut FxHashSet<Name>) {
    while let Some(next) = pending.pop() {
        if reached.insert(next) {
            pending.extend(edges.get(&next).into_iter().flatten());
        }
    }
}
