//! Tracing a clash back: to the facts that made a guess fail, to sets of terms worth remembering, and to axioms.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::graph::NodeId;
use super::steps::{Conclusion, StepId};
use super::{Flow, Search};
use crate::rules::{Shape, Term};

/// Longer nogoods seldom match again.
const MAX_NOGOOD_LENGTH: usize = 96;
const MAX_NOGOOD_BYTES: usize = 64 << 20;

impl Search<'_, '_> {
    /// The steps older than `guess` that, with it, lead to the clash.
    ///
    /// Steps are replaced by their premises, newest first. Whenever that has just removed a successor and leaves only
    /// facts of one node, no element can have those terms.
    pub(super) fn premises_before(&mut self, clash: StepId, guess: StepId) -> Vec<StepId> {
        let mut frontier = BinaryHeap::from([clash]);
        while let Some(newest) = frontier.peek().copied().filter(|&newest| newest >= guess) {
            while frontier.peek() == Some(&newest) {
                frontier.pop();
            }
            let step = self.graph.steps[newest];
            frontier.extend(step.cause.premises.into_iter().filter(|&premise| premise != StepId::GIVEN));
            // An assumption or an individual's identity has no premises, and what rests on it holds only here.
            if step.cause.premises == [StepId::GIVEN; 2] && newest != guess {
                frontier.push(StepId::GIVEN);
            }
            if step.conclusion == Conclusion::Birth && self.optimisations.caching {
                self.learn(frontier.as_slice());
            }
        }
        let mut premises = frontier.into_vec();
        premises.sort_unstable();
        premises.dedup();
        premises
    }

    fn learn(&mut self, premises: &[StepId]) {
        let mut place = None;
        let term = |&premise: &StepId| match self.graph.steps[premise].conclusion {
            Conclusion::Fact(node, term) if *place.get_or_insert(node) == node => Some(term),
            _ => None,
        };
        let Some(mut nogood) = premises.iter().map(term).collect::<Option<Vec<Term>>>() else { return };
        nogood.sort_unstable();
        nogood.dedup();
        let is_demand =
            |term: &&Term| !term.is_negated() && matches!(self.rules.terms.shape(**term), Shape::AtLeast(..));
        if let Some(&demand) = nogood.iter().find(is_demand)
            && nogood.len() <= MAX_NOGOOD_LENGTH
            && self.notes.nogood_bytes < MAX_NOGOOD_BYTES
        {
            self.notes.nogood_bytes += size_of_val(&nogood[..]) + size_of::<Box<[Term]>>();
            self.notes.nogoods.entry(demand).or_default().push(nogood.into());
        }
    }

    /// Clashes if the node has a set of terms that is known to fail in the successor for this demand.
    pub(super) fn check_nogoods(&mut self, node: NodeId, demand: Term) -> Flow {
        let nogoods = self.notes.nogoods.get(&demand).into_iter().flatten().rev();
        let mut met = nogoods.filter(|nogood| nogood.iter().all(|&term| self.graph.has(node, term)));
        let Some(nogood) = met.next() else { return Ok(()) };
        let premises: Vec<_> = nogood.iter().filter_map(|&term| self.graph.fact(node, term)).collect();
        self.clash(premises)
    }

    pub(super) fn note_support(&mut self, clash: StepId) {
        let Some(support) = &mut self.notes.support else { return };
        let (mut seen, mut pending) = (FxHashSet::default(), vec![clash]);
        while let Some(step) = pending.pop() {
            let cause = self.graph.steps[step].cause;
            support.extend(cause.source.axiom());
            pending.extend(cause.premises.into_iter().filter(|premise| seen.insert(*premise)));
        }
    }
}
