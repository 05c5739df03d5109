//! One thread's satisfiability tests.
//!
//! Where nominals make the individuals matter, a test first runs on top of their finished model, which costs only what the
//! test adds. If a clash blames a guess of that model, the test runs again on the bare assertions.

use super::Shared;
use crate::rules::Term;
use crate::saturation::{Saturator, Scratch, Verdict};
use crate::tableau::{Graph, NodeId, Notes, Outcome, Search, Shortcuts};
use crate::traces::{Owner, TraceId};
use crate::{Budget, Interrupt};

#[derive(Default)]
pub(super) struct CopiesOfBase {
    model: Option<Graph>,
    assertions: Option<Graph>,
}

/// What a thread keeps from one test to the next.
#[derive(Default)]
pub(super) struct Workbench {
    scratch: Scratch,
    notes: Notes,
    empty: Graph,
    pub(super) copies_of_base: CopiesOfBase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ground {
    Nothing,
    BaseModel { trusts_witnesses: bool },
    Assertions,
}

pub(super) struct Prover<'a> {
    pub(super) shared: &'a Shared,
    pub(super) saturator: Saturator<'a>,
    pub(super) notes: &'a mut Notes,
    empty: &'a mut Graph,
    copies: &'a mut CopiesOfBase,
    pub(super) budget: Budget,
}

impl<'a> Prover<'a> {
    pub(super) fn new(shared: &'a Shared, workbench: &'a mut Workbench, budget: &'a Budget) -> Self {
        let Workbench { scratch, notes, empty, copies_of_base: copies } = workbench;
        let saturator = Saturator::new(&shared.rules, &shared.saturation, scratch, shared, budget);
        let mut prover = Self { shared, saturator, notes, empty, copies, budget: budget.clone() };
        prover.start_afresh();
        prover
    }

    /// Forgets what the tests so far have used and learnt.
    pub(super) fn start_afresh(&mut self) {
        self.notes.forget();
        self.notes.footprint.take(Owner::Nobody, &self.shared.rules.terms);
        (self.notes.support, self.notes.variety) = (None, None);
        self.notes.unwanted.clear();
        self.notes.avoided.clear();
    }

    /// Records all that the tests since the last fresh start rest on.
    pub(super) fn finish_trace(&mut self, owner: Owner) -> TraceId {
        let footprint = &mut self.notes.footprint;
        match &self.shared.base {
            Some(base) if footprint.exceeds_outlines => footprint.add_trace(base.trace),
            Some(base) => {
                for at in 0..footprint.nominals.members().len() {
                    footprint.add_trace(self.shared.trace_in(base, Some(footprint.nominals.members()[at])));
                }
            }
            None => {}
        }
        self.notes.forget();
        self.shared.traces.add(self.notes.footprint.take(owner, &self.shared.rules.terms))
    }

    /// Whether an element can have all the terms. The ontology must be consistent.
    pub(super) fn is_satisfiable(&mut self, terms: &[Term], nominals: &[Term]) -> Result<bool, Interrupt> {
        if self.shared.optimisations.saturation && nominals.is_empty() {
            let id = self.shared.saturation.context_of_all(terms, false);
            let verdict = self.saturator.saturate_for_search(id)?.verdict;
            self.notes.footprint.add_context(id);
            if verdict != Verdict::Unsettled {
                return Ok(verdict == Verdict::Settled);
            }
        }
        Ok(self.find_model(terms, nominals, |_, _| ())?.is_some())
    }

    /// Reads a model with an element that has all the terms, if there is one. The ontology must be consistent.
    pub(super) fn find_model<T>(
        &mut self,
        terms: &[Term],
        nominals: &[Term],
        mut read: impl FnMut(&Graph, NodeId) -> T,
    ) -> Result<Option<T>, Interrupt> {
        self.budget.check()?;
        let has_individuals = self.shared.base.is_some() && (self.shared.rules.has_nominals || !nominals.is_empty());
        let mut ground = if has_individuals { Ground::BaseModel { trusts_witnesses: true } } else { Ground::Nothing };
        loop {
            let shared = self.shared;
            let base_traces = shared.base.as_ref().map(|base| move |nominal| shared.trace_in(base, nominal));
            let mut search = self.search_on(ground)?;
            let result = search.satisfy(terms, nominals);
            let is_on_model = matches!(ground, Ground::BaseModel { .. });
            let found = match result {
                Ok((Outcome::Satisfiable, node)) => {
                    let is_intact = is_on_model && !search.has_disturbed_base();
                    if !is_intact && search.has_witnesses_that_need_base() {
                        ground = Ground::BaseModel { trusts_witnesses: false };
                        None
                    } else {
                        search.keep_witnesses(base_traces.as_ref().filter(|_| is_intact).map(|it| it as _));
                        Some(Ok(Some(read(search.graph, node))))
                    }
                }
                Ok((Outcome::Unsatisfiable, _)) => Some(Ok(None)),
                Ok((Outcome::Inconclusive, _)) => {
                    ground = Ground::Assertions;
                    None
                }
                Err(interrupt) => Some(Err(interrupt)),
            };
            search.graph.return_to(&search.start);
            if let Some(found) = found {
                return found;
            }
        }
    }

