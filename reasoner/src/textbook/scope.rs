//! The part of an ontology that a question depends on, so that a method need not handle all the rest.

use crate::locality::{Locality, Module};
use crate::{Axiom, AxiomId, Budget, Concept, Interrupt, Ontology, Reasoner, vocabulary};

/// Axioms from which the question follows exactly when it follows from the ontology: its ⊥-locality module.
///
/// Assertions are left aside where they cannot matter, which is when the question names no individual, the ontology
/// is consistent, and nothing ties the elements of a model together as a nominal or the top role does.
pub fn relevant_axioms(reasoner: &mut Reasoner, question: &Axiom, budget: &Budget) -> Result<Vec<AxiomId>, Interrupt> {
    let dropped = reasoner.dropped_axioms();
    let whole = module(reasoner.ontology(), question, |id, _| !dropped.contains(&id));
    let axioms = || whole.iter().filter_map(|&id| reasoner.ontology().get(id).map(|axiom| &**axiom));
    let is_all_needed = !axioms().any(Axiom::is_assertion)
        || question.is_assertion()
        || axioms().chain([question]).any(ties_elements)
        || !reasoner.is_consistent(budget).decided()?;
    if is_all_needed {
        return Ok(whole);
    }
    Ok(module(reasoner.ontology(), question, |id, axiom| !dropped.contains(&id) && !axiom.is_assertion()))
}

pub(crate) fn module(ontology: &Ontology, question: &Axiom, admits: impl Fn(AxiomId, &Axiom) -> bool) -> Vec<AxiomId> {
    let mut seeds = Vec::new();
    question.for_each_entity(&mut |entity| seeds.push(entity));
    let id = |number: usize| AxiomId(number as u32);
    let admits = |number| ontology.get(id(number)).is_some_and(|axiom| admits(id(number), axiom));
    let mut members: Vec<AxiomId> = Module::new(ontology, Locality::Bottom, seeds, admits).map(id).collect();
    members.sort();
    members
}

fn ties_elements(axiom: &Axiom) -> bool {
    let mut concepts = axiom.concepts().into_iter().flat_map(Concept::subconcepts);
    concepts.any(|concept| matches!(concept, Concept::OneOf(_) | Concept::HasValue(..)))
        || axiom.roles().iter().any(|role| role.name == vocabulary::TOP_ROLE)
}
