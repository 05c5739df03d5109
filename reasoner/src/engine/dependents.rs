//! From a term, context or trace to the results that rest on it. Built at the first edit, since one classification never
//! needs it. Entries of results that have since been discarded stay until they outnumber the rest; they do no harm.

use smallvec::SmallVec;

use super::Shared;
use crate::rules::{Term, Terms};
use crate::saturation::ContextId;
use crate::traces::TraceId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Record {
    Context(ContextId),
    Trace(TraceId),
}

type Records = SmallVec<[Record; 2]>;

#[derive(Default)]
struct Table(Vec<Records>);

impl Table {
    fn add(&mut self, key: usize, record: Record) {
        if self.0.len() <= key {
            self.0.resize_with(key + 1, Records::new);
        }
        self.0[key].push(record);
    }

    fn get(&self, key: usize) -> &[Record] {
        self.0.get(key).map_or(&[], |records| records)
    }

    fn take(&mut self, key: usize) -> Records {
        self.0.get_mut(key).map(std::mem::take).unwrap_or_default()
    }
}

#[derive(Default)]
pub(super) struct Dependents {
    of_term: Table,
    of_context: Table,
    of_trace: Table,
    traces_seen: usize,
    entries: usize,
    stale: usize,
}

impl Dependents {
    /// Enters the results that have been found since the last call.
    pub(super) fn catch_up(&mut self, shared: &mut Shared) {
        let Shared { rules, saturation, traces, .. } = shared;
        let mut contexts = saturation.take_finished();
        if 2 * self.stale > self.entries {
            *self = Self::default();
            contexts = saturation.ids().collect();
        }
        for (id, summary) in contexts.into_iter().filter_map(|id| Some((id, saturation.summary(id)?))) {
            self.enter(Record::Context(id), &summary.label, &summary.links, &[], &rules.terms);
        }
        for (id, trace) in traces.since(self.traces_seen) {
            self.enter(Record::Trace(id), &trace.terms, &trace.contexts, &trace.traces, &rules.terms);
        }
        self.traces_seen = traces.len();
    }

    pub(super) fn contexts_with(&self, term: Term) -> impl Iterator<Item = ContextId> {
        contexts(self.of_term(term))
    }

    pub(super) fn contexts_above(&self, id: ContextId) -> impl Iterator<Item = ContextId> {
        contexts(self.of_context(id))
    }

    pub(super) fn of_context(&self, id: ContextId) -> &[Record] {
        self.of_context.get(id.index())
    }

    pub(super) fn of_term(&self, term: Term) -> &[Record] {
        self.of_term.get(term.index())
    }

    pub(super) fn take_of(&mut self, record: Record) -> Records {
        match record {
            Record::Context(id) => self.of_context.take(id.index()),
            Record::Trace(id) => self.of_trace.take(id.index()),
        }
    }

    pub(super) fn note_stale(&mut self, entries: usize) {
        self.stale += entries;
    }

    fn enter(&mut self, record: Record, terms: &[Term], contexts: &[ContextId], traces: &[TraceId], all: &Terms) {
        terms.iter().filter(|&&term| all.is_editable(term)).for_each(|term| self.of_term.add(term.index(), record));
        contexts.iter().for_each(|id| self.of_context.add(id.index(), record));
        traces.iter().for_each(|id| self.of_trace.add(id.index(), record));
        self.entries += terms.len() + contexts.len() + traces.len();
    }
}

fn contexts(records: &[Record]) -> impl Iterator<Item = ContextId> {
    records.iter().filter_map(|&record| if let Record::Context(id) = record { Some(id) } else { None })
}
