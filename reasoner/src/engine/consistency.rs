//! Consistency, and the model of the assertions that other tests build on.

use super::dependents::Record;
use super::prover::Prover;
use super::{Engine, Shared, TOLERATED_GARBAGE};
use crate::rules::{Assertion, Changes, Term};
use crate::saturation::Verdict;
use crate::tableau::{Amendments, Graph, Outcome};
use crate::traces::{Owner, TraceId};
use crate::{Budget, Individual, Interrupt};

pub(super) struct Base {
    /// None if the ontology is inconsistent.
    pub(super) model: Option<Model>,
    pub(super) trace: TraceId,
}

pub(super) struct Model {
    pub(super) graph: Graph,
    /// The nominals of all individuals.
    pub(super) individuals: Vec<Term>,
    /// Whether each step lists all the assertions that it rests on.
    is_traceable: bool,
    /// Mending leaves dead nodes behind. Past this size the model is built anew.
    max_size: usize,
}

/// A model that held before the amendments.
pub(super) struct Outdated {
    model: Model,
    trace: TraceId,
    amendments: Amendments,
}

impl Engine {
    pub(crate) fn is_consistent(&mut self, budget: &Budget) -> Result<bool, Interrupt> {
        if self.shared.rules.is_oversized {
            return Err(Interrupt::Memory);
        }
        while self.shared.base.is_none() {
            budget.check()?;
            match self.mend_base(budget)?.map_or_else(|| self.build_base(budget), Ok) {
                Err(Interrupt::Memory) if self.shared.rules.lacks_spare_values() => {}
                base => self.shared.base = Some(base?),
            }
        }
        Ok(self.shared.base.as_ref().is_some_and(|base| base.model.is_some()))
    }

    /// The answer, if it is known already or the saturation gives it.
    pub(super) fn is_consistent_by_saturation(&mut self, budget: &Budget) -> Result<bool, Interrupt> {
        if self.shared.base.is_some() || self.shared.rules.is_oversized {
            return self.is_consistent(budget);
        }
        let top = self.shared.saturation.context_of(Term::TOP);
        let verdict = Prover::new(&self.shared, &mut self.workbench, budget).saturator.saturate(top)?.verdict;
        match verdict {
            Verdict::Unsatisfiable => Ok(false),
            Verdict::Settled if self.individuals.is_empty() => Ok(true),
            _ => Err(Interrupt::Unsupported),
        }
    }

    /// The nominals of all individuals in a fixed order, with the keys and SWRL rules made ready for them.
    pub(super) fn nominals(&mut self) -> Vec<Term> {
        let mut individuals: Vec<Individual> = self.individuals.keys().copied().collect();
        individuals.sort_unstable();
        let rules = &mut self.shared.rules;
        let nominals = Vec::from(rules.nominals(&individuals));
        let named = individuals.partition_point(|individual| !individual.is_anonymous());
        if !rules.keys.is_empty() {
            rules.mark_key_values(&[&nominals[..named], &rules.guests.clone()].concat());
        }
        rules.ready_program(&nominals[..named]);
        self.absorb_changes();
        nominals
    }

    pub(super) fn base_trace(&self) -> Option<TraceId> {
        self.shared.base.as_ref().map(|base| base.trace).or(self.outdated.as_ref().map(|outdated| outdated.trace))
    }

