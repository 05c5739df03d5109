//! Entailment of every kind of axiom, as the unsatisfiability of its counter-examples.

use super::Engine;
use super::cases::Cases;
use super::prover::Prover;
use crate::rules::Term;
use crate::tableau::{Graph, Outcome};
use crate::{Axiom, Budget, Concept, Individual, Interpretation, Interrupt};

pub(super) struct Question {
    pub(super) cases: Cases,
    /// The individuals that the cases speak of.
    pub(super) nominals: Box<[Term]>,
}

impl Question {
    /// Whether the ontology is inconsistent.
    pub(super) fn consistency() -> Self {
        Self { cases: Cases::any_element(), nominals: Box::default() }
    }

    fn satisfiable_case(&self, prover: &mut Prover<'_>) -> Result<Option<Vec<Term>>, Interrupt> {
        for case in self.cases.iter(&prover.shared.rules.terms) {
            if prover.is_satisfiable(&case, &self.nominals)? {
                return Ok(Some(case));
            }
        }
        Ok(None)
    }
}

impl Engine {
    /// A key, or the top role where the ontology does not use it, needs axioms added first; see `Reasoner::assuming`.
    pub(crate) fn entails(&mut self, axiom: &Axiom, budget: &Budget) -> Result<bool, Interrupt> {
        let Some(question) = self.question_if_consistent(axiom, budget)? else { return Ok(true) };
        Ok(question.satisfiable_case(&mut Prover::new(&self.shared, &mut self.workbench, budget))?.is_none())
    }

    /// The search that builds the whole model takes no shortcuts, so one that does goes first and learns for it.
    pub(crate) fn refute(&mut self, axiom: &Axiom, budget: &Budget) -> Result<Option<Interpretation>, Interrupt> {
        let Some(question) = self.question_if_consistent(axiom, budget)? else { return Ok(None) };
        let (individuals, mut graph) = (self.nominals(), Graph::default());
        let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
        let Some(case) = question.satisfiable_case(&mut prover)? else { return Ok(None) };
        let mut search = prover.search_in(&mut graph, false);
        match search.satisfy_beside(&individuals, &case, &question.nominals)? {
            (Outcome::Satisfiable, node) => search.interpretation(node).map(Some),
            _ => unreachable!("the case has a model with shortcuts, so it has one without"),
        }
    }

    /// The concept's term, and those of the individuals in it.
    pub(crate) fn translate(&mut self, concept: &Concept) -> Result<(Term, Box<[Term]>), Interrupt> {
        let term = self.shared.rules.concept(concept).map_err(|_| Interrupt::Unsupported)?;
        Ok((term, self.shared.rules.nominals(&Axiom::SubConcept(concept.clone(), Concept::TOP).individuals())))
    }

    pub(crate) fn invite(&mut self, guests: &[Individual]) {
        self.shared.rules.guests = self.shared.rules.nominals(guests).into();
    }

    fn question_if_consistent(&mut self, axiom: &Axiom, budget: &Budget) -> Result<Option<Question>, Interrupt> {
        let question = self.question(axiom);
        if self.is_consistent(budget)? { question.map(Some) } else { Ok(None) }
    }

    pub(super) fn question(&mut self, axiom: &Axiom) -> Result<Question, Interrupt> {
        if axiom.is_rule() {
            return Err(Interrupt::Unsupported);
        }
        let rules = &mut self.shared.rules;
        let cases = if *axiom == Axiom::UniqueNames {
            let named = self.individuals.keys().filter(|individual| !individual.is_anonymous());
            Cases::of(&Axiom::DifferentIndividuals(named.copied().collect()), rules)
        } else {
            Cases::of(axiom, rules)
        };
        let cases = cases.map_err(|_| Interrupt::Unsupported)?;
        let nominals = rules.nominals(&axiom.individuals());
        // A negated name has no rules. Defining it would only make the classification treat the name with more care.
        let terms = &rules.terms;
        let needs_rules: Vec<Term> =
            cases.terms().flat_map(|term| terms.conjuncts(term)).filter(|&term| !terms.is_name(!term)).collect();
        self.define(&needs_rules);
        Ok(Question { cases, nominals })
    }
}
