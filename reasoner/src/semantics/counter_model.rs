//! Counter-models that have been checked, so that they can be shown.

use std::time::Duration;

use super::frugal::{DirectEdges, grow};
use super::{Focus, ModelChecker, ModelFinder};
use crate::locality::bottom_module;
use crate::{Axiom, AxiomId, Budget, Concept, Interpretation, Interrupt, Literal, Reasoner};

/// The search for another model, where the tableau's is not one, goes this far.
const LARGEST_SEARCHED: usize = 8;
const MOST_AXIOMS_SEARCHED: usize = 2_000;
const SEARCH_TIME: Duration = Duration::from_secs(2);
const SHORTEST_CYCLES: [usize; 2] = [1, 3];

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
    /// The part that bears on the question. None for a model of a concept.
    #[doc(hidden)]
    pub focus: Option<Focus>,
    /// Edges from which the others follow by the role axioms, if the model was grown from what the axioms demand.
    #[doc(hidden)]
    pub direct_edges: Option<DirectEdges>,
}

impl Reasoner {
    /// An interpretation in which the question fails, evaluated against every axiom; none if the question follows.
    /// Where folding the tableau breaks an axiom, tiny interpretations are searched instead. Either only guides the
    /// growth of a model with no more than the axioms demand, unless that takes too long.
    pub fn counter_model(&mut self, question: &Axiom, budget: &Budget) -> Result<Option<CounterModel>, Interrupt> {
        let Some(candidate) = self.refute(question, budget)? else { return Ok(None) };
        let mut model = self.best_model(candidate, question, budget)?;
        if !matches!(question, Axiom::SubConcept(_, sup) if *sup == Concept::BOTTOM) {
            model.focus = self.focus(&model.interpretation, question, budget);
        }
        Ok(Some(model))
    }

    fn best_model(&mut self, candidate: Interpretation, question: &Axiom, budget: &Budget) -> Checked {
        let dropped = self.dropped_axioms();
        let kept = self.ontology().iter().filter(|(id, _)| !dropped.contains(id));
        let axioms: Vec<(AxiomId, &Axiom)> = kept.map(|(id, axiom)| (id, &**axiom)).collect();
        // A model of the module is one of the whole ontology, with every other name empty.
        let relevant = bottom_module(self.ontology(), question, |id, _| !dropped.contains(&id));
        let is_needed = |(id, axiom): &&(AxiomId, &Axiom)| {
            relevant.binary_search(id).is_ok() || matches!(axiom, Axiom::DatatypeDefinition(..))
        };
        let needed: Vec<&Axiom> = axioms.iter().filter(is_needed).map(|(_, axiom)| *axiom).collect();
        let frugal = |guide: &Interpretation| {
            let budget = budget.clone().with_half_the_time();
            let grown = SHORTEST_CYCLES.iter().map_while(|&cycle| grow(guide, &needed, question, cycle, &budget));
            let checked = grown.map_while(|(model, direct)| {
                Some(CounterModel { direct_edges: Some(direct), ..check(model, &axioms, question, &budget).ok()? })
            });
            checked.into_iter().find(|model| model.is_model)
        };
        if let Some(model) = frugal(&candidate) {
            return Ok(model);
        }
        let folded = check(candidate, &axioms, question, budget)?;
        if folded.is_model {
            return Ok(folded);
        }
        let found = search(&needed, question, &folded.interpretation, &budget.clone().with_timeout(SEARCH_TIME));
        budget.check()?;
        let Ok(Some(found)) = found else { return Ok(folded) };
        let found = frugal(&found).map_or_else(|| check(found, &axioms, question, budget), Ok)?;
        Ok(if found.is_model { found } else { folded })
    }
}

type Checked = Result<CounterModel, Interrupt>;

fn check(
    mut interpretation: Interpretation,
    axioms: &[(AxiomId, &Axiom)],
    question: &Axiom,
    budget: &Budget,
) -> Checked {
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
    Ok(CounterModel { interpretation, is_model, broken, unchecked, focus: None, direct_edges: None })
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
