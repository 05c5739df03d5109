//! A model that holds only what some axiom demands, grown under the guidance of any other model.
//!
//! It is a chase that never has to search. Each element has an *image* in the guide, and each fact about it holds of its
//! image there. Where an axiom fails, the guide meets it in some way, and that way is copied. An existential gets a new
//! element, even where the guide uses one element for many; two are merged only for a bound or a nominal. A choice is
//! made only when nothing forced is left to do. So where the axioms leave no choice, the guide leaves no trace, but for
//! the cycles that keep the model finite.

mod demands;
mod facts;

use demands::{Demands, can_be_made_true};
use rustc_hash::{FxHashMap, FxHashSet};

use super::DataRanges;
use super::breach::Breach;
use super::structure::{Structure, data_count};
use crate::textbook::nnf;
use crate::{Axiom, Bound, Budget, Concept, Interpretation, Name, Order, Role, vocabulary};

/// The steps of evaluation that each of the guide and the model may take.
const FUEL: usize = 30_000_000;
const MOST_ELEMENTS: usize = 2_000;
/// After this many unnamed elements, those far from the question are shared.
const MOST_UNSHARED: usize = 80;

/// The edges that were demanded as they are. The others follow from them by the role axioms.
pub(super) type DirectEdges = FxHashSet<(usize, Name, usize)>;

/// How much may be done to meet a demand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Licence {
    /// Forced facts about the elements that there are.
    Facts,
    Elements,
    /// Several elements at once, where those of the existentials are too few.
    Crowds,
    Choices,
}

/// What an element was made for: a role, a filler, its image, and its depth modulo the shortest cycle.
type Purpose<'a> = (Role, &'a Concept, usize, usize);

#[derive(Default)]
struct Origin<'a> {
    image: usize,
    parent: Option<usize>,
    depth: usize,
    purpose: Option<Purpose<'a>>,
    /// What it must be in, whatever the axioms say.
    duties: Vec<&'a Concept>,
    merged_into: Option<usize>,
}

struct Chase<'a> {
    demands: &'a Demands,
    guide: &'a Structure<'a>,
    model: Structure<'a>,
    origins: Vec<Origin<'a>>,
    shared: FxHashMap<Purpose<'a>, usize>,
    direct: DirectEdges,
    shortest_cycle: usize,
    unnamed: usize,
    /// Counts the facts, elements and merges.
    changes: usize,
}

/// A candidate, which is a counter-model if the guide is one. With a `shortest_cycle` of three it also avoids the loops
/// that irreflexive and asymmetric roles forbid. None if it takes too long or grows too large.
pub(super) fn grow(
    guide: &Interpretation,
    axioms: &[&Axiom],
    question: &Axiom,
    shortest_cycle: usize,
    budget: &Budget,
) -> Option<(Interpretation, DirectEdges)> {
    if guide.elements.iter().filter(|element| !element.individuals.is_empty()).count() > MOST_ELEMENTS {
        return None;
    }
    let (ranges, demands) = (DataRanges::defined_by(axioms.iter().copied()), Demands::new(axioms, question));
    let structure = Structure::new(guide, &ranges, FUEL);
    let breach = Breach::find(&structure, guide.witness, question)?;
    let (given, denied) = match &breach {
        Breach::Element { sub, sup, .. } => (nnf(sub), nnf(&sup.clone().negated())),
        Breach::Path { .. } => (Concept::TOP, Concept::TOP),
    };
    let mut chase = Chase {
        demands: &demands,
        guide: &structure,
        model: Structure::new(&Interpretation::default(), &ranges, FUEL),
        origins: Vec::new(),
        shared: FxHashMap::default(),
        direct: DirectEdges::default(),
        shortest_cycle,
        unnamed: 0,
        changes: 0,
    };
    let witness = chase.seed(&breach);
    chase.origins[witness].duties.push(&given);
    chase.run(witness, &denied, budget)?;
    Some(chase.finish(witness))
}

