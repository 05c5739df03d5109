//! The part of an ontology that a question depends on, so that a method need not handle all the rest.

use crate::locality::bottom_module;
use crate::{Axiom, AxiomId, Budget, Concept, Interrupt, Reasoner, vocabulary};

/// Axioms from which the question follows exactly when it follows from the ontology: its ⊥-locality module.
///
/// Assertions are left aside where they cannot matter, which is when the question names no individual, the ontology
/// is consistent, and nothing ties the elements of a model together as a nominal or the top role does.
pub fn relevant_axioms(reasoner: &mut Reasoner, question: &Axiom, budget: &Budget) -> Result<Vec<AxiomId>, Interrupt> {
    let dropped = reasoner.dropped_axioms();
    let whole = bottom_module(reasoner.ontology(), question, |id, _| !dropped.contains(&id));
    let axioms = || whole.iter().filter_map(|&id| reasoner.ontology().get(id).map(|axiom| &**axiom));
    let is_all_needed = !axioms().any(Axiom::is_assertion)
        || question.is_assertion()
        || axioms().chain([question]).any(ties_elements)
        || !reasoner.is_consistent(budget).decided()?;
    if is_all_needed {
        return Ok(whole);
    }
    Ok(bottom_module(reasoner.ontology(), question, |id, axiom| !dropped.contains(&id) && !axiom.is_assertion()))
}

fn ties_elements(axiom: &Axiom) -> bool {
    let mut concepts = axiom.concepts().into_iter().flat_map(Concept::subconcepts);
    concepts.any(|concept| matches!(concept, Concept::OneOf(_) | Concept::HasValue(..)))
        || axiom.roles().iter().any(|role| role.name == vocabulary::TOP_ROLE)
}
