//! Guesses, and what holds once one has failed. Every guess is yes or no, so a failure leaves a fact and not a choice.

use super::graph::{Checkpoint, NodeId, Task};
use super::node::Membership;
use super::steps::{Cause, Conclusion, StepId};
use super::{Flow, Search, Template};
use crate::rules::{Source, Term};

/// In nodes.
const FIRST_RESTART: usize = 1500;
/// In terms. After a restart the sketch may do a good part of the work that went into the nodes given up.
const SKETCHING_PER_NODE: usize = 60;

#[derive(Clone, Copy, Debug)]
pub(super) enum Guess {
    Term(NodeId, Term),
    /// Two nodes are one element.
    Same(NodeId, NodeId),
    /// Two data nodes have different values.
    Apart(NodeId, NodeId),
    /// A node can give a ready model of its successor what that asks of it.
    Suits(Template),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Decision {
    guess: Guess,
    /// Why the guess was called for. The nodes that it speaks of exist only given this.
    occasion: StepId,
    pub(super) before: Checkpoint,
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
            Guess::Suits(_) => {}
        }
        Ok(step)
    }

    /// Takes back the guess of this level, the latest one that the clash rests on, and asserts its opposite.
    pub(super) fn revise(&mut self, level: usize, clash: StepId) -> Flow {
        self.tick()?;
        let Decision { guess, occasion, before } = self.graph.decisions[level - 1];
        let premises = self.premises_before(clash, StepId(before.steps as u32));
        let lemma = if let Guess::Term(node, _) = guess { self.study(clash, node, occasion) } else { None };
        self.salvage_witnesses(before.nodes);
        self.back_to(&before);
        let reason = self.graph.steps.all(premises);
        let cause = Cause::both(reason, occasion).by(Source::SEARCH);
        match guess {
            Guess::Term(node, term) => {
                self.note_failure(
                    node,
                    term,
                    self.graph.steps[reason].level.max(self.graph.steps[occasion].level) as usize,
                );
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
            Guess::Suits(template) => _ = self.notes.distrusted.insert(template),
        }
        lemma.map_or(Ok(()), |lemma| self.add_lemma(lemma))
    }

    /// Takes back all guesses once they have led to many nodes, to try other disjuncts first. The bound triples each
    /// time, so a search that needs a large model still gets there.
    pub(super) fn restart_if_overgrown(&mut self) {
        let Some(&Decision { before, .. }) = self.graph.decisions.get(self.start.decisions) else { return };
        let allowed = (FIRST_RESTART + 8 * (before.nodes - self.start.nodes))
            .saturating_mul(3usize.saturating_pow(self.restarts));
        if self.graph.len() - before.nodes > allowed {
            self.take_back_guesses();
            self.restarts += 1;
            self.sketch_allowance = Some(allowed.saturating_mul(SKETCHING_PER_NODE));
        }
    }

    pub(super) fn take_back_guesses(&mut self) {
        if let Some(&Decision { before, .. }) = self.graph.decisions.get(self.start.decisions) {
            self.salvage_witnesses(before.nodes);
            self.back_to(&before);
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
