//! The immediate parts of axioms and concepts.

use super::{Axiom, Concept, DataRange, Role};

impl Concept {
    /// The concepts directly inside this one.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::And(operands) | Self::Or(operands) => operands,
            Self::Not(operand) | Self::Exists(_, operand) | Self::ForAll(_, operand) | Self::Count(.., operand) => {
                std::slice::from_ref(operand)
            }
            _ => &[],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Self] {
        match self {
            Self::And(operands) | Self::Or(operands) => operands,
            Self::Not(operand) | Self::Exists(_, operand) | Self::ForAll(_, operand) | Self::Count(.., operand) => {
                std::slice::from_mut(operand)
            }
            _ => &mut [],
        }
    }

    /// The same constructor around other operands.
    pub(crate) fn map_operands(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::And(operands) => Self::and(operands.iter().map(change)),
            Self::Or(operands) => Self::or(operands.iter().map(change)),
            Self::Not(operand) => change(operand).negated(),
            Self::Exists(role, filler) => Self::exists(*role, change(filler)),
            Self::ForAll(role, filler) => Self::for_all(*role, change(filler)),
            Self::Count(bound, number, role, filler) => Self::Count(*bound, *number, *role, change(filler).into()),
            _ => self.clone(),
        }
    }

    /// This concept and all inside it, outer ones first.
    pub fn subconcepts(&self) -> impl Iterator<Item = &Self> {
        self.descend(|_| true)
    }

    /// The operands of a conjunction, however it is bracketed, or else the concept itself.
    pub fn conjuncts(&self) -> impl Iterator<Item = &Self> {
        let is_conjunction = |concept: &Self| matches!(concept, Self::And(_));
        self.descend(is_conjunction).filter(move |concept| !is_conjunction(concept))
    }

    /// The operands of a disjunction, however it is bracketed, or else the concept itself.
    pub fn disjuncts(&self) -> impl Iterator<Item = &Self> {
        let is_disjunction = |concept: &Self| matches!(concept, Self::Or(_));
        self.descend(is_disjunction).filter(move |concept| !is_disjunction(concept))
    }

    fn descend(&self, enters: impl Fn(&Self) -> bool) -> impl Iterator<Item = &Self> {
        let mut pending: smallvec::SmallVec<[&Self; 8]> = smallvec::smallvec![self];
        std::iter::from_fn(move || {
            let concept = pending.pop()?;
            if enters(concept) {
                pending.extend(concept.operands().iter().rev());
            }
            Some(concept)
        })
    }

    /// The role that this restriction is on.
    pub fn role(&self) -> Option<Role> {
        match self {
            Self::Exists(role, _) | Self::ForAll(role, _) | Self::Count(_, _, role, _) => Some(*role),
            Self::HasValue(role, _) | Self::HasSelf(role) => Some(*role),
            _ => None,
        }
    }

    pub(crate) fn data_range(&self) -> Option<&DataRange> {
        match self {
            Self::DataExists(_, range) | Self::DataForAll(_, range) | Self::DataCount(.., range) => Some(range),
            _ => None,
        }
    }
}

impl Axiom {
    /// The outermost concepts, without the name of a partition. A SWRL rule has none.
    pub(crate) fn concepts(&self) -> Vec<&Concept> {
        match self {
            Self::SubConcept(sub, sup) => vec![sub, sup],
            Self::EquivalentConcepts(all) | Self::DisjointConcepts(all) | Self::Partition(_, all) => {
                all.iter().collect()
            }
            Self::RoleDomain(_, concept) | Self::RoleRange(_, concept) | Self::AttributeDomain(_, concept) => {
                vec![concept]
            }
            Self::ConceptAssertion(concept, _) => vec![concept],
            Self::Key(concept, ..) if !self.is_rule() => vec![concept],
            _ => Vec::new(),
        }
    }

    /// Every role, those inside concepts too.
    pub(crate) fn roles(&self) -> Vec<Role> {
        let mut roles = match self {
            Self::SubRole(first, second) | Self::InverseRoles(first, second) => vec![*first, *second],
            Self::SubRoleChain(chain, sup) => [chain, &[*sup][..]].concat(),
            Self::EquivalentRoles(roles) | Self::DisjointRoles(roles) | Self::Key(_, roles, _) => roles.to_vec(),
            Self::RoleDomain(role, _) | Self::RoleRange(role, _) | Self::RoleProperty(_, role) => vec![*role],
            Self::RoleAssertion(role, ..) | Self::NegativeRoleAssertion(role, ..) => vec![*role],
            _ => Vec::new(),
        };
        roles.extend(self.concepts().into_iter().flat_map(Concept::subconcepts).filter_map(Concept::role));
        roles
    }

    /// Whether it belongs to the ABox.
    pub fn is_assertion(&self) -> bool {
        self.is_about_individuals() || *self == Self::UniqueNames
    }

    /// Whether it is an assertion that names its individuals.
    pub(crate) fn is_about_individuals(&self) -> bool {
        matches!(
            self,
            Self::ConceptAssertion(..)
                | Self::RoleAssertion(..)
                | Self::NegativeRoleAssertion(..)
                | Self::AttributeAssertion(..)
                | Self::NegativeAttributeAssertion(..)
                | Self::SameIndividuals(_)
                | Self::DifferentIndividuals(_)
        )
    }
}
