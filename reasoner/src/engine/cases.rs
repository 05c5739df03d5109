//! The counter-examples of each kind of axiom, as sets of terms.

use crate::rules::{Nominal, RoleId, Rules, Term, Terms};
use crate::{Axiom, Concept, DataRange, Name, Reason, Role, RoleProperty, vocabulary};

/// An axiom holds unless some element can have all the terms of one case.
#[derive(Default)]
pub(super) struct Cases {
    listed: Vec<Vec<Term>>,
    /// Any two of these are a case too. Those of a long list would not fit in memory.
    disjoint: Vec<Term>,
}

impl Cases {
    /// The one case of an element of which nothing is asked.
    pub(super) fn any_element() -> Self {
        Self { listed: vec![Vec::new()], disjoint: Vec::new() }
    }

    pub(super) fn of(axiom: &Axiom, rules: &mut Rules) -> Result<Self, Reason> {
        Ok(Self { listed: listed(rules, axiom)?, disjoint: disjoint(rules, axiom)? })
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        self.listed.iter().flatten().chain(&self.disjoint).copied()
    }

    pub(super) fn iter(&self, terms: &Terms) -> impl Iterator<Item = Vec<Term>> {
        let pairs = move |at: usize| self.disjoint[..at].iter().map(move |&first| vec![first, self.disjoint[at]]);
        self.listed.iter().cloned().chain((0..self.disjoint.len()).flat_map(pairs)).map(|mut case| {
            terms.normalise(&mut case);
            case
        })
    }
}

/// The terms of which the axiom lets no element have two.
fn disjoint(rules: &mut Rules, axiom: &Axiom) -> Result<Vec<Term>, Reason> {
    Ok(match axiom {
        Axiom::DisjointConcepts(concepts) | Axiom::Partition(_, concepts) => rules.concepts(concepts)?,
        Axiom::DifferentIndividuals(all) => rules.nominals(all).into(),
        Axiom::DisjointRoles(roles) => {
            let shared = rules.nominal(Nominal::Fresh);
            roles.iter().map(|&role| along(rules, &[role], shared)).collect()
        }
        Axiom::DisjointAttributes(names) => {
            let (attributes, shared) = (attributes(rules, names)?, rules.fresh_values());
            let only_one = !rules.terms.at_least(2, RoleId::TOP_ATTRIBUTE, shared);
            let leads_to_shared = |attribute| {
                let some = rules.terms.exists(attribute, shared);
                rules.terms.and(vec![some, only_one])
            };
            attributes.into_iter().map(leads_to_shared).collect()
        }
        _ => Vec::new(),
    })
}

