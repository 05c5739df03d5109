//! Keeping the base model across edits: it is set aside with a list of what has changed, and mended at the next question.

use super::consistency::{Base, Model};
use super::invalidation::Fallen;
use super::prover::Prover;
use super::{Engine, Shared};
use crate::rules::{Assertion, Changes, Nominal, Term};
use crate::saturation::ContextId;
use crate::tableau::Amendments;
use crate::traces::TraceId;
use crate::{Budget, Individual, Interrupt};

/// If more individuals come or go, their list is made anew.
const FEW: usize = 100;
/// A model of this [size](crate::tableau::Graph::size) is built in a few milliseconds.
const SMALL: usize = 50_000;

/// A model that held before the amendments.
pub(super) struct Outdated {
    model: Model,
    trace: TraceId,
    amendments: Amendments,
}

impl Engine {
    pub(super) fn base_uses(&self, id: ContextId) -> bool {
        self.base_and_trace().and_then(|(model, _)| model).is_some_and(|model| model.footprint.has_context(id))
    }

    fn base_and_trace(&self) -> Option<(Option<&Model>, TraceId)> {
        let current = self.shared.base.as_ref().map(|base| (base.model.as_ref(), base.trace));
        current.or(self.outdated.as_ref().map(|outdated| (Some(&outdated.model), outdated.trace)))
    }

    /// Sets the model aside for mending if the changes touch it, and returns what is to be discarded.
    pub(super) fn outdate_base(&mut self, changes: Changes, fallen: &Fallen) -> Vec<TraceId> {
        let Some((model, trace)) = self.base_and_trace() else { return Vec::new() };
        let Shared { rules, optimisations, .. } = &self.shared;
        let has_keys_or_rules =
            !rules.keys.is_empty() || !rules.program.is_empty() || changes.has_removed_keys_or_rules;
        let uses = |term: &Term| model.is_some_and(|model| model.footprint.terms.contains(*term));
        let is_changed_edge = |(assertion, _): &(Assertion, _)| match *assertion {
            Assertion::Role { role, .. } => [role, role.inverse()].iter().any(|role| changes.roles.contains(role)),
            _ => false,
        };
        let has_other_edges = !changes.roles.is_empty()
            && (has_keys_or_rules || fallen.edges.iter().any(uses) || rules.assertions.iter().any(is_changed_edge));
        let has_other_rules = has_other_edges || changes.triggers.members().iter().any(uses);
        let contexts: Vec<ContextId> = fallen.contexts.iter().copied().filter(|&id| self.base_uses(id)).collect();
        let is_used = |&id: &TraceId| model.is_some_and(|model| model.footprint.has_trace(id));
        let traces: Vec<TraceId> = fallen.traces.iter().copied().filter(is_used).collect();
        if !changes.assertions
            && !has_other_rules
            && contexts.is_empty()
            && traces.is_empty()
            && self.outdated.is_none()
        {
            return Vec::new();
        }
        let is_mendable = optimisations.mending && model.is_some_and(|model| !model.individuals.is_empty());
        let is_small = optimisations.late_mending && model.is_some_and(|model| model.graph.size() < SMALL);
        let is_quicker_anew = is_small && (has_other_rules || !traces.is_empty());
        if !is_mendable || is_quicker_anew || has_keys_or_rules || changes.is_reshaped && has_other_rules {
            return vec![trace];
        }
        if let Some(model) = self.shared.base.take().and_then(|base| base.model) {
            self.outdated = Some(Outdated { model, trace, amendments: Amendments::default() });
        }
        if let Some(Outdated { amendments, .. }) = &mut self.outdated {
            // Nothing would tell of a later removal from a sketch that is gone.
            amendments.has_removed_rules |= changes.has_removed_rules() || fallen.has_sketch && !traces.is_empty();
            amendments.contexts.extend(contexts);
            amendments.traces.extend(traces);
            amendments.add(changes);
        }
        self.workbench.copies_of_base = Default::default();
        self.dependents.take_traces_on(trace).into_vec()
    }

    /// None if the model has to be built anew.
    pub(super) fn mend_base(&mut self, budget: &Budget) -> Result<Option<Base>, Interrupt> {
        let (came_or_went, types) = (std::mem::take(&mut self.came_or_went), self.types.take());
        let Some(Outdated { mut model, trace, amendments }) = self.outdated.take() else { return Ok(None) };
        let has_unique_names =
            || self.shared.rules.assertions.iter().any(|(it, _)| matches!(it, Assertion::UniqueNames));
        if model.graph.size() > model.max_size
            || !model.is_traceable && amendments.has_removals()
            || !came_or_went.is_empty() && has_unique_names()
        {
            return Ok(None);
        }
        let newcomers = self.list_individuals(&mut model.individuals, &came_or_went);
        let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
        prover.notes.footprint = std::mem::take(&mut model.footprint);
        let mut search = prover.search_in(&mut model.graph, true);
        if !search.mend(&model.individuals, &newcomers, &amendments)? {
            return Ok(None);
        }
        model.bare = None;
        model.is_traceable &= !search.has_learnt();
        self.types = types.map(|types| types.after_mending(search.changed_individuals()));
        model.footprint = std::mem::take(&mut prover.notes.footprint);
        Ok(Some(Base { model: Some(model), trace }))
    }

    /// Brings a list from [`Engine::nominals`] up to date, and returns the nominals that may be new.
    fn list_individuals(&mut self, nominals: &mut Vec<Term>, came_or_went: &[Individual]) -> Vec<Term> {
        let rules = &mut self.shared.rules;
        let present: Vec<Individual> =
            came_or_went.iter().copied().filter(|it| self.individuals.contains_key(it)).collect();
        let newcomers = Vec::from(rules.nominals(&present));
        if came_or_went.len() > FEW {
            *nominals = self.nominals();
            return newcomers;
        }
        for &individual in came_or_went {
            let stated = |&nominal: &Term| match rules.terms.nominal(nominal) {
                Some(Nominal::Stated(individual)) => Some(individual),
                _ => None,
            };
            match (nominals.binary_search_by_key(&Some(individual), stated), self.individuals.contains_key(&individual))
            {
                (Ok(at), false) => _ = nominals.remove(at),
                (Err(at), true) => nominals.insert(at, rules.nominals(&[individual])[0]),
                _ => {}
            }
        }
        self.absorb_changes();
        newcomers
    }
}
