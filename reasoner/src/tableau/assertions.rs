//! The individuals and what is asserted of them, as the roots of a graph.

use super::graph::{Checkpoint, Graph};
use super::node::Membership;
use super::steps::{Cause, Conclusion, StepId};
use super::{Flow, Outcome, Search, Stop};
use crate::rules::{Assertion, Nominal, Source, Term};
use crate::{AxiomId, Individual, Interrupt};

impl Search<'_, '_> {
    /// Looks for a model of the assertions about the individuals, given as their nominals. The checkpoint is where the
    /// graph had no other nodes and no guess.
    pub(crate) fn satisfy_assertions(&mut self, individuals: &[Term]) -> Result<(Outcome, Checkpoint), Interrupt> {
        let loaded = self.load(individuals).and_then(|()| self.saturate_individuals());
        let bare = self.graph.checkpoint();
        Ok((self.finish(loaded)?, bare))
    }

    /// Derives what EL implies for each individual before anything is guessed. So it is certain, and is known even if the
    /// search never ends.
    fn saturate_individuals(&mut self) -> Flow {
        self.propagate()?;
        let mut demands_seen = Vec::new();
        loop {
            let steps = self.graph.steps.len();
            demands_seen.resize(self.graph.len(), 0);
            for node in self.graph.nodes_from(0).collect::<Vec<_>>() {
                while let Some(&demand) = self.graph[node].demands.get(demands_seen[node.index()]) {
                    demands_seen[node.index()] += 1;
                    if self.graph[node].is_alive() && !self.rules.roles.is_data(demand.restriction.role) {
                        self.tick()?;
                        self.consult_ranged_filler(node, demand)?;
                        self.propagate()?;
                    }
                }
            }
            if self.graph.steps.len() == steps {
                return Ok(());
            }
        }
    }

    /// Adds a type that is known to follow.
    pub(crate) fn add_type(&mut self, nominal: Term, term: Term) -> Result<(), Interrupt> {
        let added = self.individual(nominal).and_then(|(node, identity)| self.add(node, term, Cause::of(identity)));
        expect_no_clash(added.and_then(|()| self.propagate()))
    }

    /// Adds the assertions, which must have a model, unless the graph has them. What `model` found to follow is taken over,
    /// even if that took failed guesses.
    pub(crate) fn prepare_assertions(&mut self, individuals: &[Term], model: &Graph) -> Result<(), Interrupt> {
        let mut prepare = || {
            let shared = self.graph.steps.len();
            if self.graph.len() == 0 {
                self.load(individuals)?;
            }
            for &nominal in individuals {
                let (node, identity) = self.individual(nominal)?;
                for term in model.node_of(nominal).into_iter().flat_map(|known| model.certain_since(known, shared)) {
                    self.add(node, term, Cause::of(identity))?;
                }
            }
            self.propagate()
        };
        expect_no_clash(prepare())
    }

    pub(super) fn load(&mut self, individuals: &[Term]) -> Flow {
        individuals.iter().rev().try_for_each(|&nominal| self.individual(nominal).map(drop))?;
        self.load_some(individuals, |_, _| true)
    }

    pub(super) fn load_some(&mut self, individuals: &[Term], is_due: impl Fn(&Assertion, AxiomId) -> bool) -> Flow {
        for (assertion, id) in self.rules.assertions.iter().filter(|(assertion, id)| is_due(assertion, *id)) {
            self.tick()?;
            let source = Source::from(*id);
            match assertion {
                Assertion::Concept { subject, concept } => {
                    let (node, identity) = self.individual(*subject)?;
                    self.add(node, *concept, Cause::of(identity).by(source))?;
                }
                Assertion::Role { subject, role, object } => {
                    let ((from, first), (to, second)) = (self.individual(*subject)?, self.individual(*object)?);
                    self.connect(from, *role, to, Cause::both(first, second).by(source))?;
                }
                Assertion::Different(nominals) => self.keep_apart(nominals, source)?,
                Assertion::UniqueNames => {
                    let named: Vec<Term> = individuals.iter().copied().filter(|&term| self.is_named(term)).collect();
                    self.keep_apart(&named, source)?;
                }
            }
        }
        Ok(())
    }

    fn keep_apart(&mut self, nominals: &[Term], source: Source) -> Flow {
        let group = self.graph.steps.infer(Conclusion::Other, Cause::of(StepId::GIVEN).by(source));
        for &nominal in nominals {
            let (node, identity) = self.individual(nominal)?;
            if self.graph[node].groups.last().is_some_and(|membership| membership.group == group) {
                return self.clash([group]);
            }
            let step = self.graph.steps.all([group, identity]);
            self.graph.node_mut(node).groups.push(Membership { group, step });
        }
        Ok(())
    }

    pub(super) fn is_named(&self, term: Term) -> bool {
        matches!(self.rules.terms.nominal(term), Some(Nominal::Stated(Individual::Named(_))))
    }
}

fn expect_no_clash(flow: Flow) -> Result<(), Interrupt> {
    flow.map_err(|stop| match stop {
        Stop::Interrupt(interrupt) => interrupt,
        Stop::Clash(_) => unreachable!("what follows from consistent assertions cannot clash"),
    })
}
