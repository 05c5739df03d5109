//! Orders a justification so that it reads as an argument: it starts at the goal's subject, and follows each line of
//! thought to its end before taking up the next.

use rustc_hash::FxHashSet;

use super::excerpt::Excerpt;
use crate::locality::{AxiomIndex, Locality};
use crate::{Axiom, AxiomId, Entity, Kind, Order};

pub(super) fn in_argument_order(goal: &Axiom, axioms: &Excerpt) -> Vec<AxiomId> {
    let mut argument = Argument { axioms, introduced: FxHashSet::default(), waiting: Vec::new() };
    argument.introduce(subject(goal));
    // Where nothing leads on, a new line starts: at an assertion if possible, and otherwise at an axiom that needs no name.
    let mut openings: Vec<usize> = axioms.numbers().collect();
    openings.order_by_key(|&number| {
        (!axioms.axiom(number).is_about_individuals(), !argument.applies(number), axioms[number].0)
    });
    let mut openings = openings.into_iter();
    let (mut order, mut is_placed) = (Vec::new(), vec![false; axioms.len()]);
    while let Some(number) = argument.next_applicable().or_else(|| openings.next()) {
        if !std::mem::replace(&mut is_placed[number], true) {
            order.push(axioms[number].0);
            argument.introduce(axioms.axiom(number).entities());
        }
    }
    order
}

fn subject(goal: &Axiom) -> Vec<Entity> {
    let mut entities = Vec::new();
    match goal {
        Axiom::SubConcept(sub, _) => sub.for_each_entity(&mut |entity| entities.push(entity)),
        Axiom::SubRole(..) | Axiom::SubAttribute(..) => entities.extend(goal.entities().first()),
        _ if goal.is_about_individuals() => {
            entities.extend(goal.entities().iter().find(|entity| entity.kind == Kind::Individual))
        }
        _ => entities = goal.entities(),
    }
    entities
}

struct Argument<'a> {
    axioms: &'a Excerpt,
    introduced: FxHashSet<Entity>,
    /// The axioms on the names introduced last are on top.
    waiting: Vec<usize>,
}

impl Argument<'_> {
    fn introduce(&mut self, mut entities: Vec<Entity>) {
        entities.retain(|&entity| !crate::vocabulary::is_built_in(entity.name) && self.introduced.insert(entity));
        let (start, mut seen) = (self.waiting.len(), FxHashSet::default());
        for entity in entities {
            let first = self.waiting.len();
            self.waiting.extend(self.axioms.numbers_mentioning(entity.name).filter(|&number| seen.insert(number)));
            self.waiting[first..].order_by_key(|&number| self.axioms[number].0);
        }
        self.waiting[start..].reverse();
    }

    fn applies(&self, number: usize) -> bool {
        !Locality::Bottom.holds(self.axioms.axiom(number), |entity| self.introduced.contains(&entity))
    }

    fn next_applicable(&mut self) -> Option<usize> {
        loop {
            let number = self.waiting.pop()?;
            if self.applies(number) {
                return Some(number);
            }
        }
    }
}
