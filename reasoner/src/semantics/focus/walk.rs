//! Follows a concept that has the wrong truth value at an element, down to the facts that give it that value.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::specific::{Description, conjoined_names, descriptions, stated_above};
use super::{Cause, Excerpt, Focus, Ground};
use crate::semantics::breach::Breach;
use crate::semantics::structure::{Structure, data_count};
use crate::{AxiomId, Bound, Concept, DataRange, Name, Ontology, Order, Role, vocabulary};

/// How many conjuncts, or axioms about one name, are followed when any one of them would do.
const MOST_WAYS: usize = 2;
/// The neighbours on one role that are shown.
const MOST_NEIGHBOURS: usize = 5;
const MOST_UNFOLDINGS: usize = 6;
const MOST_ELEMENTS: usize = 16;

/// Where in the question a concept stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// On the left side, which holds as it should. Its facts are shown, and need no reasons.
    Given,
    /// On the right side, or in what that unfolds to.
    Goal,
    /// In a filler there, or among alternatives. A name speaks for itself, unless it has a definition.
    Within,
}

struct Walk<'a> {
    model: &'a Structure<'a>,
    ontology: &'a Ontology,
    dropped: &'a FxHashSet<AxiomId>,
    elements: Vec<Excerpt>,
    unfolded: FxHashSet<(usize, Name)>,
}

pub(super) fn walk(model: &Structure, ontology: &Ontology, dropped: &FxHashSet<AxiomId>, breach: Breach) -> Focus {
    let mut walk = Walk { model, ontology, dropped, elements: Vec::new(), unfolded: FxHashSet::default() };
    let (sides, reasons) = match breach {
        Breach::Element { element, sub, sup } => {
            walk.show(element);
            walk.account(element, &sub, Place::Given);
            let reasons = walk.account(element, &sup, Place::Goal);
            (Some((sub, sup)), reasons)
        }
        Breach::Path { elements, inclusion } => {
            elements.iter().for_each(|&element| _ = walk.show(element));
            let links = inclusion.chain.iter().zip(elements.windows(2));
            links.for_each(|(&role, ends)| walk.show_edge(ends[0], role, ends[1]));
            (None, vec![walk.edge(elements[0], inclusion.role, elements[elements.len() - 1])])
        }
    };
    reasons.iter().for_each(|reason| walk.blame(reason));
    if reasons.is_empty() {
        walk.elements[0].is_culprit = true;
    }
    Focus { elements: walk.elements, sides, reasons }
}

