//! Consistency, and the model of the assertions that other tests build on.

use super::prover::Prover;
use super::{Engine, TOLERATED_GARBAGE};
use crate::rules::Term;
use crate::saturation::Verdict;
use crate::tableau::{Checkpoint, Graph, Outcome};
use crate::traces::{Footprint, Owner, TraceId};
use crate::{Budget, Individual, Interrupt};

pub(super) struct Base {
    /// None if the ontology is inconsistent.
    pub(super) model: Option<Model>,
    pub(super) trace: TraceId,
}

pub(super) struct Model {
    pub(super) graph: Graph,
    /// Where the graph had only the individuals and no guess, unless it has been mended since.
    pub(super) bare: Option<Checkpoint>,
    /// The nominals of all individuals.
    pub(super) individuals: Vec<Term>,
    /// What a model with individuals rests on. Its trace is empty, so that an edit can have it mended and not discarded.
    pub(super) footprint: Footprint,
    /// Whether each step lists all the assertions that it rests on.
    pub(super) is_traceable: bool,
    /// Mending leaves dead nodes behind. Past this size the model is built anew.
    pub(super) max_size: usize,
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
            // What waits out an inconsistency is not read meanwhile.
            if self.shared.base.as_ref().is_some_and(|base| base.model.is_some()) {
                self.review_outlines();
            }
        }
        let is_consistent = self.shared.base.as_ref().is_some_and(|base| base.model.is_some());
        // All results that stand now hold, and less can only follow from less.
        self.classes.keeps_bounds |= is_consistent && self.shared.optimisations.upper_bounds;
        Ok(is_consistent)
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

    fn build_base(&mut self, budget: &Budget) -> Result<Base, Interrupt> {
        let individuals = self.nominals();
        let (mut prover, mut graph) = (Prover::new(&self.shared, &mut self.workbench, budget), Graph::default());
        let (mut is_traceable, mut bare) = (true, None);
        let is_consistent = if individuals.is_empty() && !self.shared.rules.has_nominals {
            prover.is_satisfiable(&[], &[])?
        } else {
            let mut search = prover.search_in(&mut graph, true);
            // A domain is never empty.
            let outcome = if individuals.is_empty() {
                search.satisfy(&[], &[])?.0
            } else {
                let (outcome, checkpoint) = search.satisfy_assertions(&individuals).inspect_err(|_| {
                    let (graph, terms) = (&*search.graph, &self.shared.rules.terms);
                    for (nominal, node) in individuals.iter().filter_map(|&term| Some((term, graph.node_of(term)?))) {
                        let names = graph.label(node).filter(|&(term, is_certain)| is_certain && terms.is_name(term));
                        self.facts_without_model.extend(names.map(|(name, _)| (nominal, name)));
                    }
                    self.facts_without_model.sort_unstable();
                    self.facts_without_model.dedup();
                })?;
                bare = self.shared.optimisations.rewinding.then_some(checkpoint);
                outcome
            };
            if outcome == Outcome::Satisfiable {
                search.keep_witnesses(None);
            }
            is_traceable = !search.has_learnt();
            outcome == Outcome::Satisfiable
        };
        let max_size = 2 * graph.size() + TOLERATED_GARBAGE;
        let is_mendable = is_consistent && !individuals.is_empty();
        let footprint = if is_mendable { std::mem::take(&mut prover.notes.footprint) } else { Footprint::default() };
        Ok(Base {
            model: is_consistent.then_some(Model { graph, bare, individuals, footprint, is_traceable, max_size }),
            trace: prover.finish_trace(Owner::Base),
        })
    }
}
