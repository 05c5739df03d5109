//! Consistency, and the model of the assertions that other tests build on.

use super::Engine;
use super::prover::Prover;
use crate::rules::Term;
use crate::saturation::Verdict;
use crate::tableau::{Graph, Outcome};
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
}

impl Engine {
    pub(crate) fn is_consistent(&mut self, budget: &Budget) -> Result<bool, Interrupt> {
        if self.shared.rules.is_oversized {
            return Err(Interrupt::Memory);
        }
        while self.shared.base.is_none() {
            budget.check()?;
            match self.build_base(budget) {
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

    fn build_base(&mut self, budget: &Budget) -> Result<Base, Interrupt> {
        let individuals = self.nominals();
        let (mut prover, mut graph) = (Prover::new(&self.shared, &mut self.workbench, budget), Graph::default());
        let is_consistent = if individuals.is_empty() && !self.shared.rules.has_nominals {
            prover.is_satisfiable(&[], &[])?
        } else {
            let mut search = prover.search_in(&mut graph, true);
            // A domain is never empty.
            let outcome = if individuals.is_empty() {
                search.satisfy(&[], &[])?.0
            } else {
                search.satisfy_assertions(&individuals)?
            };
            if outcome == Outcome::Satisfiable {
                search.keep_witnesses(None);
            }
            outcome == Outcome::Satisfiable
        };
        Ok(Base {
            model: is_consistent.then_some(Model { graph, individuals }),
            trace: prover.finish_trace(Owner::Base),
        })
    }
}