    /// Sets the model aside for mending if the assertions have changed, and returns what is to be discarded.
    pub(super) fn outdate_base(&mut self, changes: &Changes) -> Vec<Record> {
        let Some(trace) = self.base_trace() else { return Vec::new() };
        let Shared { rules, base, optimisations, .. } = &mut self.shared;
        let is_changed = |role| changes.roles.contains(&role) || changes.void_edges.contains(&role);
        let has_other_edges = changes.roles.len() + changes.void_edges.len() > 0
            && rules.assertions.iter().any(|(assertion, _)| {
                matches!(*assertion, Assertion::Role { role, .. } if is_changed(role) || is_changed(role.inverse()))
            });
        let has_keys_or_rules =
            !rules.keys.is_empty() || !rules.program.is_empty() || changes.has_removed_keys_or_rules;
        let is_mendable = optimisations.mending && !has_keys_or_rules;
        if has_other_edges || changes.assertions && !is_mendable || has_keys_or_rules && !changes.void_edges.is_empty()
        {
            return vec![Record::Trace(trace)];
        } else if !changes.assertions {
            return Vec::new();
        }
        if let Some(model) = base.take().and_then(|base| base.model) {
            self.outdated = Some(Outdated { model, trace, amendments: Amendments::default() });
        }
        let Some(Outdated { amendments, .. }) = &mut self.outdated else { return vec![Record::Trace(trace)] };
        amendments.added.extend(&changes.added_assertions);
        amendments.removed.extend(&changes.removed_assertions);
        self.workbench.copies_of_base = Default::default();
        self.dependents.take_of(Record::Trace(trace)).into_vec()
    }

    /// None if the model has to be built anew.
    fn mend_base(&mut self, budget: &Budget) -> Result<Option<Base>, Interrupt> {
        let has_other_individuals = std::mem::take(&mut self.has_other_individuals);
        let individuals = (has_other_individuals && self.outdated.is_some()).then(|| self.nominals());
        let types = self.types.take();
        let Some(Outdated { mut model, trace, amendments }) = self.outdated.take() else { return Ok(None) };
        let has_unique_names =
            || self.shared.rules.assertions.iter().any(|(it, _)| matches!(it, Assertion::UniqueNames));
        if model.individuals.is_empty()
            || model.graph.size() > model.max_size
            || !model.is_traceable && !amendments.removed.is_empty()
            || has_other_individuals && has_unique_names()
        {
            return Ok(None);
        }
        model.individuals = individuals.unwrap_or(model.individuals);
        let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
        let mut search = prover.search_in(&mut model.graph, true);
        if !search.mend(&model.individuals, &amendments)? {
            return Ok(None);
        }
        model.is_traceable &= !search.has_learnt();
        self.types = types.map(|types| types.after_mending(search.changed_individuals(&model.individuals)));
        prover.notes.footprint.add_trace(trace);
        Ok(Some(Base { model: Some(model), trace: prover.finish_trace(Owner::Base) }))
    }

    fn build_base(&mut self, budget: &Budget) -> Result<Base, Interrupt> {
        let individuals = self.nominals();
        let (mut prover, mut graph) = (Prover::new(&self.shared, &mut self.workbench, budget), Graph::default());
        let mut is_traceable = true;
        let is_consistent = if individuals.is_empty() && !self.shared.rules.has_nominals {
            prover.is_satisfiable(&[], &[])?
        } else {
            let mut search = prover.search_in(&mut graph, true);
            // A domain is never empty.
            let outcome = if individuals.is_empty() {
                search.satisfy(&[], &[])?.0
            } else {
                search.satisfy_assertions(&individuals).inspect_err(|_| {
                    let (graph, terms) = (&*search.graph, &self.shared.rules.terms);
                    for (nominal, node) in individuals.iter().filter_map(|&term| Some((term, graph.node_of(term)?))) {
                        let names = graph.label(node).filter(|&(term, is_certain)| is_certain && terms.is_name(term));
                        self.facts_without_model.extend(names.map(|(name, _)| (nominal, name)));
                    }
                    self.facts_without_model.sort_unstable();
                    self.facts_without_model.dedup();
                })?
            };
            if outcome == Outcome::Satisfiable {
                search.keep_witnesses(None);
            }
            is_traceable = !search.has_learnt();
            outcome == Outcome::Satisfiable
        };
        let max_size = 2 * graph.size() + TOLERATED_GARBAGE;
        Ok(Base {
            model: is_consistent.then_some(Model { graph, individuals, is_traceable, max_size }),
            trace: prover.finish_trace(Owner::Base),
        })
    }
}
