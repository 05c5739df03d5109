//! What the reasoner leaves out of an ontology, and why.

use crate::{AxiomId, Literal, Name};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exclusion {
    pub axiom: AxiomId,
    pub reason: Reason,
    /// The other axioms that cause it, such as those that make a role non-simple.
    pub causes: Vec<AxiomId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Counting, `Self`, irreflexivity, asymmetry or disjointness on a role that a chain or transitivity implies.
    NonSimpleRole(Name),
    /// A chain that makes the order of roles cyclic.
    IrregularChain(Name),
    /// `owl:topDataProperty` anywhere but on the right of an inclusion.
    TopAttribute,
    /// A definition of a datatype that is built in, defined twice, or defined by itself.
    BadDatatypeDefinition(Name),
    /// A literal that is not in its datatype's lexical space.
    MalformedLiteral(Literal),
    /// A facet that the datatype does not have, or with a value that it cannot take.
    BadFacet { datatype: Name, facet: Name },
    /// A datatype outside the OWL 2 datatype map. The axiom stays, with nothing known about that datatype.
    OpaqueDatatype(Name),
    /// A pattern or length too large to decide. The axiom stays, with nothing known about that restriction.
    OversizedFacet { datatype: Name, facet: Name },
    /// A number or time of this datatype with too many digits to compute with. The axiom stays, with some value there.
    OversizedLiteral(Name),
}

impl Reason {
    /// Whether the axiom is outside OWL 2 DL and wholly left out. Otherwise only a data range in it is opaque.
    pub fn drops_axiom(&self) -> bool {
        !matches!(self, Self::OpaqueDatatype(_) | Self::OversizedFacet { .. } | Self::OversizedLiteral(_))
    }
}