impl<'a> Chase<'a> {
    /// The negated goal gets elements of its own only if those that the axioms demand do not meet it.
    fn run(&mut self, witness: usize, denied: &'a Concept, budget: &Budget) -> Option<()> {
        let mut licence = Licence::Facts;
        loop {
            let (before, mut element) = (self.changes, 0);
            self.meet(
                self.survivor(witness),
                denied,
                if licence == Licence::Choices { licence } else { Licence::Facts },
            );
            if self.changes > before {
                licence = Licence::Facts;
            }
            while element < self.origins.len() {
                self.serve(element, licence);
                element += 1;
                (budget.check().is_ok() && self.is_affordable()).then_some(())?;
            }
            licence = match licence {
                _ if self.changes > before => Licence::Facts,
                Licence::Facts => Licence::Elements,
                Licence::Elements => Licence::Crowds,
                Licence::Crowds => Licence::Choices,
                Licence::Choices => return Some(()),
            };
        }
    }

    fn is_affordable(&self) -> bool {
        self.model.step() && self.guide.step() && self.unnamed <= MOST_ELEMENTS
    }

    /// Meets the demands on one element: those of its names first, which come most specific first.
    fn serve(&mut self, element: usize, licence: Licence) {
        let (mut duty, mut name) = (0, 0);
        while let Some(&concept) = self.origins[element].duties.get(duty) {
            self.meet(element, concept, licence);
            duty += 1;
        }
        let demands = self.demands;
        let clauses = |trigger| demands.triggered.get(&trigger).into_iter().flatten().copied();
        let mut waiting = Vec::new();
        while let Some(&trigger) = self.model.members[element].concepts.get_index(name) {
            match licence {
                Licence::Choices => waiting.extend(clauses(trigger)),
                _ => clauses(trigger).for_each(|at| self.meet(element, &demands.clauses[at], licence)),
            }
            name += 1;
        }
        // What is chosen for the sake of the question often meets the other clauses too.
        waiting.extend(clauses(vocabulary::THING));
        waiting.sort_unstable();
        waiting.into_iter().for_each(|at| self.meet(element, &demands.clauses[at], licence));
    }

    /// Takes the element towards a concept in negation normal form, which holds of its image.
    fn meet(&mut self, element: usize, concept: &'a Concept, licence: Licence) {
        if self.origins[element].merged_into.is_some() || self.model.holds(element, concept) || !self.is_affordable() {
            return;
        }
        let (guide, image) = (self.guide, self.origins[element].image);
        match concept {
            Concept::Named(name) if *name != vocabulary::NOTHING && guide.holds(image, concept) => {
                self.changes += usize::from(self.model.members[element].concepts.insert(*name));
            }
            Concept::And(all) => all.iter().for_each(|conjunct| self.meet(element, conjunct, licence)),
            Concept::Or(all) => {
                let open = || all.iter().filter(|alternative| can_be_made_true(alternative));
                if (licence == Licence::Choices || open().nth(1).is_none())
                    && let Some(chosen) = open().filter(|it| guide.holds(image, it)).min_by_key(|it| cost(it))
                {
                    self.meet(element, chosen, licence);
                }
            }
            Concept::ForAll(role, filler) => {
                for neighbour in Vec::from_iter(self.model.neighbours(element, *role)) {
                    self.meet(neighbour, filler, licence);
                }
            }
            Concept::Exists(role, filler) => self.provide(element, 1, *role, filler, licence),
            Concept::Count(bound, number, role, filler) => {
                if *bound != Bound::AtLeast {
                    self.limit(element, *number as usize, *role, filler);
                }
                if *bound != Bound::AtMost {
                    self.provide(element, *number as usize, *role, filler, licence);
                }
            }
            Concept::OneOf(all) => {
                if let Some(individual) = all.iter().find(|it| guide.individuals.get(it) == Some(&image)) {
                    self.merge(self.model.individuals[individual], element);
                }
            }
            Concept::HasValue(role, individual) if guide.holds(image, concept) => {
                self.relate(element, *role, self.model.individuals[individual]);
            }
            Concept::HasSelf(role) if guide.holds(image, concept) => self.relate(element, *role, element),
            _ => {
                let Some((_, number, attribute, range)) = data_count(concept) else { return };
                for value in guide.values_in(image, attribute, &range).into_iter().take(number as usize) {
                    self.give(element, attribute, value);
                }
            }
        }
    }

