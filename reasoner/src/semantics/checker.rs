//! Evaluates axioms in a finite interpretation, by the tables of the OWL 2 direct semantics.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::data::DataRanges;
use super::implications::Reach;
use super::pairs;
use crate::datatypes::Value;
use crate::vocabulary::{BOTTOM_ATTRIBUTE, BOTTOM_ROLE, NOTHING, THING, TOP_ATTRIBUTE, TOP_ROLE};
use crate::{Axiom, Bound, Concept, DataRange, Individual, Interpretation, Literal, Name, Role, RoleProperty};

type Set = BTreeSet<usize>;
type Relation = BTreeSet<(usize, usize)>;

static EMPTY_SET: Set = Set::new();
static EMPTY_RELATION: Relation = Relation::new();

/// A name that the interpretation does not mention is empty. An answer is `None` where it depends on an individual
/// that has no element, or on a datatype or literal with no known meaning.
pub struct ModelChecker {
    domain: Set,
    pub(super) named: Set,
    has_unique_names: bool,
    individuals: FxHashMap<Individual, usize>,
    concepts: FxHashMap<Name, Set>,
    roles: FxHashMap<Role, Relation>,
    /// Pairs of an element and an index into `values`.
    attributes: FxHashMap<Name, Relation>,
    pub(super) values: Vec<Option<Value>>,
    pub(super) ranges: DataRanges,
    pub(super) reach: Reach,
    top_role: std::cell::OnceCell<Relation>,
}

