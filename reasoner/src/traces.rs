//! What each result of the tableau rests on, so that an edit discards only the results that it can affect.
//!
//! A result stands as long as no rule changes on a term that its searches ever put in a label, and the contexts and other
//! results that they used stand.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use crate::rules::{RoleId, Term, TermSet, Terms};
use crate::saturation::ContextId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TraceId(u32);

impl TraceId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The result that falls with a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Nobody,
    /// The model of the assertions.
    Base,
    /// What that model says of the individual with this nominal.
    Outline(Term),
    Subsumers(Term),
    /// The types of all individuals.
    Types,
    /// The subsumers of a role or attribute.
    Property(RoleId),
    Witness(ContextId),
    Sketch,
}

pub(crate) struct Trace {
    pub(crate) owner: Owner,
    pub(crate) terms: Vec<Term>,
    pub(crate) contexts: Vec<ContextId>,
    pub(crate) traces: Vec<TraceId>,
}

impl Trace {
    pub(crate) fn new(owner: Owner) -> Self {
        Self { owner, terms: Vec::new(), contexts: Vec::new(), traces: Vec::new() }
    }
}

/// A trace in the making.
#[derive(Default)]
pub(crate) struct Footprint {
    pub(crate) terms: TermSet,
    contexts: FxHashSet<ContextId>,
    traces: FxHashSet<TraceId>,
    /// Whether a search reached an individual.
    pub(crate) has_individuals: bool,
    /// Those of the individuals that the searches went to by name.
    pub(crate) nominals: TermSet,
    /// Whether a search saw more of the base model than the outlines of those individuals.
    pub(crate) exceeds_outlines: bool,
}

impl Footprint {
    pub(crate) fn add_context(&mut self, id: ContextId) {
        self.contexts.insert(id);
    }

    pub(crate) fn add_trace(&mut self, id: TraceId) {
        self.traces.insert(id);
    }

    pub(crate) fn has_context(&self, id: ContextId) -> bool {
        self.contexts.contains(&id)
    }

    pub(crate) fn has_trace(&self, id: TraceId) -> bool {
        self.traces.contains(&id)
    }

    /// Empties the footprint into a trace.
    pub(crate) fn take(&mut self, owner: Owner, all_terms: &Terms) -> Trace {
        let terms = self.terms.members().iter().copied().filter(|&term| all_terms.is_editable(term)).collect();
        self.terms.clear();
        self.nominals.clear();
        (self.has_individuals, self.exceeds_outlines) = (false, false);
        Trace { owner, terms, contexts: self.contexts.drain().collect(), traces: self.traces.drain().collect() }
    }
}

#[derive(Default)]
pub(crate) struct Traces(boxcar::Vec<OnceLock<Box<Trace>>>);

impl Traces {
    pub(crate) fn len(&self) -> usize {
        self.0.count()
    }

    /// An id for a trace that is filled in later, since traces can refer to each other in a cycle.
    pub(crate) fn reserve(&self) -> TraceId {
        TraceId(self.0.push(OnceLock::new()) as u32)
    }

    pub(crate) fn fill(&self, id: TraceId, trace: Trace) {
        self.0[id.index()].get_or_init(|| Box::new(trace));
    }

    pub(crate) fn add(&self, trace: Trace) -> TraceId {
        TraceId(self.0.push(OnceLock::from(Box::new(trace))) as u32)
    }

    /// The traces that stand, from the given position on.
    pub(crate) fn since(&self, first: usize) -> impl Iterator<Item = (TraceId, &Trace)> {
        (first..self.len()).filter_map(|at| Some((TraceId(at as u32), &**self.0.get(at)?.get()?)))
    }

    /// Discards the trace, and returns it unless it was gone already.
    pub(crate) fn discard(&mut self, id: TraceId) -> Option<Box<Trace>> {
        self.0.get_mut(id.index())?.take()
    }
}