fn listed(rules: &mut Rules, axiom: &Axiom) -> Result<Vec<Vec<Term>>, Reason> {
    Ok(match axiom {
        Axiom::Declaration(_) | Axiom::UniqueNames | Axiom::SubAttribute(_, vocabulary::TOP_ATTRIBUTE) => Vec::new(),
        Axiom::SubConcept(sub, sup) => vec![vec![rules.concept(sub)?, !rules.concept(sup)?]],
        Axiom::EquivalentConcepts(concepts) => around(&rules.concepts(concepts)?, |sub, sup| vec![sub, !sup]),
        Axiom::DisjointConcepts(_)
        | Axiom::DisjointRoles(_)
        | Axiom::DisjointAttributes(_)
        | Axiom::DifferentIndividuals(_) => Vec::new(),
        Axiom::Partition(name, parts) => {
            let (whole, parts) = (rules.named(*name), rules.concepts(parts)?);
            around(&[whole, rules.terms.or(parts)], |sub, sup| vec![sub, !sup])
        }
        Axiom::SubRole(sub, sup) => vec![not_included(rules, &[*sub], *sup)],
        Axiom::SubRoleChain(chain, sup) => vec![not_included(rules, chain, *sup)],
        Axiom::EquivalentRoles(roles) => around(roles, |sub, sup| not_included(rules, &[sub], sup)),
        Axiom::InverseRoles(first, second) => {
            around(&[*first, second.inverse()], |sub, sup| not_included(rules, &[sub], sup))
        }
        Axiom::RoleDomain(role, concept) => vec![vec![along(rules, &[*role], Term::TOP), !rules.concept(concept)?]],
        Axiom::RoleRange(role, concept) => {
            vec![vec![along(rules, &[role.inverse()], Term::TOP), !rules.concept(concept)?]]
        }
        Axiom::RoleProperty(property, role) => vec![lacks_property(rules, *property, *role)],
        Axiom::SubAttribute(sub, sup) => {
            let (sub, sup) = (rules.attribute(*sub)?, rules.attribute(*sup)?);
            vec![attribute_not_included(rules, sub, sup)]
        }
        Axiom::EquivalentAttributes(names) => {
            around(&attributes(rules, names)?, |sub, sup| attribute_not_included(rules, sub, sup))
        }
        Axiom::AttributeDomain(name, concept) => {
            let attribute = rules.attribute(*name)?;
            vec![vec![rules.terms.exists(attribute, Term::TOP), !rules.concept(concept)?]]
        }
        Axiom::AttributeRange(name, range) => {
            let (attribute, range) = (rules.attribute(*name)?, rules.data_range(range)?);
            vec![vec![rules.terms.exists(attribute, !range)]]
        }
        Axiom::FunctionalAttribute(name) => {
            let attribute = rules.attribute(*name)?;
            vec![vec![rules.terms.at_least(2, attribute, Term::TOP)]]
        }
        Axiom::DatatypeDefinition(name, range) => {
            let sides = [rules.data_range(&DataRange::Datatype(*name))?, rules.data_range(range)?];
            around(&sides, |sub, sup| {
                let difference = rules.terms.and(vec![sub, !sup]);
                vec![rules.terms.exists(RoleId::FRESH_ATTRIBUTE, difference)]
            })
        }
        // The assumptions are its counter-example.
        Axiom::Key(..) => vec![Vec::new()],
        Axiom::ConceptAssertion(concept, subject) => vec![vec![rules.individual(*subject), !rules.concept(concept)?]],
        Axiom::RoleAssertion(role, subject, object) | Axiom::NegativeRoleAssertion(role, subject, object) => {
            let link = rules.concept(&Concept::HasValue(*role, *object))?;
            vec![vec![rules.individual(*subject), if matches!(axiom, Axiom::RoleAssertion(..)) { !link } else { link }]]
        }
        Axiom::AttributeAssertion(name, subject, value) | Axiom::NegativeAttributeAssertion(name, subject, value) => {
            let link = rules.concept(&Concept::DataHasValue(*name, value.clone()))?;
            vec![vec![
                rules.individual(*subject),
                if matches!(axiom, Axiom::AttributeAssertion(..)) { !link } else { link },
            ]]
        }
        Axiom::SameIndividuals(all) => around(&rules.nominals(all), |one, other| vec![one, !other]),
    })
}

fn lacks_property(rules: &mut Rules, property: RoleProperty, role: Role) -> Vec<Term> {
    let some = rules.fresh_concept();
    match property {
        RoleProperty::Functional => vec![along(rules, &[role], some), along(rules, &[role], !some)],
        RoleProperty::InverseFunctional => lacks_property(rules, RoleProperty::Functional, role.inverse()),
        RoleProperty::Reflexive => vec![some, !along(rules, &[role], some)],
        RoleProperty::Irreflexive | RoleProperty::Asymmetric => {
            let start = rules.nominal(Nominal::Fresh);
            let cycle = if property == RoleProperty::Irreflexive { &[role][..] } else { &[role, role] };
            vec![start, along(rules, cycle, start)]
        }
        RoleProperty::Symmetric => not_included(rules, &[role], role.inverse()),
        RoleProperty::Transitive => not_included(rules, &[role, role], role),
    }
}

/// The chain leads to an element that `sup` does not lead to.
fn not_included(rules: &mut Rules, chain: &[Role], sup: Role) -> Vec<Term> {
    let end = rules.fresh_concept();
    vec![along(rules, chain, end), !along(rules, &[sup], end)]
}

fn attribute_not_included(rules: &mut Rules, sub: RoleId, sup: RoleId) -> Vec<Term> {
    let end = rules.fresh_values();
    vec![rules.terms.exists(sub, end), !rules.terms.exists(sup, end)]
}

/// `∃r₁.∃r₂.….end`
fn along(rules: &mut Rules, path: &[Role], end: Term) -> Term {
    path.iter().rev().fold(end, |rest, &role| {
        let role = rules.role(role);
        rules.terms.exists(role, rest)
    })
}

fn attributes(rules: &mut Rules, names: &[Name]) -> Result<Vec<RoleId>, Reason> {
    names.iter().map(|name| rules.attribute(*name)).collect()
}

/// A case for each item and the next, the last with the first.
fn around<T: Copy>(items: &[T], mut case: impl FnMut(T, T) -> Vec<Term>) -> Vec<Vec<Term>> {
    items.iter().zip(items.iter().cycle().skip(1)).map(|(&item, &next)| case(item, next)).collect()
}