impl Walk<'_> {
    /// Shows why the concept has the truth value that it has at the element.
    fn account(&mut self, element: usize, concept: &Concept, place: Place) -> Vec<Ground> {
        let holds = self.model.holds(element, concept);
        let reason = |cause| Ground { element, cause, parts: Vec::new() };
        let membership = || (place == Place::Goal).then(|| Cause::Member { concept: concept.clone(), is_there: holds });
        match concept {
            Concept::Named(name) if vocabulary::is_built_in(*name) => Vec::new(),
            Concept::Named(name) if holds => {
                self.show(element).facts.concepts.push(*name);
                membership().map(reason).into_iter().collect()
            }
            Concept::Named(name) => self.absence(element, *name, place),
            Concept::Not(operand) => self.account(element, operand, place),
            Concept::And(all) | Concept::Or(all) => {
                // One operand settles a conjunction that fails, or a disjunction that holds.
                let needs_all = holds == matches!(concept, Concept::And(_));
                let (deciding, rest): (Vec<_>, Vec<_>) =
                    all.iter().partition(|it| self.model.holds(element, it) == holds);
                let met = rest.into_iter().filter(|_| !holds).filter_map(Concept::as_name);
                self.show(element).facts.concepts.extend(met.filter(|&name| name != vocabulary::THING));
                let deciding = deciding.into_iter().take(if needs_all { usize::MAX } else { MOST_WAYS });
                let place = if needs_all && !holds && place == Place::Goal { Place::Within } else { place };
                deciding.flat_map(|operand| self.account(element, operand, place)).collect()
            }
            Concept::OneOf(all) => {
                for named in all.iter().filter_map(|it| self.model.individuals.get(it)).take(MOST_NEIGHBOURS) {
                    if !holds && place == Place::Goal {
                        self.show(*named);
                    }
                }
                membership().map(reason).into_iter().collect()
            }
            Concept::HasSelf(role) => vec![self.edge(element, *role, element)],
            Concept::HasValue(role, value) => {
                let Some(&to) = self.model.individuals.get(value) else { return Vec::new() };
                let reason = self.edge(element, *role, to);
                if !holds {
                    self.show_neighbours(element, *role, self.model.neighbours(element, *role).collect());
                }
                vec![reason]
            }
            Concept::Exists(role, filler) => self.count(element, (Bound::AtLeast, 1), *role, filler, place),
            Concept::ForAll(role, filler) => {
                let outside = if let Concept::Not(it) = &**filler { (**it).clone() } else { filler.clone().negated() };
                self.count(element, (Bound::AtMost, 0), *role, &outside, place)
            }
            Concept::Count(bound, number, role, filler) => self.count(element, (*bound, *number), *role, filler, place),
            _ => self.values(element, concept).map(reason).into_iter().collect(),
        }
    }

    /// A name that the element is not in: by its definition, or else by the inclusions of it that the element fails.
    fn absence(&mut self, element: usize, name: Name, place: Place) -> Vec<Ground> {
        self.show(element).lacks.push(name);
        if place == Place::Given || self.unfolded.len() >= MOST_UNFOLDINGS || self.unfolded.contains(&(element, name)) {
            return Vec::new();
        }
        let mut stated: Vec<Description> =
            descriptions(self.ontology, name).filter(|it| !self.dropped.contains(&it.axiom)).collect();
        let (is_described, is_defined) = (!stated.is_empty(), stated.iter().any(|it| it.is_definition));
        if place == Place::Within && !is_defined {
            return Vec::new();
        }
        self.unfolded.insert((element, name));
        let met = stated.iter().filter_map(|it| it.concept.as_name()).filter(|&it| it != vocabulary::THING);
        let met: Vec<Name> = met.filter(|it| self.model.members[element].concepts.contains(it)).collect();
        self.show(element).facts.concepts.extend(met);
        stated.retain(|it| it.is_definition == is_defined && !self.model.holds(element, &it.concept));
        if stated.is_empty() {
            return vec![Ground { element, cause: Cause::Unforced { name, is_described }, parts: Vec::new() }];
        }
        stated.order_by_key(|it| it.concept.as_name().is_some());
        let needs = |Description { axiom, concept, is_definition }| {
            let missing = concept.conjuncts().filter(|it| !self.model.holds(element, it)).cloned().collect();
            let parts = self.account(element, &concept, place);
            Ground { element, cause: Cause::Needs { name, missing, axiom, is_definition }, parts }
        };
        stated.into_iter().take(if is_defined { 1 } else { MOST_WAYS }).map(needs).collect()
    }

    /// A restriction that holds or fails by how many neighbours are in the filler.
    fn count(
        &mut self,
        element: usize,
        bound: (Bound, u32),
        role: Role,
        filler: &Concept,
        place: Place,
    ) -> Vec<Ground> {
        let (mut inside, mut outside): (Vec<usize>, Vec<usize>) =
            self.model.neighbours(element, role).partition(|&other| self.model.holds(other, filler));
        let (found, all) = (inside.len(), inside.len() + outside.len());
        let (threshold, is_reached) = threshold(bound, found);
        inside.sort_unstable();
        inside.truncate(MOST_NEIGHBOURS.min(if is_reached { threshold as usize } else { found }));
        let kin = stated_above(self.ontology, &conjoined_names(filler));
        outside.order_by_cached_key(|&other| {
            let shared = self.model.members[other].concepts.iter().filter(|name| kin.contains(name)).count();
            (Reverse(filler.conjuncts().filter(|it| self.model.holds(other, it)).count()), Reverse(shared), other)
        });
        let (inner, mut parts) = (if place == Place::Given { place } else { Place::Within }, Vec::new());
        if self.elements.len() >= MOST_ELEMENTS {
            self.show(element).cut.extend((all > 0 && !role.is_inverse).then_some(role.name));
            inside.clear();
        } else {
            let context = outside.iter().filter(|_| place != Place::Given);
            self.show_neighbours(element, role, inside.iter().chain(context).copied().collect());
            for &other in &inside {
                let reasons = self.account(other, filler, if is_reached { inner } else { Place::Given });
                parts.extend(reasons.into_iter().filter(|_| is_reached));
            }
            // The neighbour that comes nearest shows what is wanting.
            if let Some(&nearest) = outside.first().filter(|_| !is_reached && place != Place::Given && found == 0) {
                parts = self.account(nearest, filler, inner);
            }
        }
        let filler = filler.clone();
        let cause = match threshold.checked_sub(1).filter(|_| is_reached) {
            Some(allowed) => Cause::TooMany { role, filler, allowed, found, shown: inside },
            None if is_reached => return Vec::new(),
            None => Cause::TooFew { role, filler, needed: threshold, found, all },
        };
        vec![Ground { element, cause, parts }]
    }

    fn values(&mut self, element: usize, concept: &Concept) -> Option<Cause> {
        let (bound, number, attribute, range) = data_count(concept)?;
        let found: Vec<_> = self.model.values_in(element, attribute, &range).into_iter().cloned().collect();
        let others = self.model.values_in(element, attribute, &DataRange::Datatype(vocabulary::LITERAL));
        let shown = found.iter().chain(others).take(MOST_NEIGHBOURS).map(|value| (attribute, value.clone()));
        self.show(element).facts.values.extend(shown);
        let (threshold, is_reached) = threshold((bound, number), found.len());
        Some(Cause::Values { attribute, range, bound: threshold.checked_sub(is_reached.into())?, found })
    }

    fn edge(&mut self, element: usize, role: Role, to: usize) -> Ground {
        let is_there = self.model.relates(element, role, to);
        self.show(to);
        if is_there {
            self.show_edge(element, role, to);
        }
        Ground { element, cause: Cause::Edge { role, to, is_there }, parts: Vec::new() }
    }

    /// The first few, in the order in which the model has them.
    fn show_neighbours(&mut self, element: usize, role: Role, mut neighbours: Vec<usize>) {
        neighbours.truncate(MOST_NEIGHBOURS);
        neighbours.sort_unstable();
        if neighbours.len() < self.model.neighbours(element, role).count() && !role.is_inverse {
            self.show(element).cut.push(role.name);
        }
        neighbours.into_iter().for_each(|other| self.show_edge(element, role, other));
    }

    fn show_edge(&mut self, element: usize, role: Role, other: usize) {
        self.show(other);
        let (from, to) = if role.is_inverse { (other, element) } else { (element, other) };
        self.show(from).facts.successors.push((role.name, to));
    }

    fn show(&mut self, index: usize) -> &mut Excerpt {
        let at = self.elements.iter().position(|excerpt| excerpt.index == index).unwrap_or_else(|| {
            self.elements.push(Excerpt { index, ..Excerpt::default() });
            self.elements.len() - 1
        });
        &mut self.elements[at]
    }

    /// Marks the element that is one too many, or else the one that lacks something.
    fn blame(&mut self, reason: &Ground) {
        match &reason.cause {
            Cause::Needs { .. } if !reason.parts.is_empty() => reason.parts.iter().for_each(|part| self.blame(part)),
            Cause::TooMany { shown, .. } if let Some(&last) = shown.last() => self.show(last).is_culprit = true,
            _ => self.show(reason.element).is_culprit = true,
        }
    }
}

/// The count at which the truth value of a restriction changes nearest to `found`, and whether `found` reaches it.
fn threshold((bound, number): (Bound, u32), found: usize) -> (u32, bool) {
    let is_upper = bound == Bound::AtMost || bound == Bound::Exactly && found > number as usize;
    let threshold = number.saturating_add(is_upper.into());
    (threshold, found >= threshold as usize)
}