impl ModelChecker {
    /// Of `axioms`, only the datatype definitions are read, and the values that SWRL rules range over.
    pub fn new<'a>(interpretation: &Interpretation, axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let axioms: Vec<&Axiom> = axioms.into_iter().collect();
        let mut checker = Self {
            domain: (0..interpretation.elements.len()).collect(),
            named: Set::new(),
            has_unique_names: true,
            individuals: FxHashMap::default(),
            concepts: FxHashMap::default(),
            roles: FxHashMap::default(),
            attributes: FxHashMap::default(),
            values: Vec::new(),
            ranges: DataRanges::defined_by(axioms.iter().copied()),
            reach: Reach::of(&axioms),
            top_role: std::cell::OnceCell::new(),
        };
        let mut numbers = FxHashMap::default();
        for (at, element) in interpretation.elements.iter().enumerate() {
            for &individual in &element.individuals {
                checker.individuals.insert(individual, at);
                if matches!(individual, Individual::Named(_)) {
                    checker.has_unique_names &= checker.named.insert(at);
                }
            }
            for &name in &element.concepts {
                checker.concepts.entry(name).or_default().insert(at);
            }
            for &(name, successor) in &element.successors {
                checker.roles.entry(Role::named(name)).or_default().insert((at, successor));
                checker.roles.entry(Role::named(name).inverse()).or_default().insert((successor, at));
            }
            for (name, literal) in &element.values {
                let value = DataRanges::value(literal);
                let number = *numbers.entry(value.clone().ok_or(literal)).or_insert_with(|| {
                    checker.values.push(value);
                    checker.values.len() - 1
                });
                checker.attributes.entry(*name).or_default().insert((at, number));
            }
        }
        checker
    }

    /// Whether the element at this index is in the concept.
    pub fn is_instance(&self, element: usize, concept: &Concept) -> Option<bool> {
        Some(match concept {
            Concept::Named(name) => self.named_extension(*name).contains(&element),
            _ => self.extension(concept)?.contains(&element),
        })
    }

    pub fn holds(&self, axiom: &Axiom) -> Option<bool> {
        Some(match axiom {
            Axiom::Declaration(_) => true,
            Axiom::SubConcept(sub, sup) => {
                let members = self.extension(sub)?;
                members.is_empty() || members.is_subset(&self.extension(sup)?)
            }
            Axiom::EquivalentConcepts(concepts) => all_equal(&self.extensions(concepts)?),
            Axiom::DisjointConcepts(concepts) => all_disjoint(&self.extensions(concepts)?),
            Axiom::Partition(name, parts) => {
                let parts = self.extensions(parts)?;
                all_disjoint(&parts) && *self.named_extension(*name) == parts.into_iter().flatten().collect()
            }

            Axiom::SubRole(sub, sup) => self.role(*sub).is_subset(self.role(*sup)),
            Axiom::SubRoleChain(chain, sup) => self.implies_chain(chain, *sup),
            Axiom::EquivalentRoles(roles) => all_equal(&roles.iter().map(|role| self.role(*role)).collect::<Vec<_>>()),
            Axiom::DisjointRoles(roles) => all_disjoint(roles.iter().map(|role| self.role(*role))),
            Axiom::InverseRoles(first, second) => self.role(*first) == self.role(second.inverse()),
            Axiom::RoleDomain(role, concept) => self.has_domain(self.role(*role), concept)?,
            Axiom::RoleRange(role, concept) => self.has_domain(self.role(role.inverse()), concept)?,
            Axiom::RoleProperty(property, role) => self.has_property(*role, *property),

            Axiom::SubAttribute(_, TOP_ATTRIBUTE) => true,
            Axiom::SubAttribute(sub, sup) => self.attribute(*sub)?.is_subset(self.attribute(*sup)?),
            Axiom::EquivalentAttributes(names) => all_equal(&self.attribute_list(names)?),
            Axiom::DisjointAttributes(names) => all_disjoint(self.attribute_list(names)?),
            Axiom::AttributeDomain(name, concept) => self.has_domain(self.attribute(*name)?, concept)?,
            Axiom::AttributeRange(name, range) => {
                let allowed = self.values_in(*name, range)?;
                self.attribute(*name)?.iter().all(|(_, value)| allowed.contains(value))
            }
            Axiom::FunctionalAttribute(name) => is_functional(self.attribute(*name)?),
            Axiom::DatatypeDefinition(name, range) => self.ranges.is_definition(*name, range).then_some(true)?,
            Axiom::Key(..) if let Some(rule) = axiom.as_rule() => self.obeys(&rule)?,
            Axiom::Key(concept, roles, attributes) => self.has_key(concept, roles, attributes)?,

            Axiom::ConceptAssertion(concept, individual) => self.is_instance(self.element(individual)?, concept)?,
            Axiom::RoleAssertion(role, subject, object) => self.relates(*role, subject, object)?,
            Axiom::NegativeRoleAssertion(role, subject, object) => !self.relates(*role, subject, object)?,
            Axiom::AttributeAssertion(name, subject, literal) => {
                self.has_value(self.element(subject)?, *name, literal)?
            }
            Axiom::NegativeAttributeAssertion(name, subject, literal) => {
                !self.has_value(self.element(subject)?, *name, literal)?
            }
            Axiom::SameIndividuals(individuals) => self.elements(individuals)?.len() <= 1,
            Axiom::DifferentIndividuals(individuals) => self.elements(individuals)?.len() == individuals.len(),
            Axiom::UniqueNames => self.has_unique_names,
        })
    }

    pub(super) fn extension(&self, concept: &Concept) -> Option<Set> {
        Some(match concept {
            Concept::Named(name) => self.named_extension(*name).clone(),
            Concept::And(conjuncts) => {
                let common = self.extensions(conjuncts)?.into_iter().reduce(|left, right| &left & &right);
                common.unwrap_or_else(|| self.domain.clone())
            }
            Concept::Or(disjuncts) => self.extensions(disjuncts)?.into_iter().flatten().collect(),
            Concept::Not(operand) => &self.domain - &self.extension(operand)?,
            Concept::OneOf(individuals) => self.elements(individuals)?,
            Concept::Exists(role, filler) => {
                let predecessors = self.role(role.inverse());
                self.extension(filler)?.into_iter().flat_map(|member| image(predecessors, member)).collect()
            }
            Concept::ForAll(role, filler) => self.only(self.role(*role), &self.extension(filler)?),
            Concept::Count(bound, number, role, filler) => {
                self.counting(*bound, *number, self.role(*role), &self.extension(filler)?)
            }
            Concept::HasValue(role, individual) => {
                image(self.role(role.inverse()), self.element(individual)?).collect()
            }
            Concept::HasSelf(role) => self.select(|element| self.role(*role).contains(&(element, element))),
            Concept::DataExists(name, range) => {
                self.counting(Bound::AtLeast, 1, self.attribute(*name)?, &self.values_in(*name, range)?)
            }
            Concept::DataForAll(name, range) => self.only(self.attribute(*name)?, &self.values_in(*name, range)?),
            Concept::DataCount(bound, number, name, range) => {
                self.counting(*bound, *number, self.attribute(*name)?, &self.values_in(*name, range)?)
            }
            Concept::DataHasValue(name, literal) => {
                let only_this = DataRange::OneOf([(**literal).clone()].into());
                self.counting(Bound::AtLeast, 1, self.attribute(*name)?, &self.values_in(*name, &only_this)?)
            }
        })
    }

    fn extensions(&self, concepts: &[Concept]) -> Option<Vec<Set>> {
        concepts.iter().map(|concept| self.extension(concept)).collect()
    }

    fn named_extension(&self, name: Name) -> &Set {
        match name {
            THING => &self.domain,
            NOTHING => &EMPTY_SET,
            _ => self.concepts.get(&name).unwrap_or(&EMPTY_SET),
        }
    }

    pub(super) fn role(&self, role: Role) -> &Relation {
        match role.name {
            TOP_ROLE => self.top_role.get_or_init(|| {
                self.domain.iter().flat_map(|&from| self.domain.iter().map(move |&to| (from, to))).collect()
            }),
            BOTTOM_ROLE => &EMPTY_RELATION,
            _ => self.roles.get(&role).unwrap_or(&EMPTY_RELATION),
        }
    }

    pub(super) fn attribute(&self, name: Name) -> Option<&Relation> {
        match name {
            TOP_ATTRIBUTE => None,
            BOTTOM_ATTRIBUTE => Some(&EMPTY_RELATION),
            _ => Some(self.attributes.get(&name).unwrap_or(&EMPTY_RELATION)),
        }
    }

    fn attribute_list(&self, names: &[Name]) -> Option<Vec<&Relation>> {
        names.iter().map(|name| self.attribute(*name)).collect()
    }

    pub(super) fn element(&self, individual: &Individual) -> Option<usize> {
        self.individuals.get(individual).copied()
    }

    fn elements(&self, individuals: &[Individual]) -> Option<Set> {
        individuals.iter().map(|individual| self.element(individual)).collect()
    }

    /// The values of the attribute that lie in the range.
    fn values_in(&self, attribute: Name, range: &DataRange) -> Option<Set> {
        let mut inside = Set::new();
        for number in self.attribute(attribute)?.iter().map(|&(_, number)| number).collect::<Set>() {
            if self.ranges.contains(range, self.values[number].as_ref()?)? {
                inside.insert(number);
            }
        }
        Some(inside)
    }

    fn select(&self, test: impl Fn(usize) -> bool) -> Set {
        self.domain.iter().copied().filter(|&element| test(element)).collect()
    }

    fn only(&self, relation: &Relation, fillers: &Set) -> Set {
        self.select(|element| image(relation, element).all(|other| fillers.contains(&other)))
    }

    fn counting(&self, bound: Bound, number: u32, relation: &Relation, fillers: &Set) -> Set {
        self.select(|element| {
            let count = image(relation, element).filter(|other| fillers.contains(other)).count();
            match bound {
                Bound::AtLeast => count >= number as usize,
                Bound::AtMost => count <= number as usize,
                Bound::Exactly => count == number as usize,
            }
        })
    }

    fn relates(&self, role: Role, subject: &Individual, object: &Individual) -> Option<bool> {
        Some(self.role(role).contains(&(self.element(subject)?, self.element(object)?)))
    }

    fn has_value(&self, element: usize, attribute: Name, literal: &Literal) -> Option<bool> {
        let value = Some(DataRanges::value(literal)?);
        Some(
            attribute == TOP_ATTRIBUTE || image(self.attribute(attribute)?, element).any(|at| self.values[at] == value),
        )
    }

    fn has_domain(&self, relation: &Relation, concept: &Concept) -> Option<bool> {
        let members = self.extension(concept)?;
        Some(relation.iter().all(|(subject, _)| members.contains(subject)))
    }

    fn implies_chain(&self, chain: &[Role], sup: Role) -> bool {
        self.domain.iter().all(|&start| {
            let ends = chain.iter().fold(Set::from([start]), |reached, role| {
                reached.into_iter().flat_map(|element| image(self.role(*role), element)).collect()
            });
            ends.into_iter().all(|end| self.role(sup).contains(&(start, end)))
        })
    }

    fn has_property(&self, role: Role, property: RoleProperty) -> bool {
        let (relation, inverse) = (self.role(role), self.role(role.inverse()));
        match property {
            RoleProperty::Functional => is_functional(relation),
            RoleProperty::InverseFunctional => is_functional(inverse),
            RoleProperty::Reflexive => self.domain.iter().all(|&element| relation.contains(&(element, element))),
            RoleProperty::Irreflexive => relation.iter().all(|(from, to)| from != to),
            RoleProperty::Symmetric => relation == inverse,
            RoleProperty::Asymmetric => relation.is_disjoint(inverse),
            RoleProperty::Transitive => self.implies_chain(&[role, role], role),
        }
    }

    /// A key binds only named individuals, and only through named successors.
    fn has_key(&self, concept: &Concept, roles: &[Role], attributes: &[Name]) -> Option<bool> {
        let members: Vec<usize> = self.extension(concept)?.intersection(&self.named).copied().collect();
        let attributes = self.attribute_list(attributes)?;
        Some(!pairs(&members).any(|(&first, &second)| {
            let shared = |relation| image(relation, first).filter(move |&other| relation.contains(&(second, other)));
            roles.iter().all(|role| shared(self.role(*role)).any(|other| self.named.contains(&other)))
                && attributes.iter().all(|attribute| shared(attribute).next().is_some())
        }))
    }
}

pub(super) fn image(relation: &Relation, element: usize) -> impl Iterator<Item = usize> {
    relation.range((element, 0)..(element + 1, 0)).map(|&(_, other)| other)
}

fn is_functional(relation: &Relation) -> bool {
    relation.iter().zip(relation.iter().skip(1)).all(|(first, second)| first.0 != second.0)
}

fn all_equal<T: PartialEq>(items: &[T]) -> bool {
    items.windows(2).all(|pair| pair[0] == pair[1])
}

fn all_disjoint<'a, T: Ord + 'a>(sets: impl IntoIterator<Item = &'a BTreeSet<T>>) -> bool {
    let mut seen = BTreeSet::new();
    sets.into_iter().flatten().all(|member| seen.insert(member))
}
