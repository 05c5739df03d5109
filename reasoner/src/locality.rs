//! Syntactic locality and its modules (Cuenca Grau, Horrocks, Kazakov and Sattler, *Modular Reuse of Ontologies*).
//!
//! An axiom is local for a signature if it holds once every other name is read as empty (⊥) or as everything (⊤).
//! The axioms outside a module are local for its signature, so it holds every justification of an axiom over its seeds.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Atom, Axiom, AxiomId, Bound, Concept, Entity, Kind, Name, Ontology, Role, RoleProperty, vocabulary};

/// How the names outside the signature are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Locality {
    Bottom,
    Top,
}

impl Locality {
    pub(crate) fn holds(self, axiom: &Axiom, in_signature: impl Fn(Entity) -> bool) -> bool {
        Reading { outside: self == Self::Top, in_signature }.is_tautology(axiom)
    }
}

/// Whether a concept or role is sure to be everything, or sure to be empty.
type Extent = Option<bool>;

const EMPTY: Extent = Some(false);
const FULL: Extent = Some(true);

fn not(extent: Extent) -> Extent {
    extent.map(|is_full| !is_full)
}

fn meet(extents: impl IntoIterator<Item = Extent>) -> Extent {
    let mut meet = FULL;
    for extent in extents {
        match extent {
            EMPTY => return EMPTY,
            FULL => {}
            None => meet = None,
        }
    }
    meet
}

fn at_least(number: u64, successors: Extent) -> Extent {
    match number {
        0 => FULL,
        1 => successors,
        _ => meet([successors, None]),
    }
}

fn counted(bound: Bound, number: u32, successors: Extent) -> Extent {
    let (enough, too_many) = (at_least(number.into(), successors), at_least(u64::from(number) + 1, successors));
    match bound {
        Bound::AtLeast => enough,
        Bound::AtMost => not(too_many),
        Bound::Exactly => meet([enough, not(too_many)]),
    }
}

fn are_equal(mut extents: impl Iterator<Item = Extent>) -> bool {
    extents.next().is_none_or(|first| first.is_some() && extents.all(|other| other == first))
}

fn are_disjoint(extents: impl Iterator<Item = Extent>) -> bool {
    extents.filter(|&extent| extent != EMPTY).nth(1).is_none()
}

struct Reading<F> {
    outside: bool,
    in_signature: F,
}

impl<F: Fn(Entity) -> bool> Reading<F> {
    fn name(&self, kind: Kind, name: Name) -> Extent {
        match name {
            vocabulary::THING | vocabulary::TOP_ROLE | vocabulary::TOP_ATTRIBUTE => FULL,
            vocabulary::NOTHING | vocabulary::BOTTOM_ROLE | vocabulary::BOTTOM_ATTRIBUTE => EMPTY,
            _ => (!(self.in_signature)(Entity { kind, name })).then_some(self.outside),
        }
    }

    fn role(&self, role: &Role) -> Extent {
        self.name(Kind::Role, role.name)
    }

    fn attribute(&self, name: &Name) -> Extent {
        self.name(Kind::Attribute, *name)
    }

    fn concept(&self, concept: &Concept) -> Extent {
        let successors = |role, filler| meet([self.role(role), self.concept(filler)]);
        let values = |attribute| meet([self.attribute(attribute), None]);
        match concept {
            Concept::Named(name) => self.name(Kind::Concept, *name),
            Concept::And(operands) => meet(operands.iter().map(|operand| self.concept(operand))),
            Concept::Or(operands) => not(meet(operands.iter().map(|operand| not(self.concept(operand))))),
            Concept::Not(operand) => not(self.concept(operand)),
            Concept::OneOf(_) => None,
            Concept::Exists(role, filler) => successors(role, filler),
            Concept::ForAll(role, filler) => not(meet([self.role(role), not(self.concept(filler))])),
            Concept::Count(bound, number, role, filler) => counted(*bound, *number, successors(role, filler)),
            Concept::HasValue(role, _) | Concept::HasSelf(role) => self.role(role),
            Concept::DataExists(attribute, _) | Concept::DataHasValue(attribute, _) => values(attribute),
            Concept::DataForAll(attribute, _) => not(values(attribute)),
            Concept::DataCount(bound, number, attribute, _) => counted(*bound, *number, values(attribute)),
        }
    }

