//! Axioms as inclusions between concepts, and back. An individual `a` is the concept `{a}`.

use dlsp_reasoner::textbook::nnf;
use dlsp_reasoner::{Axiom, Bound, Concept, DataRange, Individual, Name, Role, vocabulary};

/// Of a longer list, the pairs are too many to look at one by one.
const LONGEST_LIST: usize = 12;

/// `sub ⊑ sup`, with `sup` in negation normal form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Inclusion {
    pub(super) sub: Concept,
    pub(super) sup: Concept,
}

/// Inclusions that together say what the axiom says. None for an axiom about properties alone.
pub(super) fn inclusions(axiom: &Axiom) -> Vec<Inclusion> {
    let nominals = |all: &[Individual]| all.iter().copied().map(nominal).collect::<Vec<_>>();
    let sides = match axiom {
        Axiom::SubConcept(Concept::And(both), sup) if *sup == Concept::BOTTOM && both.len() == 2 => apart(both),
        Axiom::SubConcept(sub, sup) => vec![(sub.clone(), sup.clone())],
        Axiom::EquivalentConcepts(all) => {
            pairs(all).flat_map(|(one, other)| [(one.clone(), other.clone()), (other.clone(), one.clone())]).collect()
        }
        Axiom::DisjointConcepts(all) => apart(all),
        Axiom::Partition(whole, parts) => {
            let below = parts.iter().map(|part| (part.clone(), Concept::Named(*whole)));
            below.chain([(Concept::Named(*whole), Concept::Or(parts.clone()))]).chain(apart(parts)).collect()
        }
        Axiom::RoleDomain(role, domain) => vec![(Concept::exists(*role, Concept::TOP), domain.clone())],
        Axiom::RoleRange(role, range) => vec![(Concept::exists(role.inverse(), Concept::TOP), range.clone())],
        Axiom::AttributeDomain(attribute, domain) => vec![(having_value(*attribute), domain.clone())],
        Axiom::ConceptAssertion(concept, individual) => vec![(nominal(*individual), concept.clone())],
        Axiom::RoleAssertion(role, from, to) => vec![(nominal(*from), Concept::HasValue(*role, *to))],
        Axiom::NegativeRoleAssertion(role, from, to) => vec![(nominal(*from), Concept::HasValue(*role, *to).negated())],
        Axiom::AttributeAssertion(attribute, of, value) => {
            vec![(nominal(*of), Concept::DataHasValue(*attribute, value.clone()))]
        }
        Axiom::SameIndividuals(all) => pairs(&nominals(all)).map(|(one, other)| (one.clone(), other.clone())).collect(),
        Axiom::DifferentIndividuals(all) => apart(&nominals(all)),
        _ => Vec::new(),
    };
    sides.into_iter().map(|(sub, sup)| Inclusion { sub, sup: nnf(&sup) }).collect()
}

fn apart(all: &[Concept]) -> Vec<(Concept, Concept)> {
    pairs(all).map(|(one, other)| (one.clone(), other.clone().negated())).collect()
}

/// Each two members once, or none at all of a long list.
pub(super) fn pairs<T>(all: &[T]) -> impl Iterator<Item = (&T, &T)> {
    let all = if all.len() > LONGEST_LIST { &[] } else { all };
    all.iter().enumerate().flat_map(move |(at, one)| all[at + 1..].iter().map(move |other| (one, other)))
}

/// The axiom with which a person would say `sub ⊑ sup`.
pub(super) fn statement(sub: &Concept, sup: &Concept) -> Axiom {
    let sup = match sup {
        Concept::Exists(role, filler) if let Some(value) = individual(filler) => Concept::HasValue(*role, value),
        _ => sup.clone(),
    };
    if let Some(subject) = individual(sub) {
        return assertion(subject, sup);
    }
    match (sub, sup) {
        (Concept::Named(_), Concept::Not(other)) if other.as_name().is_some() => {
            Axiom::DisjointConcepts([sub.clone(), *other].into())
        }
        (Concept::Exists(role, filler), sup) if **filler == Concept::TOP => match role.is_inverse {
            true => Axiom::RoleRange(role.inverse(), sup),
            false => Axiom::RoleDomain(*role, sup),
        },
        (_, sup) => Axiom::SubConcept(sub.clone(), sup),
    }
}

fn assertion(subject: Individual, concept: Concept) -> Axiom {
    match concept {
        Concept::HasValue(role, value) if role.is_inverse => Axiom::RoleAssertion(role.inverse(), value, subject),
        Concept::HasValue(role, value) => Axiom::RoleAssertion(role, subject, value),
        Concept::DataHasValue(attribute, value) => Axiom::AttributeAssertion(attribute, subject, value),
        Concept::ForAll(role, filler) if let Some(value) = individual(&complement(&filler)) => {
            Axiom::NegativeRoleAssertion(role, subject, value)
        }
        _ if let Some(other) = individual(&concept) => Axiom::SameIndividuals([subject, other].into()),
        _ if let Some(other) = individual(&complement(&concept)) => {
            Axiom::DifferentIndividuals([subject, other].into())
        }
        _ => Axiom::ConceptAssertion(concept, subject),
    }
}

pub(super) fn nominal(individual: Individual) -> Concept {
    Concept::OneOf([individual].into())
}

/// The `a` of `{a}`.
pub(super) fn individual(concept: &Concept) -> Option<Individual> {
    if let Concept::OneOf(all) = concept { all.first().copied().filter(|_| all.len() == 1) } else { None }
}

/// In negation normal form.
pub(super) fn complement(concept: &Concept) -> Concept {
    nnf(&concept.clone().negated())
}

pub(super) fn having_value(attribute: Name) -> Concept {
    Concept::DataExists(attribute, DataRange::Datatype(vocabulary::LITERAL).into())
}

/// The role and the filler of a restriction that demands a successor.
pub(super) fn demanded(concept: &Concept) -> Option<(Role, Concept)> {
    match concept {
        Concept::Exists(role, filler) | Concept::Count(Bound::AtLeast | Bound::Exactly, 1.., role, filler) => {
            Some((*role, (**filler).clone()))
        }
        Concept::HasValue(role, value) => Some((*role, nominal(*value))),
        _ => None,
    }
}

/// A conjunction, or its only member.
pub(super) fn all_of(mut members: Vec<Concept>) -> Concept {
    if members.len() == 1 { members.remove(0) } else { Concept::and(members) }
}

/// A disjunction, its only member, or for individuals their enumeration.
pub(super) fn any_of(mut members: Vec<Concept>) -> Concept {
    match members.iter().map(individual).collect() {
        Some(individuals) => Concept::OneOf(individuals),
        None if members.len() == 1 => members.remove(0),
        None => Concept::or(members),
    }
}
