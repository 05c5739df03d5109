//! Most axioms are short for inclusions `C ⊑ D` between concepts, or `r₁ ∘ … ∘ rₙ ⊑ s` and `r ⊑ ¬s` between roles.

use super::{Axiom, Bound, Concept, DataRange, Individual, Role, RoleProperty, vocabulary};

/// Disjointness takes an inclusion for each pair.
const MOST_DISJOINT: usize = 500;

/// The ends of each path along `chain` are related by `role`, or if `is_negative`, are not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RoleInclusion {
    pub(crate) chain: Vec<Role>,
    pub(crate) role: Role,
    pub(crate) is_negative: bool,
}

impl Axiom {
    /// An assertion about `a` reads as `{a} ⊑ C`. None for an axiom of another kind, or one too wide to spell out.
    pub(crate) fn inclusions(&self) -> Option<Vec<(Concept, Concept)>> {
        let nominal = |individual: &Individual| Concept::OneOf([*individual].into());
        let nominals = |all: &[Individual]| all.iter().map(nominal).collect::<Vec<_>>();
        let any_value = || Box::new(DataRange::Datatype(vocabulary::LITERAL));
        let at_most_one = |role| Concept::Count(Bound::AtMost, 1, role, Concept::TOP.into());
        let only = match self {
            Self::EquivalentConcepts(concepts) => return Some(equivalence(concepts)),
            Self::SameIndividuals(all) => return Some(equivalence(&nominals(all))),
            Self::DisjointConcepts(concepts) => return disjointness(concepts),
            Self::DifferentIndividuals(all) => return disjointness(&nominals(all)),
            Self::Partition(whole, parts) => {
                let whole = Concept::Named(*whole);
                let inside = parts.iter().map(|part| (part.clone(), whole.clone()));
                let cover = (whole.clone(), Concept::Or(parts.clone()));
                return Some(inside.chain([cover]).chain(disjointness(parts)?).collect());
            }
            Self::SubConcept(sub, sup) => (sub.clone(), sup.clone()),
            Self::RoleDomain(role, domain) => (Concept::exists(*role, Concept::TOP), domain.clone()),
            Self::RoleRange(role, range) => (Concept::TOP, Concept::for_all(*role, range.clone())),
            Self::RoleProperty(RoleProperty::Functional, role) => (Concept::TOP, at_most_one(*role)),
            Self::RoleProperty(RoleProperty::InverseFunctional, role) => (Concept::TOP, at_most_one(role.inverse())),
            Self::RoleProperty(RoleProperty::Reflexive, role) => (Concept::TOP, Concept::HasSelf(*role)),
            Self::RoleProperty(RoleProperty::Irreflexive, role) => (Concept::TOP, Concept::HasSelf(*role).negated()),
            Self::AttributeDomain(name, domain) => (Concept::DataExists(*name, any_value()), domain.clone()),
            Self::AttributeRange(name, range) => (Concept::TOP, Concept::DataForAll(*name, range.clone().into())),
            Self::FunctionalAttribute(name) => (Concept::TOP, Concept::DataCount(Bound::AtMost, 1, *name, any_value())),
            Self::ConceptAssertion(concept, subject) => (nominal(subject), concept.clone()),
            Self::RoleAssertion(role, subject, object) => (nominal(subject), Concept::HasValue(*role, *object)),
            Self::NegativeRoleAssertion(role, subject, object) => {
                (nominal(subject), Concept::HasValue(*role, *object).negated())
            }
            Self::AttributeAssertion(name, subject, value) => {
                (nominal(subject), Concept::DataHasValue(*name, value.clone()))
            }
            Self::NegativeAttributeAssertion(name, subject, value) => {
                (nominal(subject), Concept::DataHasValue(*name, value.clone()).negated())
            }
            _ => return None,
        };
        Some(vec![only])
    }

    /// None for an axiom of another kind.
    pub(crate) fn role_inclusions(&self) -> Option<Vec<RoleInclusion>> {
        let include = |chain: &[Role], role| RoleInclusion { chain: chain.into(), role, is_negative: false };
        let exclude = |&(sub, role): &(Role, Role)| RoleInclusion { chain: vec![sub], role, is_negative: true };
        Some(match self {
            Self::SubRole(sub, sup) => vec![include(&[*sub], *sup)],
            Self::SubRoleChain(chain, sup) => vec![include(chain, *sup)],
            Self::EquivalentRoles(all) => equivalence(all).iter().map(|&(sub, sup)| include(&[sub], sup)).collect(),
            Self::DisjointRoles(all) => pairs(all).iter().map(exclude).collect(),
            Self::InverseRoles(one, other) => {
                vec![include(&[*one], other.inverse()), include(&[*other], one.inverse())]
            }
            Self::RoleProperty(RoleProperty::Symmetric, role) => vec![include(&[*role], role.inverse())],
            Self::RoleProperty(RoleProperty::Asymmetric, role) => vec![exclude(&(*role, role.inverse()))],
            Self::RoleProperty(RoleProperty::Transitive, role) => vec![include(&[*role, *role], *role)],
            _ => return None,
        })
    }
}

fn equivalence<T: Clone>(all: &[T]) -> Vec<(T, T)> {
    all.iter().cloned().zip(all.iter().cycle().skip(1).cloned()).collect()
}

fn disjointness(all: &[Concept]) -> Option<Vec<(Concept, Concept)>> {
    (all.len() <= MOST_DISJOINT).then(|| pairs(all).into_iter().map(|(one, other)| (one, other.negated())).collect())
}

fn pairs<T: Clone>(all: &[T]) -> Vec<(T, T)> {
    let later = |at: usize| all[at + 1..].iter().map(move |other| (all[at].clone(), other.clone()));
    (0..all.len()).flat_map(later).collect()
}