    fn atom(&self, atom: &Atom) -> Extent {
        match atom {
            Atom::Concept(concept, _) => self.concept(concept),
            Atom::Role(role, ..) => self.role(role),
            Atom::Attribute(name, ..) => self.attribute(name),
            _ => None,
        }
    }

    fn is_tautology(&self, axiom: &Axiom) -> bool {
        let (concept, role, attribute) = (|it| self.concept(it), |it| self.role(it), |it| self.attribute(it));
        match axiom {
            Axiom::Declaration(_) => true,
            Axiom::SubConcept(sub, sup) => concept(sub) == EMPTY || concept(sup) == FULL,
            Axiom::EquivalentConcepts(concepts) => are_equal(concepts.iter().map(concept)),
            Axiom::DisjointConcepts(concepts) => are_disjoint(concepts.iter().map(concept)),
            Axiom::Partition(whole, parts) => {
                self.name(Kind::Concept, *whole) == EMPTY && parts.iter().all(|part| concept(part) == EMPTY)
            }
            Axiom::SubRole(sub, sup) => role(sub) == EMPTY || role(sup) == FULL,
            Axiom::SubRoleChain(chain, sup) => meet(chain.iter().map(role)) == EMPTY || role(sup) == FULL,
            Axiom::EquivalentRoles(roles) => are_equal(roles.iter().map(role)),
            Axiom::DisjointRoles(roles) => are_disjoint(roles.iter().map(role)),
            Axiom::InverseRoles(first, second) => are_equal([first, second].into_iter().map(role)),
            Axiom::RoleDomain(of, filler) | Axiom::RoleRange(of, filler) => {
                role(of) == EMPTY || concept(filler) == FULL
            }
            Axiom::RoleProperty(RoleProperty::Symmetric | RoleProperty::Transitive, of) => role(of).is_some(),
            Axiom::RoleProperty(RoleProperty::Reflexive, of) | Axiom::RoleAssertion(of, ..) => role(of) == FULL,
            Axiom::RoleProperty(_, of) | Axiom::NegativeRoleAssertion(of, ..) => role(of) == EMPTY,
            Axiom::SubAttribute(sub, sup) => attribute(sub) == EMPTY || attribute(sup) == FULL,
            Axiom::EquivalentAttributes(names) => are_equal(names.iter().map(attribute)),
            Axiom::DisjointAttributes(names) => are_disjoint(names.iter().map(attribute)),
            Axiom::AttributeDomain(of, domain) => attribute(of) == EMPTY || concept(domain) == FULL,
            Axiom::AttributeRange(of, _)
            | Axiom::FunctionalAttribute(of)
            | Axiom::NegativeAttributeAssertion(of, ..) => attribute(of) == EMPTY,
            Axiom::DatatypeDefinition(name, _) => !(self.in_signature)(Entity { kind: Kind::Datatype, name: *name }),
            Axiom::Key(..) if let Some(rule) = axiom.as_rule() => {
                let all = |atoms: &[Atom]| meet(atoms.iter().map(|atom| self.atom(atom)));
                all(&rule.body) == EMPTY || !rule.head.is_empty() && all(&rule.head) == FULL
            }
            Axiom::Key(keyed, roles, attributes) => {
                meet(roles.iter().map(role).chain(attributes.iter().map(attribute)).chain([concept(keyed)])) == EMPTY
            }
            Axiom::ConceptAssertion(asserted, _) => concept(asserted) == FULL,
            Axiom::AttributeAssertion(of, ..) => attribute(of) == FULL,
            Axiom::SameIndividuals(_) | Axiom::DifferentIndividuals(_) | Axiom::UniqueNames => false,
        }
    }
}

/// Numbered axioms that can be found by name.
pub(crate) trait AxiomIndex {
    fn numbers(&self) -> impl Iterator<Item = usize>;
    fn axiom(&self, number: usize) -> &Axiom;
    fn numbers_mentioning(&self, name: Name) -> impl Iterator<Item = usize>;
}

/// An axiom's number is the index of its id.
impl AxiomIndex for Ontology {
    fn numbers(&self) -> impl Iterator<Item = usize> {
        self.iter().map(|(id, _)| id.index())
    }

    fn axiom(&self, number: usize) -> &Axiom {
        self.get(AxiomId(number as u32)).expect("a number that this ontology gave")
    }

