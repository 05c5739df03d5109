//! An interpretation that can grow, and in which a concept is evaluated at one element.

use std::cell::Cell;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::DataRanges;
use crate::datatypes::Value;
use crate::{Bound, Concept, DataRange, Element, Individual, Interpretation, Literal, Name, Role, vocabulary};

pub(super) type Set<T> = IndexSet<T, FxBuildHasher>;

/// What holds of one element. Each list is in the order of its making.
#[derive(Clone, Default)]
pub(super) struct Member {
    pub(super) individuals: Vec<Individual>,
    pub(super) concepts: Set<Name>,
    /// Each edge is here at both of its ends.
    pub(super) neighbours: FxHashMap<Role, Set<usize>>,
    pub(super) values: Vec<(Name, Literal)>,
}

/// Its answers only steer a search or a picture: the [`ModelChecker`](super::ModelChecker) has the last word. A value
/// with no known meaning is in no range but `rdfs:Literal`.
pub(super) struct Structure<'a> {
    pub(super) members: Vec<Member>,
    pub(super) individuals: FxHashMap<Individual, usize>,
    /// The elements that have not been merged away.
    pub(super) domain: Set<usize>,
    ranges: &'a DataRanges,
    /// How many more steps may be taken. At zero, the answers mean nothing.
    fuel: Cell<usize>,
}

impl<'a> Structure<'a> {
    pub(super) fn new(interpretation: &Interpretation, ranges: &'a DataRanges, fuel: usize) -> Self {
        let (members, individuals, domain) = Default::default();
        let mut structure = Self { members, individuals, domain, ranges, fuel: fuel.into() };
        for Element { individuals, concepts, values, .. } in &interpretation.elements {
            let at = structure.add(individuals.clone());
            structure.members[at].concepts.extend(concepts);
            structure.members[at].values.clone_from(values);
        }
        for (from, element) in interpretation.elements.iter().enumerate() {
            element.successors.iter().for_each(|&(name, to)| _ = structure.link(from, Role::named(name), to));
        }
        structure
    }

    pub(super) fn add(&mut self, individuals: Vec<Individual>) -> usize {
        let at = self.members.len();
        self.individuals.extend(individuals.iter().map(|&individual| (individual, at)));
        self.members.push(Member { individuals, ..Member::default() });
        self.domain.insert(at);
        at
    }

    /// Whether the edge is new.
    pub(super) fn link(&mut self, from: usize, role: Role, to: usize) -> bool {
        self.members[to].neighbours.entry(role.inverse()).or_default().insert(from)
            | self.members[from].neighbours.entry(role).or_default().insert(to)
    }

    /// False once the fuel is spent.
    pub(super) fn step(&self) -> bool {
        self.fuel.replace(self.fuel.get().saturating_sub(1)) > 1
    }

    pub(super) fn neighbours(&self, element: usize, role: Role) -> impl Iterator<Item = usize> {
        self.neighbour_set(element, role).into_iter().flatten().copied()
    }

    pub(super) fn relates(&self, from: usize, role: Role, to: usize) -> bool {
        self.neighbour_set(from, role).is_some_and(|all| all.contains(&to))
    }

    fn neighbour_set(&self, element: usize, role: Role) -> Option<&Set<usize>> {
        if role.name == vocabulary::TOP_ROLE { Some(&self.domain) } else { self.members[element].neighbours.get(&role) }
    }

    /// One literal for each value of the attribute that lies in the range.
    pub(super) fn values_in(&self, element: usize, attribute: Name, range: &DataRange) -> Vec<&Literal> {
        let is_inside = |value: Option<&Value>| {
            *range == DataRange::Datatype(vocabulary::LITERAL)
                || value.and_then(|value| self.ranges.contains(range, value)) == Some(true)
        };
        let mut seen = Set::default();
        let literals = self.members[element].values.iter().filter(|(name, _)| *name == attribute).map(|(_, it)| it);
        let is_counted = |&literal: &&Literal| {
            let value = DataRanges::value(literal);
            is_inside(value.as_ref()) && seen.insert(value.ok_or_else(|| literal.clone()))
        };
        literals.filter(is_counted).collect()
    }

    pub(super) fn holds(&self, element: usize, concept: &Concept) -> bool {
        self.step()
            && match concept {
                Concept::Named(name) => *name == vocabulary::THING || self.members[element].concepts.contains(name),
                Concept::And(all) => all.iter().all(|operand| self.holds(element, operand)),
                Concept::Or(all) => all.iter().any(|operand| self.holds(element, operand)),
                Concept::Not(operand) => !self.holds(element, operand),
                Concept::OneOf(all) => all.iter().any(|it| self.individuals.get(it) == Some(&element)),
                Concept::Exists(role, filler) => self.neighbours(element, *role).any(|to| self.holds(to, filler)),
                Concept::ForAll(role, filler) => self.neighbours(element, *role).all(|to| self.holds(to, filler)),
                Concept::Count(bound, number, role, filler) => {
                    let count = self.neighbours(element, *role).filter(|&to| self.holds(to, filler)).count();
                    is_within(count, *bound, *number)
                }
                Concept::HasValue(role, value) => {
                    self.individuals.get(value).is_some_and(|&to| self.relates(element, *role, to))
                }
                Concept::HasSelf(role) => self.relates(element, *role, element),
                _ => data_count(concept).is_some_and(|(bound, number, attribute, range)| {
                    is_within(self.values_in(element, attribute, &range).len(), bound, number)
                }),
            }
    }
}

/// A data restriction as a bound on the number of values in a range.
pub(super) fn data_count(concept: &Concept) -> Option<(Bound, u32, Name, DataRange)> {
    Some(match concept {
        Concept::DataExists(name, range) => (Bound::AtLeast, 1, *name, (**range).clone()),
        Concept::DataForAll(name, range) => (Bound::AtMost, 0, *name, DataRange::Not(range.clone())),
        Concept::DataCount(bound, number, name, range) => (*bound, *number, *name, (**range).clone()),
        Concept::DataHasValue(name, value) => (Bound::AtLeast, 1, *name, DataRange::OneOf([(**value).clone()].into())),
        _ => return None,
    })
}

fn is_within(count: usize, bound: Bound, number: u32) -> bool {
    match bound {
        Bound::AtLeast => count >= number as usize,
        Bound::AtMost => count <= number as usize,
        Bound::Exactly => count == number as usize,
    }
}
