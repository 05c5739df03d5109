//! Guesses, and what holds once one has failed. Every guess is yes or no, so a failure leaves a fact and not a choice.

use super::graph::{Checkpoint, NodeId, Task};
use super::node::Membership;
use super::steps::{Cause, Conclusion, StepId};
use super::{Flow, Search};
use crate::rules::Term;
use crate::saturation::ContextId;

/// In nodes.
const FIRST_RESTART: usize = 1500;

#[derive(Clone, Copy, Debug)]
pub(super) enum Guess {
    Term(NodeId, Term),
    /// Two nodes are one element.
    Same(NodeId, NodeId),
    /// Two data nodes have different values.
    Apart(NodeId, NodeId),
    /// A node can give a witness of this context what it asks of its predecessor.
    Witness(ContextId),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Decision {
    guess: Guess,
    /// Why the guess was called for. The nodes that it speaks of exist only given this.
    occasion: StepId,
    before: Checkpoint,
}

impl Search<'_, '_> {
    /// Makes the guess, which no rule may be waiting to fire before, and returns the step that stands for it.
    pub(super) fn decide(&mut self, guess: Guess, occasion: StepId) -> Flow<StepId> {
        // Resting each guess on the one before makes every clash go back one guess only.
        let previous = self.graph.decisions.last().filter(|_| !self.optimisations.backjumping);
        let previous = previous.map_or(StepId::GIVEN, |decision| StepId(decision.before.steps as u32));
        let before = self.graph.checkpoint();
        self.graph.decisions.push(Decision { guess, occasion, before });
        let step = self.graph.steps.suppose(self.graph.decisions.len() as u32, previous);
        match guess {
            Guess::Term(node, term) => self.add(node, term, Cause::of(step))?,
            Guess::Same(first, second) => self.merge(first, second, step)?,
            Guess::Apart(first, second) => self.separate(&[first, second], Cause::of(step)),
            Guess::Witness(_) => {}
        }
        Ok(step)
    }

    /// Takes back the guess of this level, the latest one that the clash rests on, and asserts its opposite.
    pub(super) fn revise(&mut self, level: usize, clash: StepId) -> Flow {
        self.tick()?;
        let Decision { guess, occasion, before } = self.graph.decisions[level - 1];
        let premises = self.premises_before(clash, StepId(before.steps as u32));
        self.salvage_witnesses(before.nodes);
        self.graph.return_to(&before);
        let reason = self.graph.steps.all(premises);
        let cause = Cause::both(reason, occasion);
        match guess {
            Guess::Term(node, term) => {
                *self.notes.failures.entry(term).or_default() += 1;
                if self.optimisations.semantic_branching {
                    self.add(node, !term, cause)?;
                } else {
                    self.add_quietly(node, !term, cause)?;
                }
            }
            Guess::Same(first, second) => self.separate(&[first, second], cause),
            Guess::Apart(first, second) => {
                let step = self.graph.steps.infer(Conclusion::Other, cause);
                self.equate_values(first, second, step);
            }
            Guess::Witness(context) => _ = self.notes.distrusted.insert(context),
        }
        Ok(())
    }

    /// Takes back all guesses once they have led to many nodes, to try other disjuncts first. The bound triples each
    /// time, so a search that needs a large model still gets there.
    pub(super) fn restart_if_overgrown(&mut self) {
        let Some(&Decision { before, .. }) = self.graph.decisions.get(self.start.decisions) else { return };
        let allowed = (FIRST_RESTART + 8 * (before.nodes - self.start.nodes))
            .saturating_mul(3usize.saturating_pow(self.restarts));
        if self.graph.len() - before.nodes > allowed {
            self.salvage_witnesses(before.nodes);
            self.graph.return_to(&before);
            self.restarts += 1;
        }
    }

    /// Makes the nodes pairwise different.
    pub(super) fn separate(&mut self, nodes: &[NodeId], cause: Cause) {
        let step = self.graph.steps.infer(Conclusion::Other, cause);
        for &node in nodes {
            self.graph.node_mut(node).groups.push(Membership { group: step, step });
            if self.graph[node].is_data {
                self.graph.schedule(node, Task::Expand);
            }
        }
    }
}
