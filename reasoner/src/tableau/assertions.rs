//! The individuals and what is asserted of them, as the roots of a graph.

use super::graph::Graph;
use super::node::Membership;
use super::steps::{Cause, Conclusion, StepId};
use super::{Flow, Outcome, Search, Stop};
use crate::rules::{Assertion, Nominal, Source, Term};
use crate::{Individual, Interrupt};

impl Search<'_, '_> {
    /// Looks for a model of the assertions about the individuals, given as their nominals.
    pub(crate) fn satisfy_assertions(&mut self, individuals: &[Term]) -> Result<Outcome, Interrupt> {
        let loaded = self.load(individuals);
        self.finish(loaded)
    }

    /// Adds the assertions, which must have a model, with what follows from them without a guess. What `model` found to
    /// follow by way of failed guesses is taken over.
    pub(crate) fn prepare_assertions(&mut self, individuals: &[Term], model: &Graph) -> Result<(), Interrupt> {
        let mut prepare = || {
            self.load(individuals)?;
            for &nominal in individuals {
                let (node, identity) = self.individual(nominal)?;
                let known = model.node_of(nominal);
                for (term, _) in
                    known.into_iter().flat_map(|known| model.label(known)).filter(|&(_, is_certain)| is_certain)
                {
                    self.add(node, term, Cause::of(identity))?;
                }
            }
            self.propagate()
        };
        match prepare() {
            Ok(()) => Ok(()),
            Err(Stop::Interrupt(interrupt)) => Err(interrupt),
            Err(Stop::Clash(_)) => unreachable!("what follows from consistent assertions cannot clash"),
        }
    }

    pub(super) fn load(&mut self, individuals: &[Term]) -> Flow {
        individuals.iter().rev().try_for_each(|&nominal| self.individual(nominal).map(drop))?;
        for (assertion, id) in &self.rules.assertions {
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