    /// Gives the element successors in the filler, each with an image of its own, until it has enough.
    fn provide(&mut self, element: usize, number: usize, role: Role, filler: &'a Concept, licence: Licence) {
        if licence < if number > 1 { Licence::Crowds } else { Licence::Elements } {
            return;
        }
        let serves = |&other: &usize| self.origins[other].duties.contains(&filler) || self.model.holds(other, filler);
        let taken: Vec<usize> =
            self.model.neighbours(element, role).filter(serves).map(|other| self.origins[other].image).collect();
        let is_free = |other: &usize| !taken.contains(other) && self.guide.holds(*other, filler);
        let mut images: Vec<usize> = self.guide.neighbours(self.origins[element].image, role).filter(is_free).collect();
        images.order_by_key(|&image| self.guide.members[image].concepts.len());
        for image in images.into_iter().take(number.saturating_sub(taken.len())) {
            let (from, depth) = (self.survivor(element), self.origins[element].depth + 1);
            let purpose = (role, filler, image, depth % self.shortest_cycle);
            let to = self.reusable(from, purpose).unwrap_or_else(|| {
                let (parent, duties) = (Some(from), vec![filler]);
                self.create(Origin { image, parent, depth, purpose: Some(purpose), duties, merged_into: None })
            });
            self.shared.entry(purpose).or_insert(to);
            self.relate(from, role, to);
            // With its names, the new element may meet a more general existential too.
            self.serve(to, Licence::Facts);
        }
    }

    /// An element made for the same purpose: an ancestor, or in a large model any that is far from the question.
    fn reusable(&self, from: usize, purpose: Purpose<'a>) -> Option<usize> {
        let mut ancestors = std::iter::successors(Some(from), |&element| self.origins[element].parent);
        let is_far = self.unnamed > MOST_UNSHARED && self.origins[from].depth > 0;
        // Where a bound counts predecessors, to share an element would merge its parents.
        let is_far = is_far && !self.demands.is_limited(purpose.0.inverse());
        let found = ancestors.find(|&ancestor| self.origins[ancestor].purpose == Some(purpose));
        found.or_else(|| self.shared.get(&purpose).copied().filter(|_| is_far)).map(|element| self.survivor(element))
    }

    /// Merges successors that have one image, the latest first, until there are few enough in the filler.
    fn limit(&mut self, element: usize, number: usize, role: Role, filler: &Concept) {
        let neighbours = self.model.neighbours(element, role);
        let mut counted: Vec<usize> = neighbours.filter(|&other| self.model.holds(other, filler)).collect();
        counted.sort_unstable();
        let mut surplus = counted.len().saturating_sub(number);
        while let Some(last) = counted.pop().filter(|_| surplus > 0) {
            let image = self.origins[last].image;
            if let Some(&twin) = counted.iter().find(|&&other| self.origins[other].image == image) {
                self.merge(twin, last);
                surplus -= 1;
            } else if !self.guide.holds(image, filler) {
                self.imitate(last, filler);
            }
        }
    }
}

/// A name costs least, then what needs no new element, and a merge most.
fn cost(concept: &Concept) -> usize {
    let price = |part: &Concept| match part {
        Concept::OneOf(_) | Concept::Count(Bound::AtMost | Bound::Exactly, ..) => 100,
        Concept::Exists(..) | Concept::Count(..) | Concept::HasValue(..) => 10,
        _ => 1,
    };
    concept.subconcepts().map(price).sum()
}