    /// Reads a new model of the assertions, which must be consistent.
    pub(super) fn rebuild_model<T>(&mut self, read: impl FnOnce(&Graph) -> T) -> Result<T, Interrupt> {
        self.budget.check()?;
        let mut search = self.search_on(Ground::Assertions)?;
        let found = search.satisfy(&[], &[]).map(|(outcome, _)| {
            assert_eq!(outcome, Outcome::Satisfiable, "the assertions have a model");
            read(search.graph)
        });
        search.graph.return_to(&search.start);
        found
    }

    /// Lets later tests on the bare assertions start from a type that has been proved, until [`Prover::forget_types`].
    pub(super) fn remember_type(&mut self, nominal: Term, term: Term) -> Result<(), Interrupt> {
        let Some(graph) = &mut self.copies.assertions else { return Ok(()) };
        search(self.shared, graph, self.notes, None, false, &self.budget).add_type(nominal, term)
    }

    /// An edit may undo the proof of a type and leave the base model standing.
    pub(super) fn forget_types(&mut self) {
        self.copies.assertions = None;
    }

    /// A search on a graph of the caller's.
    pub(super) fn search_in<'s>(&'s mut self, graph: &'s mut Graph, takes_shortcuts: bool) -> Search<'s, 'a> {
        let Self { shared, saturator, notes, budget, .. } = self;
        search(shared, graph, notes, takes_shortcuts.then_some(saturator), false, budget)
    }

    fn search_on(&mut self, ground: Ground) -> Result<Search<'_, 'a>, Interrupt> {
        let Self { shared, saturator, notes, empty, copies, budget } = self;
        let base = shared.base.as_ref().and_then(|base| base.model.as_ref());
        let graph = match (ground, base) {
            (Ground::Nothing, _) | (_, None) => empty,
            (Ground::BaseModel { .. }, Some(base)) => copies.model.get_or_insert_with(|| base.graph.clone()),
            (Ground::Assertions, Some(base)) => {
                (notes.footprint.has_individuals, notes.footprint.exceeds_outlines) = (true, true);
                if copies.assertions.is_none() {
                    let mut graph = base.bare.map_or_else(Graph::default, |bare| {
                        let mut graph = base.graph.clone();
                        graph.return_to(&bare);
                        graph
                    });
                    search(shared, &mut graph, notes, None, false, budget)
                        .prepare_assertions(&base.individuals, &base.graph)?;
                    copies.assertions = Some(graph);
                }
                copies.assertions.get_or_insert_default()
            }
        };
        let is_on_base = ground == Ground::BaseModel { trusts_witnesses: true };
        Ok(search(shared, graph, notes, Some(saturator), is_on_base, budget))
    }
}

fn search<'s, 'a>(
    shared: &'s Shared,
    graph: &'s mut Graph,
    notes: &'s mut Notes,
    saturator: Option<&'s mut Saturator<'a>>,
    is_on_base: bool,
    budget: &'s Budget,
) -> Search<'s, 'a> {
    let Shared { rules, witnesses, traces, optimisations, .. } = shared;
    let witnesses = optimisations.caching.then_some(witnesses);
    let saturator = saturator.filter(|_| optimisations.saturation);
    let sketch = optimisations.sketching.then_some(&shared.sketch);
    let shortcuts = saturator.map(|saturator| Shortcuts { saturator, witnesses, sketch, traces, is_on_base });
    Search::new(rules, graph, notes, shortcuts, *optimisations, budget)
}
