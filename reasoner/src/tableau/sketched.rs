//! Successors that the sketch stands in for. What is certain there is a consequence here, and the rest is a guess.
//!
//! The sketch is asked if the saturation is cautious, or for a limited time after a search has grown too large.

use smallvec::SmallVec;

use super::graph::{NodeId, StandIn};
use super::steps::{Cause, StepId};
use super::successors::Unmet;
use super::{Flow, Search, Template};
use crate::Interrupt;
use crate::rules::{Source, Term};
use crate::sketch::{Successor, Verdict};

impl Search<'_, '_> {
    /// Drops the demands that the sketch meets. Says whether the node has changed.
    pub(super) fn use_sketch(&mut self, node: NodeId, unmet: &mut Vec<Unmet>) -> Flow<bool> {
        let Some(shortcuts) = &self.shortcuts else { return Ok(false) };
        if shortcuts.saturator.saturation.is_cautious() {
            self.sketch_allowance = None;
        } else if self.sketch_allowance == Some(0) {
            return Ok(false);
        }
        let (Some(sketch), traces, rules) = (shortcuts.sketch, shortcuts.traces, self.rules) else { return Ok(false) };
        let (size, mut hopefuls, mut left) = (self.graph[node].label.len(), Vec::new(), Vec::new());
        for &candidate in unmet.iter() {
            let (demand, role) = (candidate.demand, candidate.demand.restriction.role);
            if rules.roles.is_data(role) || rules.roles.are_disjoint(role, role) {
                left.push(candidate);
                continue;
            }
            let pushes = self.graph[node].pushes.iter().filter(|push| rules.roles.is_sub(role, push.role));
            let (pushed, steps): (Vec<Term>, Vec<StepId>) = pushes.map(|push| (push.term, push.step)).unzip();
            let is_refuted = |term| self.graph.refutation(node, term).is_some();
            let (budget, allowance) = (self.budget, &mut self.sketch_allowance);
            let found =
                sketch.consult(traces, |it| it.successor(demand.term, &pushed, is_refuted, rules, budget, allowance));
            if matches!(found, Err(Interrupt::Unsupported)) {
                return Ok(self.graph[node].label.len() > size);
            }
            let (Successor { id, premises, finding }, trace) = found?;
            let trace = trace.expect("the sketch has used the demand");
            self.notes.footprint.add_trace(trace);
            let lacking = |terms: &[Term]| -> SmallVec<[Term; 8]> {
                terms.iter().copied().filter(|&term| !self.graph.has(node, term)).collect()
            };
            let (mut certain, mut wishes) = (lacking(&finding.certain), lacking(&finding.guessed));
            // A traced search has to derive all that a clash rests on.
            if self.notes.support.is_some() {
                wishes.append(&mut certain);
            } else if finding.verdict == Verdict::Unsatisfiable || !certain.is_empty() {
                let needed = pushed.iter().zip(steps).filter(|(term, _)| premises.contains(term));
                let premise = self.graph.steps.all(needed.map(|(_, step)| step));
                if finding.verdict == Verdict::Unsatisfiable {
                    return self.clash([demand.step, premise]);
                }
                let cause = Cause::both(demand.step, premise).by(Source::SEARCH);
                certain.into_iter().try_for_each(|term| self.add(node, term, cause))?;
            }
            let template = Template::Sketch(id);
            if candidate.is_crowded || finding.verdict != Verdict::Satisfiable {
                left.push(candidate);
            } else if wishes.is_empty() {
                self.graph.stand_ins.push((node, StandIn::Witness { trace, needs_base: false }));
            } else if self.notes.distrusted.contains(&template) {
                left.push(candidate);
            } else {
                hopefuls.push((template, demand.step, wishes));
            }
        }
        if self.graph[node].label.len() > size {
            return Ok(true);
        }
        *unmet = left;
        hopefuls.iter().try_for_each(|(template, occasion, wishes)| self.suit(node, *template, *occasion, wishes))?;
        Ok(!hopefuls.is_empty())
    }
}
