//! The certain and the possible facts about individuals, read off their model.

use super::Engine;
use super::prover::Prover;
use crate::datatypes::Value;
use crate::rules::{Nominal, Rules, Shape, Term};
use crate::tableau::Graph;
use crate::{Budget, Individual, Interrupt, Literal, Name, Role};

/// Each with whether it is certain. What is not listed does not follow.
pub(crate) type Candidates<T> = Result<Vec<(T, bool)>, Interrupt>;

impl Engine {
    /// In a fixed order, the named ones first.
    pub(crate) fn individuals(&self) -> Vec<Individual> {
        let mut individuals: Vec<Individual> = self.individuals.keys().copied().collect();
        individuals.sort_unstable();
        individuals
    }

    pub(crate) fn has_individual(&self, individual: Individual) -> bool {
        self.individuals.contains_key(&individual)
    }

    /// None if the ontology is inconsistent or lacks the individual.
    fn read<T>(
        &mut self,
        individual: Individual,
        budget: &Budget,
        read: impl FnOnce(&Graph, Term, &Rules) -> T,
    ) -> Result<Option<T>, Interrupt> {
        self.is_consistent(budget)?;
        let (rules, base) = (&self.shared.rules, self.shared.base.as_ref());
        let nominal = rules.terms.find(&Shape::Nominal(Nominal::Stated(individual)));
        let model = base.and_then(|base| base.model.as_ref()).zip(nominal);
        Ok(model.map(|(model, nominal)| read(&model.graph, nominal, rules)))
    }

    /// None if it does not follow, and otherwise whether it is certain.
    pub(crate) fn membership(
        &mut self,
        individual: Individual,
        concept: Name,
        budget: &Budget,
    ) -> Result<Option<bool>, Interrupt> {
        let term = self.shared.rules.named(concept);
        Ok(self.read(individual, budget, |graph, nominal, _| graph.membership(nominal, term))?.flatten())
    }

    pub(crate) fn possible_types(&mut self, individual: Individual, budget: &Budget) -> Candidates<Name> {
        let types = self.read(individual, budget, |graph, nominal, rules| {
            let name = |(term, is_certain): (Term, bool)| match *rules.terms.shape(term) {
                Shape::Named(name) if !term.is_negated() => Some((name, is_certain)),
                _ => None,
            };
            graph.node_of(nominal).into_iter().flat_map(|node| graph.label(node)).filter_map(name).collect()
        });
        Ok(types?.unwrap_or_default())
    }

    pub(crate) fn possible_equals(&mut self, individual: Individual, budget: &Budget) -> Candidates<Individual> {
        Ok(self.read(individual, budget, Graph::equals)?.unwrap_or_default())
    }

    /// Where chains imply the role, the individual gets `∀role.X` for a new `X`, which then marks its successors.
    pub(crate) fn possible_successors(
        &mut self,
        individual: Individual,
        role: Role,
        budget: &Budget,
    ) -> Candidates<Individual> {
        let rules = &mut self.shared.rules;
        let role = rules.roles.role(role);
        if rules.roles.is_simple(role) {
            let read = |graph: &Graph, nominal, rules: &Rules| graph.successors(nominal, role, rules);
            return Ok(self.read(individual, budget, read)?.unwrap_or_default());
        }
        let (nominal, mark) = (rules.individual(individual), rules.fresh_concept());
        let marking = rules.terms.for_all(role, mark);
        self.define(&[marking]);
        if !self.is_consistent(budget)? {
            return Ok(Vec::new());
        }
        let read = |graph: &Graph, question| graph.gainers(question, mark, &self.shared.rules);
        let found =
            Prover::new(&self.shared, &mut self.workbench, budget).find_model(&[nominal, marking], &[nominal], read);
        Ok(found?.unwrap_or_default())
    }

    pub(crate) fn possible_values(
        &mut self,
        individual: Individual,
        attribute: Name,
        budget: &Budget,
    ) -> Candidates<Result<Value, Literal>> {
        let attribute = self.shared.rules.attribute(attribute).map_err(|_| Interrupt::Unsupported)?;
        let values = self.read(individual, budget, |graph, nominal, rules| {
            let literal =
                |term| rules.data.opaque_literal(&rules.terms, term).expect("the term was read as one").clone();
            graph.values(nominal, attribute, rules).into_iter().map(|(it, is)| (it.map_err(literal), is)).collect()
        });
        Ok(values?.unwrap_or_default())
    }
}
