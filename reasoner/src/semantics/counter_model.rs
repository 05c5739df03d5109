//! Counter-models that have been checked, so that they can be shown.

use std::time::Duration;

use super::{ModelChecker, ModelFinder};
use crate::locality::bottom_module;
use crate::{Axiom, AxiomId, Budget, Concept, Interpretation, Interrupt, Literal, Reasoner};

/// The search for another model, where the tableau's is not one, goes this far.
const LARGEST_SEARCHED: usize = 8;
const MOST_AXIOMS_SEARCHED: usize = 2_000;
const SEARCH_TIME: Duration = Duration::from_secs(2);

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CounterModel {
    pub interpretation: Interpretation,
    /// Whether it was seen to satisfy the axioms and not the question. If not, no finite model was found, and this
    /// is only the start of one, with loops where it goes on.
    pub is_model: bool,
    /// The axioms that fail in it as it stands.
    pub broken: Vec<AxiomId>,
    /// The axioms that could not be evaluated, for want of a datatype's meaning.
    pub unchecked: Vec<AxiomId>,
}

impl Reasoner {
    /// An interpretation in which the question fails, evaluated against every axiom; none if the question follows.
    /// Where folding the tableau breaks an axiom, tiny interpretations are searched instead.
    pub fn counter_model(&mut self, question: &Axiom, budget: &Budget) -> Result<Option<CounterModel>, Interrupt> {
        let Some(candidate) = self.refute(question, budget)? else { return Ok(None) };
        let dropped = self.dropped_axioms();
        let kept = self.ontology().iter().filter(|(id, _)| !dropped.contains(id));
        let axioms: Vec<(AxiomId, &Axiom)> = kept.map(|(id, axiom)| (id, &**axiom)).collect();
        let folded = check(candidate, &axioms, question, budget)?;
        if folded.is_model {
            return Ok(Some(folded));
        }
        // A model of the module is one of the whole ontology, with every other name empty.
        let relevant = bottom_module(self.ontology(), question, |id, _| !dropped.contains(&id));
        let is_needed = |(id, axiom): &&(AxiomId, &Axiom)| {
            relevant.binary_search(id).is_ok() || matches!(axiom, Axiom::DatatypeDefinition(..))
        };
        let needed: Vec<&Axiom> = axioms.iter().filter(is_needed).map(|(_, axiom)| *axiom).collect();
        let found = search(&needed, question, &folded.interpretation, &budget.clone().with_timeout(SEARCH_TIME));
        budget.check()?;
        let found = found.ok().flatten().map(|found| check(found, &axioms, question, budget)).transpose()?;
        Ok(Some(found.filter(|found| found.is_model).unwrap_or(folded)))
    }
}

fn check(
    mut interpretation: Interpretation,
    axioms: &[(AxiomId, &Axiom)],
    question: &Axiom,
    budget: &Budget,
) -> Result<CounterModel, Interrupt> {
    let checker = ModelChecker::new(&interpretation, axioms.iter().map(|(_, axiom)| *axiom));
    let (mut broken, mut unchecked) = (Vec::new(), Vec::new());
    for &(id, axiom) in axioms {
        budget.check()?;
        match checker.holds(axiom) {
            Some(true) => {}
            Some(false) => broken.push(id),
            None => unchecked.push(id),
        }
    }
    if let Axiom::SubConcept(sub, sup) = question {
        let counter_example = Concept::and([sub.clone(), sup.clone().negated()]);
        let mut elements = [interpretation.witness].into_iter().chain(0..interpretation.elements.len());
        let witness = elements.find(|&element| checker.is_instance(element, &counter_example) == Some(true));
        interpretation.witness = witness.unwrap_or(interpretation.witness);
    }
    let is_model = broken.is_empty() && checker.holds(question) != Some(true);
    Ok(CounterModel { interpretation, is_model, broken, unchecked })
}

/// Attributes take their values from among those of the `folded` tableau.
fn search(
    axioms: &[&Axiom],
    question: &Axiom,
    folded: &Interpretation,
    budget: &Budget,
) -> Result<Option<Interpretation>, Interrupt> {
    if axioms.len() > MOST_AXIOMS_SEARCHED {
        return Ok(None);
    }
    let values = folded.elements.iter().flat_map(|element| &element.values);
    let values: Vec<Literal> = values.map(|(_, value)| value.clone()).collect();
    for size in 1..=LARGEST_SEARCHED {
        if let Some(model) = ModelFinder::new(axioms, size, &values, budget)?.refute(question, budget)? {
            return Ok(Some(model));
        }
    }
    Ok(None)
}
