//! Data restrictions. As for any concrete domain, the tableau only asks whether those of one node can hold together.

use super::Tableau;
use super::branch::{Claim, Term};
use crate::textbook::{Inference, Node, Rule};
use crate::{Axiom, Bound, Concept, Interrupt, Name, Role};

impl Tableau<'_> {
    /// Does nothing for a concept of another kind.
    pub(super) fn apply_to_values(&mut self, node: Node, concept: &Concept, step: usize) -> Result<(), Interrupt> {
        if !is_about_values(concept) {
            return Ok(());
        }
        if let Some(attribute) = demanded_attribute(concept) {
            self.apply_domains(node, Role::named(attribute), step);
        }
        let label = self.branch.label(node).map(|(term, _)| term);
        let mut terms: Vec<Term> = label.filter(|&term| is_about_values(&self.terms.get(term).0)).collect();
        let demands_any = terms.iter().any(|&term| demanded_attribute(&self.terms.get(term).0).is_some());
        if self.clash.is_some() || !demands_any || !self.conflict_of_values(&terms)? {
            return Ok(());
        }
        for at in (0..terms.len()).rev() {
            let term = terms.remove(at);
            if !self.conflict_of_values(&terms)? {
                terms.insert(at, term);
            }
        }
        let emptiness = self.emptiness(&terms);
        let needed = self.data.as_mut().map(|data| data.justify(&emptiness, self.budget)).transpose()?.flatten();
        let axiom = needed.into_iter().flatten().find_map(|position| self.problem.data_axioms.get(position.index()));
        let rule = axiom.map_or(Rule::Clash.into(), |(axiom, _)| Inference::Forbidden(*axiom));
        self.close(rule, terms.into_iter().map(|term| Claim::Member(node, term)).collect());
        Ok(())
    }

    fn conflict_of_values(&mut self, terms: &[Term]) -> Result<bool, Interrupt> {
        const EFFORT: usize = 1_000;
        self.branch.spend(EFFORT);
        let (emptiness, axioms) = (self.emptiness(terms), self.problem.data_axioms.iter());
        let data = self.data.get_or_insert_with(|| axioms.map(|(_, axiom)| axiom.clone()).collect());
        data.entails(&emptiness, self.budget).decided()
    }

    fn emptiness(&self, terms: &[Term]) -> Axiom {
        Axiom::SubConcept(Concept::and(terms.iter().map(|&term| (*self.terms.get(term).0).clone())), Concept::BOTTOM)
    }
}

fn is_about_values(concept: &Concept) -> bool {
    concept.data_range().is_some() || matches!(concept, Concept::DataHasValue(..))
}

fn demanded_attribute(concept: &Concept) -> Option<Name> {
    match concept {
        Concept::DataExists(name, _) | Concept::DataHasValue(name, _) => Some(*name),
        Concept::DataCount(Bound::AtLeast | Bound::Exactly, 1.., name, _) => Some(*name),
        _ => None,
    }
}
