//! The part of a counter-model that bears on the question, and the reasons why the question fails there.
//!
//! The right side of the question is taken apart at the element that breaks it, through what the ontology says of each
//! name, down to an element or value that is there and should not be, or that is missing.

mod specific;
mod walk;

use super::DataRanges;
use super::breach::Breach;
use super::structure::Structure;
use crate::{
    Axiom, AxiomId, Budget, Concept, DataRange, Element, Interpretation, Literal, Name, Reasoner, Role, vocabulary,
};

const FUEL: usize = 10_000_000;
const NAMES_OF_AN_INDIVIDUAL: usize = 2;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Focus {
    /// The first is where the question fails.
    pub elements: Vec<Excerpt>,
    /// The first element is in the one and not in the other. None for a question about roles.
    pub sides: Option<(Concept, Concept)>,
    pub reasons: Vec<Ground>,
}

/// Some of what holds of one element.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    /// Its place in the interpretation. Successors, and the elements in reasons, go by their places there too.
    pub index: usize,
    pub facts: Element,
    /// Names that it would need, and is not in.
    pub lacks: Vec<Name>,
    /// Roles that matter, on which it has more successors than are listed.
    pub cut: Vec<Name>,
    /// Whether a reason ends here.
    pub is_culprit: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ground {
    pub element: usize,
    pub cause: Cause,
    /// Why that is so, in turn.
    pub parts: Vec<Ground>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// By this axiom the name needs these concepts, which the element is not in.
    Needs { name: Name, missing: Vec<Concept>, axiom: AxiomId, is_definition: bool },
    /// The element fails nothing that is stated of the name, if anything is, and is still not in it.
    Unforced { name: Name, is_described: bool },
    /// It has `found` neighbours in the filler, of `all` on the role, and needs more.
    TooFew { role: Role, filler: Concept, needed: u32, found: usize, all: usize },
    /// It has `found` neighbours in the filler, and may have fewer. `shown` are the first of them.
    TooMany { role: Role, filler: Concept, allowed: u32, found: usize, shown: Vec<usize> },
    /// As the two above, for values. `bound` is how many it needs, or may have.
    Values { attribute: Name, range: DataRange, bound: u32, found: Vec<Literal> },
    /// It has this edge, and should not; or the reverse.
    Edge { role: Role, to: usize, is_there: bool },
    /// It is in this name or nominal, and should not be; or the reverse.
    Member { concept: Concept, is_there: bool },
}

impl Reasoner {
    /// None for a question that is not taken apart, or if that takes too long.
    pub(super) fn focus(&mut self, model: &Interpretation, question: &Axiom, budget: &Budget) -> Option<Focus> {
        let dropped = self.dropped_axioms();
        let ranges = DataRanges::defined_by(self.ontology().iter().map(|(_, axiom)| &**axiom));
        let structure = Structure::new(model, &ranges, FUEL);
        let breach = Breach::find(&structure, model.witness, question)?;
        let mut focus = walk::walk(&structure, self.ontology(), &dropped, breach);
        let is_about_subject =
            focus.sides.as_ref().is_some_and(|(sub, _)| sub.as_name().is_some_and(|it| it != vocabulary::THING));
        for (at, excerpt) in focus.elements.iter_mut().enumerate() {
            let element = &model.elements[excerpt.index];
            excerpt.facts.individuals.clone_from(&element.individuals);
            // The subject of the question is known by its name. Any other element needs one to be told from the rest.
            if at > 0 || !is_about_subject {
                let most = if element.individuals.is_empty() { 1 } else { NAMES_OF_AN_INDIVIDUAL };
                excerpt.facts.concepts.extend(self.most_specific(&element.concepts, budget).into_iter().take(most));
            }
        }
        structure.step().then_some(focus)
    }
}
