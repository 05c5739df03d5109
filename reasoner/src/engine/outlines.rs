//! Results that outlast the base model.
//!
//! A search that only points to individuals sees nothing of them but their outlines. It could run again, step for step,
//! on any model in which those are the same. So its result rests on them, and not on the model.

use std::collections::hash_map::Entry;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::consistency::{Base, Model};
use super::invalidation::Fallen;
use super::{Engine, Shared};
use crate::rules::Term;
use crate::tableau::Outline;
use crate::traces::{Owner, Trace, TraceId};

/// By nominal, those that some result rests on.
#[derive(Default)]
pub(super) struct Outlines(Mutex<FxHashMap<Term, (Outline, TraceId)>>);

impl Outlines {
    pub(super) fn all(&mut self) -> &mut FxHashMap<Term, (Outline, TraceId)> {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Shared {
    /// What a search rests on for pointing to this individual. Without one, that is all of the base model.
    pub(super) fn trace_in(&self, base: &Base, nominal: Option<Term>) -> TraceId {
        let Some((nominal, model)) = nominal.zip(self.outlined_model()) else { return base.trace };
        match self.outlines.0.lock().unwrap_or_else(PoisonError::into_inner).entry(nominal) {
            Entry::Occupied(known) => known.get().1,
            Entry::Vacant(slot) => model.graph.outline(nominal).map_or(base.trace, |outline| {
                let terms = outline.label.iter().map(|&(term, _)| term).collect();
                slot.insert((outline, self.traces.add(Trace { terms, ..Trace::new(Owner::Outline(nominal)) }))).1
            }),
        }
    }

    /// Keys and SWRL rules look at all individuals. Lemmas and plain backtracking leave facts that no label shows.
    fn outlined_model(&self) -> Option<&Model> {
        let is_enough = self.optimisations.outlines
            && self.optimisations.semantic_branching
            && self.rules.keys.is_empty()
            && self.rules.program.is_empty();
        self.base.as_ref()?.model.as_ref().filter(|model| is_enough && model.is_traceable)
    }
}

impl Engine {
    /// Discards the outlines that the base model does not bear out, which is all while there is none.
    pub(super) fn review_outlines(&mut self) {
        let outlines = std::mem::take(self.shared.outlines.all());
        let now = |nominal| self.shared.outlined_model()?.graph.outline(nominal);
        let changed = outlines.iter().filter(|&(&nominal, (then, _))| now(nominal).as_ref() != Some(then));
        let changed: Vec<TraceId> = changed.map(|(_, &(_, trace))| trace).collect();
        *self.shared.outlines.all() = outlines;
        if !changed.is_empty() {
            self.dependents.catch_up(&mut self.shared);
            self.discard_all(changed, &mut Fallen::default());
        }
    }
}
