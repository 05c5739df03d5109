//! Mends the model of the assertions after some were added or removed, by deleting and rederiving.
//!
//! A step is *doubtful* if it rests on a removed assertion. Each individual with a doubtful fact, at itself or in its
//! tree, gets a new node. That starts from the assertions about it, and from what the old one had that is neither
//! doubtful nor guessed. All other nodes stay as they are, and the search goes on from there.

use rustc_hash::FxHashSet;

use super::graph::{NodeId, Task};
use super::node::Life;
use super::steps::{Cause, Conclusion, StepId};
use super::{Flow, Outcome, Search};
use crate::rules::{Assertion, Term, TermSet};
use crate::{AxiomId, Interrupt};

/// The assertions that have changed since the model was made.
#[derive(Default)]
pub(crate) struct Amendments {
    pub(crate) removed: FxHashSet<AxiomId>,
    pub(crate) added: FxHashSet<AxiomId>,
}

impl Search<'_, '_> {
    /// Says whether the graph is a model again. If not, it is spoilt, and the assertions may or may not have a model.
    pub(crate) fn mend(&mut self, individuals: &[Term], amendments: &Amendments) -> Result<bool, Interrupt> {
        let doubtful = self.doubtful_steps(&amendments.removed);
        let Some(outdated) = self.outdated_individuals(&doubtful) else { return Ok(false) };
        let renewed = self.renew(&outdated, &doubtful).and_then(|nominals| {
            let is_due = |assertion: &Assertion, id| {
                amendments.added.contains(&id)
                    || match assertion {
                        Assertion::Concept { subject, .. } => nominals.contains(*subject),
                        Assertion::Role { subject, object, .. } => {
                            nominals.contains(*subject) || nominals.contains(*object)
                        }
                        Assertion::Different(all) => all.iter().any(|&nominal| nominals.contains(nominal)),
                        Assertion::UniqueNames => !outdated.is_empty(),
                    }
            };
            self.load_some(individuals, is_due)
        });
        Ok(self.finish(renewed)? == Outcome::Satisfiable)
    }

    /// The individuals whose labels may differ from those at the start of the search.
    pub(crate) fn changed_individuals(&self, individuals: &[Term]) -> Vec<Term> {
        let changed: FxHashSet<NodeId> = self.graph.saved[self.start.saved..].iter().map(|saved| saved.node).collect();
        let is_changed = |node: NodeId| node.index() >= self.start.nodes || changed.contains(&node);
        let is_affected = |node| is_changed(node) || is_changed(self.graph.representative(node));
        individuals.iter().copied().filter(|&nominal| self.graph.node_of(nominal).is_none_or(is_affected)).collect()
    }

    /// By step; empty if nothing was removed.
    fn doubtful_steps(&self, removed: &FxHashSet<AxiomId>) -> Vec<bool> {
        let mut doubtful = vec![false; if removed.is_empty() { 0 } else { self.graph.steps.len() }];
        for at in 1..doubtful.len() {
            let Cause { premises, source } = self.graph.steps[StepId(at as u32)].cause;
            doubtful[at] = premises.iter().any(|premise| doubtful[premise.0 as usize])
                || source.axiom().is_some_and(|id| removed.contains(&id));
        }
        doubtful
    }

    /// The nodes of the individuals that need new ones, with those merged into them. None if a root that is no
    /// individual has a doubtful fact.
    fn outdated_individuals(&self, doubtful: &[bool]) -> Option<Vec<NodeId>> {
        if doubtful.is_empty() {
            return Some(Vec::new());
        }
        let graph = &*self.graph;
        let is_current = |node: NodeId| graph[node].nominal.is_some_and(|nominal| graph.node_of(nominal) == Some(node));
        let facts = (0..).zip(doubtful).filter(|&(_, &is_doubtful)| is_doubtful).filter_map(|(at, _)| {
            if let Conclusion::Fact(node, _) = graph.steps[StepId(at)].conclusion { Some(node) } else { None }
        });
        let has_doubtful_relation = |&node: &NodeId| {
            graph[node].edges.iter().any(|edge| doubtful[edge.step.0 as usize] && graph[edge.to].is_alive())
                || graph[node].groups.iter().any(|membership| doubtful[membership.step.0 as usize])
        };
        let mut tops = FxHashSet::default();
        for node in facts.chain(graph.nodes_from(0).filter(has_doubtful_relation)) {
            if graph[node].is_alive() || is_current(node) {
                let top = std::iter::successors(Some(graph.representative(node)), |&node| graph[node].parent()).last();
                tops.insert(top.filter(|&top| graph[top].nominal.is_some())?);
            }
        }
        let is_outdated = |&node: &NodeId| {
            (tops.contains(&node) || matches!(graph[node].state.life, Life::MergedInto(..)) && is_current(node))
                && tops.contains(&graph.representative(node))
        };
        Some(graph.all_nodes(0..graph.len()).filter(is_outdated).collect())
    }

    /// Replaces the nodes, and returns their nominals.
    fn renew(&mut self, outdated: &[NodeId], doubtful: &[bool]) -> Flow<TermSet> {
        let mut nominals = TermSet::default();
        let mut edges = Vec::new();
        let is_kept = |search: &Self, step: StepId| !doubtful[step.0 as usize] && search.graph.steps[step].level == 0;
        for &node in outdated.iter().filter(|&&node| self.graph[node].is_alive()) {
            edges.extend(self.graph.live_edges(node).map(|&edge| (node, edge)));
        }
        for &node in outdated {
            self.prune_below(node);
            self.graph.node_mut(node).state.life = Life::Pruned;
            nominals.insert(self.graph.release_nominal(node));
        }
        let successor = |search: &mut Self, old: NodeId| -> Flow<Option<NodeId>> {
            Ok(match search.graph[old].nominal {
                _ if search.graph[old].is_alive() => Some(old),
                Some(nominal) => Some(search.individual(nominal)?.0),
                None => None,
            })
        };
        for &old in outdated {
            let new = successor(self, old)?.expect("only individuals are outdated");
            for at in 0..self.graph[old].label.len() {
                let (term, step) = self.graph[old].label[at];
                if is_kept(self, step) {
                    self.add(new, term, Cause::of(step))?;
                }
            }
        }
        for (old, edge) in edges {
            if let (Some(from), Some(to)) = (successor(self, old)?, successor(self, edge.to)?) {
                self.graph.schedule(to, Task::Expand);
                if is_kept(self, edge.step) {
                    self.connect(from, edge.role, to, Cause::of(edge.step))?;
                }
            }
        }
        Ok(nominals)
    }
}
