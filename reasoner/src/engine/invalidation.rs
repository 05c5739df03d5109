//! Discarding what a change of rules can affect.
//!
//! The contexts that the change touches are derived anew at once, and only those that come out different disturb what
//! rests on them. If that would be slow, everything that rests on them is discarded, to be derived when it is needed.

use std::time::Duration;

use rustc_hash::FxHashSet;

use super::Engine;
use super::dependents::Record;
use super::prover::Prover;
use crate::rules::{Changes, Effect, TermSet};
use crate::saturation::{ContextId, Loss, Retraction, Summary};
use crate::traces::Owner;
use crate::{Budget, Interrupt};

/// This work cannot be cancelled, so it is kept short.
const TIME_TO_COMPARE: Duration = Duration::from_millis(60);
const MAX_SUSPECTS: usize = 1000;

impl Engine {
    pub(super) fn absorb_changes(&mut self) {
        self.shared.saturation.make_room_for(&self.shared.rules);
        let mut changes = self.shared.rules.take_changes();
        let changed = changes.triggers.members().iter().chain(&changes.observed).chain(changes.void_terms.members());
        changed.for_each(|&term| self.classes.doubt_rules_of(term));
        let has_results = self.shared.saturation.len() + self.shared.traces.len() > 0;
        if !has_results || changes.is_empty() {
            return;
        }
        if self.shared.saturation.is_mixed() {
            return self.start_over();
        }
        self.dependents.catch_up(&mut self.shared);
        let mut discarded = self.outdate_base(&changes);
        discarded.extend(self.void_records(&changes));
        self.discard_all(std::mem::take(&mut discarded));
        let (losses, mut contexts) = (self.losses(&mut changes), Vec::new());
        for &record in changes.triggers.members().iter().flat_map(|&term| self.dependents.of_term(term)) {
            match record {
                Record::Context(id) => contexts.push(id),
                Record::Trace(_) => discarded.push(record),
            }
        }
        let budget = Budget::default().with_timeout(TIME_TO_COMPARE);
        let mut outdated = Vec::new();
        let compared = self.retract(losses, &budget).and_then(|suspects| {
            contexts.retain(|&id| self.can_gain(id));
            contexts.extend(suspects);
            self.compare(&mut contexts, &mut outdated, &mut discarded, &changes.pushers, &budget)
        });
        if compared.is_err() {
            self.dependents.catch_up(&mut self.shared);
            for id in contexts.into_iter().chain(outdated.into_iter().map(|(id, _)| id)) {
                self.reset(id);
                self.doubt_context(id);
                discarded.extend(self.dependents.take_of(Record::Context(id)));
            }
        }
        self.discard_all(discarded);
    }

    /// With all that rests on them.
    fn discard_all(&mut self, mut records: Vec<Record>) {
        while let Some(record) = records.pop() {
            if self.discard(record) {
                records.extend(self.dependents.take_of(record));
            }
        }
    }

    /// What has used a term or an edge whose meaning the role hierarchy has changed.
    fn void_records(&self, changes: &Changes) -> Vec<Record> {
        let edges = self.shared.rules.terms.with_edges_of(&changes.void_edges);
        let terms = changes.void_terms.members().iter().copied().chain(edges);
        terms.flat_map(|term| self.dependents.of_term(term)).copied().collect()
    }

    /// What the removed rules gave to each context. Makes a trigger of each term whose edges have other consequences.
    fn losses(&self, changes: &mut Changes) -> Vec<(ContextId, Loss)> {
        let mut losses = Vec::new();
        for &(trigger, effect) in &changes.removed {
            for id in self.dependents.contexts_with(trigger) {
                let is_unsatisfiable = self.shared.saturation.summary(id).is_some_and(Summary::is_unsatisfiable);
                losses.push((
                    id,
                    match effect {
                        Effect::Implies(result) | Effect::Join { result, .. } if !is_unsatisfiable => {
                            Loss::Term(result)
                        }
                        _ if is_unsatisfiable => Loss::Anything,
                        _ => continue,
                    },
                ));
            }
        }
        for term in self.shared.rules.terms.with_edges_of(&changes.roles) {
            changes.triggers.insert(term);
            let contexts = self.dependents.contexts_with(term).filter(|_| changes.has_removed_ranges);
            losses.extend(contexts.map(|id| (id, Loss::Anything)));
        }
        losses
    }

