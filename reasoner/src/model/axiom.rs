//! The logical axioms of OWL 2, one variant for each, with declarations and the unique name assumption.

use super::{Concept, DataRange, Entity, Individual, Literal, Name, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RoleProperty {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Axiom {
    /// Says nothing, but puts the entity in the signature.
    Declaration(Entity),

    SubConcept(Concept, Concept),
    EquivalentConcepts(Box<[Concept]>),
    DisjointConcepts(Box<[Concept]>),
    Partition(Name, Box<[Concept]>),

    SubRole(Role, Role),
    SubRoleChain(Box<[Role]>, Role),
    EquivalentRoles(Box<[Role]>),
    DisjointRoles(Box<[Role]>),
    InverseRoles(Role, Role),
    RoleDomain(Role, Concept),
    RoleRange(Role, Concept),
    RoleProperty(RoleProperty, Role),

    SubAttribute(Name, Name),
    EquivalentAttributes(Box<[Name]>),
    DisjointAttributes(Box<[Name]>),
    AttributeDomain(Name, Concept),
    AttributeRange(Name, DataRange),
    FunctionalAttribute(Name),

    DatatypeDefinition(Name, DataRange),
    /// Also carries a SWRL rule; see [`Self::as_rule`].
    Key(Box<Concept>, Box<[Role]>, Box<[Name]>),

    ConceptAssertion(Concept, Individual),
    RoleAssertion(Role, Individual, Individual),
    NegativeRoleAssertion(Role, Individual, Individual),
    AttributeAssertion(Name, Individual, Box<Literal>),
    NegativeAttributeAssertion(Name, Individual, Box<Literal>),
    SameIndividuals(Box<[Individual]>),
    DifferentIndividuals(Box<[Individual]>),
    /// All named individuals of the ontology differ.
    UniqueNames,
}

impl Axiom {
    /// `sub ⊑ sup` between two concept names.
    pub fn subsumption(sub: Name, sup: Name) -> Self {
        Self::SubConcept(Concept::Named(sub), Concept::Named(sup))
    }

    /// `⊤ ⊑ ⊥`, which follows from an ontology exactly when it is inconsistent.
    pub const INCONSISTENCY: Self = Self::SubConcept(Concept::TOP, Concept::BOTTOM);

    pub fn is_logical(&self) -> bool {
        !matches!(self, Self::Declaration(_))
    }
}
