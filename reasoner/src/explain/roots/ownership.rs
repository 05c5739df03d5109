//! Whether a concept owns a core, when the justification that was found first held only another concept's.
//!
//! Without this, what counts as a root would depend on the order of past edits. A core of its own lacks some axiom of
//! every other core, so the search is a hitting set tree over the cores that it meets, shared by all the concepts.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cause::{Cause, emptiness};
use crate::explain::excerpt::{Excerpt, Source};
use crate::locality::{Locality, Module};
use crate::{Axiom, AxiomId, Budget, Concept, Entity, Interrupt, Kind, Name, Ontology, Reasoner};

/// The tree can be exponential. The search ends once its reasoners have taken this many axioms and questions in all.
const MAX_WORK: usize = 20_000;

/// The last search, whose concepts own no core in any part of its axioms beyond those that it gave.
#[derive(Default)]
pub(super) struct Ownership {
    axioms: FxHashSet<Arc<Axiom>>,
    cleared: FxHashSet<Name>,
}

#[derive(Clone, Default)]
struct Node {
    removed: Vec<AxiomId>,
    /// What its elder siblings, and those of its ancestors, removed.
    kept: Vec<AxiomId>,
    /// The concepts that may still be unsatisfiable here.
    suspects: Vec<Name>,
}

impl Ownership {
    /// A cause of its own for each of the suspects that has one.
    pub(super) fn search(
        &mut self,
        ontology: &Ontology,
        admits: impl Fn(usize) -> bool,
        suspects: Vec<Name>,
        unsatisfiable: &FxHashSet<Name>,
        budget: &Budget,
    ) -> Result<Vec<Cause>, Interrupt> {
        if suspects.is_empty() {
            return Ok(Vec::new());
        }
        let seeds = suspects.iter().map(|&name| Entity { kind: Kind::Concept, name });
        let module = ontology.excerpt(Module::new(ontology, Locality::Bottom, seeds, admits));
        let is_covered = suspects.iter().all(|name| self.cleared.contains(name))
            && module.axioms().all(|axiom| self.axioms.contains(axiom));
        if is_covered {
            return Ok(Vec::new());
        }
        let mut open = suspects.iter().copied().collect();
        let owned = Tree { module: &module, unsatisfiable, budget, met: Vec::new() }.search(suspects, &mut open)?;
        *self = Self { axioms: module.axioms().cloned().collect(), cleared: open };
        Ok(owned)
    }
}

struct Tree<'a> {
    module: &'a Excerpt,
    unsatisfiable: &'a FxHashSet<Name>,
    budget: &'a Budget,
    met: Vec<Cause>,
}

impl Tree<'_> {
    /// Takes each concept that owns a core out of `open`.
    fn search(mut self, suspects: Vec<Name>, open: &mut FxHashSet<Name>) -> Result<Vec<Cause>, Interrupt> {
        let (mut owned, mut work) = (Vec::new(), 0);
        let mut parents = VecDeque::new();
        let mut next = Some(Node { suspects, ..Node::default() });
        while let Some(mut node) = next.filter(|_| work < MAX_WORK) {
            node.suspects.retain(|name| open.contains(name));
            work += self.module.len() + node.suspects.len();
            if let Some(cause) = self.label(&mut node)? {
                let newly_owned = cause.owners.iter().filter(|owner| open.remove(owner));
                owned.extend(newly_owned.map(|&concept| Cause {
                    concept,
                    justification: cause.core.clone(),
                    ..cause.clone()
                }));
                parents.push_back((node, cause.core));
            }
            next = next_child(&mut parents);
        }
        Ok(owned)
    }

    /// The cause of some suspect without the removed axioms, unless all are satisfiable then.
    fn label(&mut self, node: &mut Node) -> Result<Option<Cause>, Interrupt> {
        let fits = |cause: &&Cause| {
            node.suspects.contains(&cause.concept) && !cause.justification.ids().any(|id| node.removed.contains(&id))
        };
        if let Some(known) = self.met.iter().find(fits) {
            return Ok(Some(known.clone()));
        }
        let rest: Excerpt = self.module.iter().filter(|(id, _)| !node.removed.contains(id)).cloned().collect();
        let mut reasoner: Reasoner = rest.axioms().cloned().collect();
        while let Some(&concept) = node.suspects.last() {
            if !reasoner.is_satisfiable(&Concept::Named(concept), self.budget).decided()? {
                let found = emptiness(concept, self.budget).justify_entailed(&mut reasoner, |_| true)?;
                let justification = rest.excerpt(found.ids().map(AxiomId::index));
                self.met.push(Cause::within(concept, justification, self.unsatisfiable, self.budget)?);
                return Ok(self.met.last().cloned());
            }
            node.suspects.pop();
        }
        Ok(None)
    }
}

/// Each child of a node removes one more axiom of that node's core.
fn next_child(parents: &mut VecDeque<(Node, Excerpt)>) -> Option<Node> {
    loop {
        let (parent, core) = parents.front_mut()?;
        let Some(id) = core.ids().find(|id| !parent.kept.contains(id)) else {
            parents.pop_front();
            continue;
        };
        let mut child = parent.clone();
        child.removed.push(id);
        parent.kept.push(id);
        return Some(child);
    }
}