    /// The contexts that may no longer be sound.
    fn retract(&self, mut losses: Vec<(ContextId, Loss)>, budget: &Budget) -> Result<Vec<ContextId>, Interrupt> {
        let mut retraction = Retraction::new(&self.shared.rules, &self.shared.saturation);
        while let Some((id, loss)) = losses.pop() {
            for passed_on in retraction.follow(id, loss) {
                budget.check()?;
                if retraction.suspects().len() > MAX_SUSPECTS {
                    return Err(Interrupt::Time);
                }
                losses.extend(self.dependents.contexts_above(id).map(|predecessor| (predecessor, passed_on)));
            }
        }
        Ok(retraction.suspects().collect())
    }

    /// Derives the contexts anew, and then the predecessors of those that differ, until none does. When it is
    /// interrupted, what may be outdated is in `contexts` and `outdated`.
    fn compare(
        &mut self,
        contexts: &mut Vec<ContextId>,
        outdated: &mut Vec<(ContextId, Summary)>,
        discarded: &mut Vec<Record>,
        pushers: &TermSet,
        budget: &Budget,
    ) -> Result<(), Interrupt> {
        let mut is_first_round = true;
        while !contexts.is_empty() {
            budget.check()?;
            outdated.extend(contexts.drain(..).filter_map(|id| Some((id, self.reset(id)?))));
            let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
            let mut changed = FxHashSet::default();
            for (id, before) in outdated.iter() {
                let is_used = !self.dependents.of_context(*id).is_empty();
                let pushes_more = is_first_round && before.label.iter().any(|&term| pushers.contains(term));
                if !is_used || !prover.saturator.saturate(*id)?.is_same_as(before) || pushes_more {
                    changed.insert(*id);
                }
            }
            drop(prover);
            outdated.clear();
            is_first_round = false;
            for id in changed {
                self.doubt_context(id);
                for &record in self.dependents.of_context(id) {
                    match record {
                        Record::Context(above) => contexts.extend(self.can_gain(above).then_some(above)),
                        Record::Trace(_) => discarded.push(record),
                    }
                }
            }
            self.dependents.catch_up(&mut self.shared);
        }
        Ok(())
    }

    /// An unsatisfiable context stays as it is until its clash is in doubt. Derived anew, it could clash through one that
    /// only it made unsatisfiable, and the real cause would be forgotten.
    fn can_gain(&self, id: ContextId) -> bool {
        self.shared.saturation.summary(id).is_some_and(|summary| !summary.is_unsatisfiable())
    }

    fn reset(&mut self, id: ContextId) -> Option<Summary> {
        let summary = self.shared.saturation.reset(id)?;
        self.dependents.note_stale(summary.label.len() + summary.links.len());
        Some(summary)
    }

    fn doubt_context(&mut self, id: ContextId) {
        self.shared.saturation.sole_term(id).into_iter().for_each(|term| self.classes.doubt(term));
    }

    /// Says whether the record still stood.
    fn discard(&mut self, record: Record) -> bool {
        match record {
            Record::Context(id) => return self.reset(id).inspect(|_| self.doubt_context(id)).is_some(),
            Record::Trace(id) => {
                let Some(trace) = self.shared.traces.discard(id) else { return false };
                self.dependents.note_stale(trace.terms.len() + trace.contexts.len() + trace.traces.len());
                match trace.owner {
                    Owner::Nobody => {}
                    Owner::Sketch => self.shared.sketch = Default::default(),
                    // A mended model also rests on the traces of its forerunners, and falls through its own.
                    Owner::Base if self.base_trace().is_some_and(|current| current != id) => {}
                    Owner::Base => {
                        (self.shared.base, self.outdated, self.types, self.workbench.copies_of_base) =
                            Default::default();
                    }
                    Owner::Subsumers(term) => self.classes.doubt(term),
                    Owner::Types => self.types.iter_mut().for_each(|types| types.is_outdated = true),
                    Owner::Property(role) if self.shared.rules.roles.is_data(role) => self.attributes.doubt(role),
                    Owner::Property(role) => self.roles.doubt(role),
                    Owner::Witness(context) => self.shared.witnesses.remove(context, id),
                }
            }
        }
        true
    }
}
