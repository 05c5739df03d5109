//! Leaving a successor unbuilt, because the saturation or an earlier model already has one that fits.
//!
//! What the saturation derives for the predecessor is a consequence. What an earlier model asks of it is only a guess.

use smallvec::SmallVec;

use super::decisions::Guess;
use super::graph::{NodeId, StandIn, Task};
use super::node::Counted;
use super::steps::{Cause, StepId};
use super::successors::Unmet;
use super::{Flow, Search, Template};
use crate::rules::Term;
use crate::saturation::{ContextId, Summary, Verdict};

/// In puzzle-like input every successor is different and full of disjunctions, and saturating each is wasted work.
/// A search loses patience with each new context that is unsettled, and without any it asks only now and then.
pub(super) const PATIENCE: u32 = 2000 * FAILURE;
const FAILURE: u32 = 16;

impl<'b> Search<'_, 'b> {
    /// Derives what the bare fillers of new demands give back, which can decide disjunctions before any is guessed.
    pub(super) fn preview_demands(&mut self, node: NodeId) -> Flow<bool> {
        let (size, current) = (self.graph[node].label.len(), &self.graph[node]);
        let new = current.state.demands_previewed as usize..current.demands.len();
        if new.is_empty() {
            return Ok(false);
        }
        self.graph.node_mut(node).state.demands_previewed = new.end as u32;
        for at in new {
            // A data value gives nothing back.
            let demand = self.graph[node].demands[at];
            if !self.rules.roles.is_data(demand.restriction.role) {
                self.consult_filler(node, demand)?;
            }
        }
        Ok(self.graph[node].label.len() > size)
    }

    /// Finds each demand's context and derives what that gives back. Says whether the label grew.
    pub(super) fn consult_saturation(&mut self, node: NodeId, unmet: &mut [Unmet]) -> Flow<bool> {
        let size = self.graph[node].label.len();
        let bare = unmet.iter().map(|unmet| self.consult_filler(node, unmet.demand));
        let bare: Vec<_> = bare.collect::<Flow<_>>()?;
        for (unmet, bare) in unmet.iter_mut().zip(bare) {
            if let (Some(bare), true) = (bare, self.graph[node].label.len() == size) {
                unmet.context = self.consult_successor(node, unmet.demand, bare, true)?;
            }
        }
        Ok(self.graph[node].label.len() > size)
    }

    /// Derives what the successor gives back in EL, where it has its filler and the ranges of its role.
    pub(super) fn consult_ranged_filler(&mut self, node: NodeId, demand: Counted) -> Flow {
        let Some(bare) = self.consult_filler(node, demand)? else { return Ok(()) };
        self.consult_successor(node, demand, bare, false).map(drop)
    }

    fn consult_filler(&mut self, node: NodeId, demand: Counted) -> Flow<Option<(ContextId, &'b Summary)>> {
        let Some((id, summary)) = self.saturate(&[demand.restriction.filler], demand)? else { return Ok(None) };
        if self.notes.support.is_none() {
            if summary.verdict == Verdict::Unsatisfiable {
                return self.clash([demand.step]);
            }
            for term in summary.pushed_along(demand.restriction.role.inverse(), self.rules) {
                self.add(node, term, Cause::of(demand.step).by(id.as_source()))?;
            }
        }
        Ok(Some((id, summary)))
    }

    fn consult_successor(
        &mut self,
        node: NodeId,
        demand: Counted,
        bare: (ContextId, &Summary),
        with_pushes: bool,
    ) -> Flow<Option<ContextId>> {
        let (rules, role) = (self.rules, demand.restriction.role);
        let pushes = if with_pushes { &self.graph[node].pushes[..] } else { &[] };
        let pushes = pushes.iter().filter(|push| rules.roles.is_sub(role, push.role) && !bare.1.has(push.term));
        let (mut seed, mut premises) = (SmallVec::<[Term; 64]>::new(), SmallVec::<[StepId; 64]>::new());
        for push in pushes {
            seed.push(push.term);
            premises.push(push.step);
        }
        seed.extend(rules.ranges(role).iter().map(|&(range, _)| range).filter(|&range| !bare.1.has(range)));
        if seed.is_empty() {
            return Ok(Some(bare.0));
        }
        seed.push(demand.restriction.filler);
        let Some((id, summary)) = self.saturate(&seed, demand)? else { return Ok(None) };
        // A successor that is built finds out which of the premises its clash needs.
        if self.notes.support.is_none() && summary.verdict != Verdict::Unsatisfiable {
            let mut premise = None;
            for term in summary.pushed_along(role.inverse(), rules) {
                if !self.graph.has(node, term) {
                    let pushed = *premise.get_or_insert_with(|| self.graph.steps.all(premises.iter().copied()));
                    self.add(node, term, Cause::both(demand.step, pushed).by(id.as_source()))?;
                }
            }
        }
        Ok(Some(id))
    }

    fn saturate(&mut self, seed: &[Term], demand: Counted) -> Flow<Option<(ContextId, &'b Summary)>> {
        let Some(shortcuts) = self.shortcuts.as_mut() else { return Ok(None) };
        let saturation = shortcuts.saturator.saturation;
        let id = match (seed, self.rules.roles.is_data(demand.restriction.role)) {
            (&[filler], false) => saturation.context_of(filler),
            _ if self.patience < FAILURE => {
                self.patience += 1;
                return Ok(None);
            }
            (_, is_data) => saturation.context_of_all(seed, is_data),
        };
        let is_new = saturation.summary(id).is_none();
        let summary = shortcuts.saturator.saturate_for_search(id)?;
        self.notes.footprint.add_context(id);
        if summary.verdict == Verdict::Settled || !is_new {
            self.patience = (self.patience + FAILURE * u32::from(seed.len() > 1)).min(PATIENCE);
        } else {
            self.patience = self.patience.saturating_sub(FAILURE);
        }
        Ok(Some((id, summary)))
    }

    pub(super) fn is_unsatisfiable(&self, context: Option<ContextId>) -> bool {
        let summary = self.shortcuts.as_ref().zip(context).and_then(|(all, id)| all.saturator.saturation.summary(id));
        summary.is_some_and(|summary| summary.verdict == Verdict::Unsatisfiable)
    }

    /// Keeps only the demands that need a real successor. Says whether it made a guess, so that the node has changed.
    pub(super) fn use_stand_ins(&mut self, node: NodeId, unmet: &mut Vec<Unmet>) -> Flow<bool> {
        let Some(shortcuts) = &self.shortcuts else { return Ok(false) };
        let (saturation, witnesses) = (shortcuts.saturator.saturation, shortcuts.witnesses);
        let may_need_base = shortcuts.is_on_base && !self.graph[node].is_root();
        let has_key_values = !self.rules.keys.is_empty() && self.graph[node].is_root();
        let mut hopefuls = Vec::new();
        unmet.retain(|&Unmet { demand, context, is_crowded }| {
            let role = demand.restriction.role;
            let is_data = self.rules.roles.is_data(role);
            let is_read = is_data && self.graph[node].is_root() && self.rules.program.reads(role);
            let needs_own_value = is_data && (has_key_values || is_read || demand.restriction.count > 1);
            let is_special = needs_own_value
                || self.rules.roles.has_disjoint(role) && (is_data || self.rules.roles.are_disjoint(role, role));
            let Some((id, summary)) =
                context.filter(|_| !is_crowded && !is_special).and_then(|id| Some((id, saturation.summary(id)?)))
            else {
                return true;
            };
            let stand_in = if self.fits(node, demand, summary) {
                StandIn::Context(id)
            } else if let Some(witness) = witnesses.and_then(|all| all.best(id, role, self.graph, node, may_need_base))
            {
                if !witness.pushes.iter().all(|&term| self.graph.has(node, term)) {
                    let template = Template::Witness(id);
                    hopefuls.extend((!self.notes.distrusted.contains(&template)).then_some((
                        template,
                        demand.step,
                        witness,
                    )));
                    return true;
                }
                self.notes.footprint.add_trace(witness.trace);
                self.notes.footprint.has_individuals |= witness.needs_base;
                StandIn::Witness { trace: witness.trace, needs_base: witness.needs_base }
            } else {
                return true;
            };
            self.graph.stand_ins.push((node, stand_in));
            false
        });
        if self.use_sketch(node, unmet)? {
            return Ok(true);
        }
        hopefuls.retain(|&(_, occasion, _)| unmet.iter().any(|unmet| unmet.demand.step == occasion));
        let has_guessed = !hopefuls.is_empty();
        hopefuls.into_iter().try_for_each(|(id, occasion, witness)| self.suit(node, id, occasion, &witness.pushes))?;
        Ok(has_guessed)
    }

    /// Whether the context is a model that can take the node as one more neighbour.
    fn fits(&self, node: NodeId, demand: Counted, summary: &Summary) -> bool {
        let back = demand.restriction.role.inverse();
        summary.verdict == Verdict::Settled
            && !summary.limits.iter().any(|limit| self.rules.roles.is_sub(back, limit.restriction.role))
            // A traced search has to derive these itself.
            && (self.notes.support.is_none() || summary.pushed_along(back, self.rules).all(|term| self.graph.has(node, term)))
    }

    /// Guesses that the node has what a ready model pushes back.
    pub(super) fn suit(&mut self, node: NodeId, template: Template, occasion: StepId, pushes: &[Term]) -> Flow {
        if !self.graph[node].is_alive() || pushes.iter().all(|&term| self.graph.has(node, term)) {
            return Ok(());
        }
        self.graph.schedule(node, Task::Expand);
        let guess = self.decide(Guess::Suits(template), occasion)?;
        pushes.iter().try_for_each(|&term| self.add(node, term, Cause::of(guess)))?;
        self.propagate()
    }
}
