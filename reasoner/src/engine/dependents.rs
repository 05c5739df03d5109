//! From a term, context or trace to the results that rest on it. Built at the first edit, since one classification never
//! needs it. Entries of results that have since been discarded stay until they outnumber the rest; they do no harm.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Shared;
use crate::rules::{Term, Terms};
use crate::saturation::{ContextId, Link, Summary};
use crate::traces::{Trace, TraceId};

struct Table<T>(Vec<SmallVec<[T; 4]>>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Table<T> {
    fn add(&mut self, key: usize, entry: T) {
        if self.0.len() <= key {
            self.0.resize_with(key + 1, SmallVec::new);
        }
        self.0[key].push(entry);
    }

    fn get(&self, key: usize) -> &[T] {
        self.0.get(key).map_or(&[], |entries| entries)
    }

    fn take(&mut self, key: usize) -> SmallVec<[T; 4]> {
        self.0.get_mut(key).map(std::mem::take).unwrap_or_default()
    }
}

#[derive(Default)]
pub(super) struct Dependents {
    contexts_with: Table<ContextId>,
    predecessors: Table<Link>,
    traces_with: FxHashMap<Term, Vec<TraceId>>,
    traces_on_context: FxHashMap<ContextId, Vec<TraceId>>,
    traces_on_trace: Table<TraceId>,
    /// What the contexts that are to be derived anew were entered with. Only what they gain has to be entered then.
    replaced: FxHashMap<ContextId, Summary>,
    traces_seen: usize,
    entries: usize,
    stale: usize,
}

impl Dependents {
    /// Enters the results that have been found since the last call, and returns the contexts among them.
    pub(super) fn catch_up(&mut self, shared: &mut Shared) -> Vec<ContextId> {
        let Shared { rules, saturation, traces, .. } = shared;
        let finished = saturation.take_finished();
        for (id, summary) in finished.iter().filter_map(|&id| Some((id, saturation.summary(id)?))) {
            self.enter_context(id, summary, &rules.terms);
        }
        if 2 * self.stale > self.entries {
            *self = Self::default();
            for (id, summary) in saturation.ids().filter_map(|id| Some((id, saturation.summary(id)?))) {
                self.enter_context(id, summary, &rules.terms);
            }
        }
        traces.since(self.traces_seen).for_each(|(id, trace)| self.enter_trace(id, trace, &rules.terms));
        self.traces_seen = traces.len();
        finished
    }

    pub(super) fn contexts_with(&self, term: Term) -> &[ContextId] {
        self.contexts_with.get(term.index())
    }

    pub(super) fn predecessors(&self, id: ContextId) -> &[Link] {
        self.predecessors.get(id.index())
    }

    pub(super) fn is_used(&self, id: ContextId) -> bool {
        !self.predecessors(id).is_empty() || self.traces_on_context.contains_key(&id)
    }

    pub(super) fn take_traces_with(&mut self, term: Term) -> Vec<TraceId> {
        self.traces_with.remove(&term).unwrap_or_default()
    }

    pub(super) fn take_traces_on_context(&mut self, id: ContextId) -> Vec<TraceId> {
        self.traces_on_context.remove(&id).unwrap_or_default()
    }

    pub(super) fn take_traces_on(&mut self, id: TraceId) -> SmallVec<[TraceId; 4]> {
        self.traces_on_trace.take(id.index())
    }

    /// The summary must have been entered.
    pub(super) fn note_reset(&mut self, id: ContextId, summary: Summary) {
        self.replaced.insert(id, summary);
    }

    /// What the context was before its reset, until it is entered again.
    pub(super) fn earlier(&self, id: ContextId) -> Option<&Summary> {
        self.replaced.get(&id)
    }

    pub(super) fn note_discarded(&mut self, trace: &Trace) {
        self.stale += trace.terms.len() + trace.contexts.len() + trace.traces.len();
    }

    fn enter_context(&mut self, id: ContextId, summary: &Summary, all: &Terms) {
        let Some(earlier) = self.replaced.remove(&id) else {
            return self.enter_parts(id, summary.label.iter().copied(), summary.links.iter().copied(), all);
        };
        let entries = self.entries;
        self.enter_parts(id, summary.terms_beyond(&earlier), summary.links_beyond(&earlier), all);
        let size = |summary: &Summary| summary.label.len() + summary.links.len();
        self.stale += (size(&earlier) + self.entries - entries).saturating_sub(size(summary));
    }

    fn enter_parts(
        &mut self,
        id: ContextId,
        terms: impl Iterator<Item = Term>,
        links: impl Iterator<Item = Link>,
        all: &Terms,
    ) {
        for term in terms.filter(|&term| all.is_editable(term)) {
            self.contexts_with.add(term.index(), id);
            self.entries += 1;
        }
        for Link { context, role } in links {
            self.predecessors.add(context.index(), Link { context: id, role });
            self.entries += 1;
        }
    }

    fn enter_trace(&mut self, id: TraceId, trace: &Trace, all: &Terms) {
        let terms = trace.terms.iter().filter(|&&term| all.is_editable(term));
        terms.for_each(|&term| self.traces_with.entry(term).or_default().push(id));
        trace.contexts.iter().for_each(|&context| self.traces_on_context.entry(context).or_default().push(id));
        trace.traces.iter().for_each(|other| self.traces_on_trace.add(other.index(), id));
        self.entries += trace.terms.len() + trace.contexts.len() + trace.traces.len();
    }
}