    fn numbers_mentioning(&self, name: Name) -> impl Iterator<Item = usize> {
        self.mentioning(name).iter().map(|id| id.index())
    }
}

/// Gives the numbers of a module's axioms one by one, those nearest to the seeds first. Only once no more can be
/// reached through names does it read the whole index, for the axioms that are in every module.
pub(crate) struct Module<'a, I, A> {
    index: &'a I,
    locality: Locality,
    admits: A,
    signature: FxHashSet<Entity>,
    unvisited: VecDeque<Entity>,
    members: FxHashSet<usize>,
    /// The size of the signature when an axiom was last looked at, so that a wide one is not read for each of its names.
    considered: FxHashMap<usize, usize>,
    ready: VecDeque<usize>,
    has_global_axioms: bool,
    /// Keys, SWRL rules and unique names act on each named individual, so that merely naming one can matter.
    counts_names: bool,
    has_naming_axioms: bool,
}

impl<'a, I: AxiomIndex, A: Fn(usize) -> bool> Module<'a, I, A> {
    /// The module within the axioms that `admits` accepts.
    pub(crate) fn new(index: &'a I, locality: Locality, seeds: impl IntoIterator<Item = Entity>, admits: A) -> Self {
        let mut signature = FxHashSet::default();
        let unvisited = seeds.into_iter().filter(|&seed| signature.insert(seed)).collect();
        Self {
            index,
            locality,
            admits,
            signature,
            unvisited,
            members: FxHashSet::default(),
            considered: FxHashMap::default(),
            ready: VecDeque::new(),
            has_global_axioms: false,
            counts_names: false,
            has_naming_axioms: false,
        }
    }

    /// The next axiom that names lead to, if there is one.
    pub(crate) fn next_reachable(&mut self) -> Option<usize> {
        let index = self.index;
        while self.ready.is_empty() {
            let Entity { kind, name } = self.unvisited.pop_front()?;
            // Built-in names have a fixed reading, and assertions matter little until their individual does.
            if !vocabulary::is_built_in(name) || kind == Kind::Individual {
                let is_near = |&number: &usize| kind == Kind::Individual || !index.axiom(number).is_about_individuals();
                let must_be_whole = self.has_global_axioms;
                for number in index.numbers_mentioning(name).filter(|number| must_be_whole || is_near(number)) {
                    if self.considered.insert(number, self.signature.len()) != Some(self.signature.len()) {
                        self.consider(number);
                    }
                }
            }
        }
        self.ready.pop_front()
    }

    fn consider(&mut self, number: usize) {
        if !self.members.contains(&number)
            && !self.locality.holds(self.index.axiom(number), |entity| self.signature.contains(&entity))
        {
            self.include(number);
        }
    }

    fn include(&mut self, number: usize) {
        if (self.admits)(number) && self.members.insert(number) {
            let axiom = self.index.axiom(number);
            self.ready.push_back(number);
            self.counts_names |= matches!(axiom, Axiom::Key(..) | Axiom::UniqueNames);
            axiom.for_each_entity(&mut |entity| self.unvisited.extend(self.signature.insert(entity).then_some(entity)));
        }
    }
}

impl<I: AxiomIndex, A: Fn(usize) -> bool> Iterator for Module<'_, I, A> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let index = self.index;
        loop {
            if let Some(number) = self.next_reachable() {
                return Some(number);
            } else if !std::mem::replace(&mut self.has_global_axioms, true) {
                index.numbers().for_each(|number| self.consider(number));
            } else if self.counts_names && !std::mem::replace(&mut self.has_naming_axioms, true) {
                let naming = index.numbers().filter(|&number| !index.axiom(number).individuals().is_empty());
                naming.for_each(|number| self.include(number));
            } else {
                return None;
            }
        }
    }
}

/// The ⊥-locality module of the question's names among the admitted axioms, sorted.
pub(crate) fn bottom_module(
    ontology: &Ontology,
    question: &Axiom,
    admits: impl Fn(AxiomId, &Axiom) -> bool,
) -> Vec<AxiomId> {
    let id = |number: usize| AxiomId(number as u32);
    let admits = |number| admits(id(number), ontology.axiom(number));
    let mut members: Vec<AxiomId> =
        Module::new(ontology, Locality::Bottom, question.entities(), admits).map(id).collect();
    members.sort_unstable();
    members
}
