//! Editing RDF.

mod turtle;
mod xml;

use dlsp_reasoner::{Kind, vocabulary};

pub(crate) use turtle::Editing as TurtleEditing;
pub(crate) use xml::Editing as XmlEditing;

use super::words::Word as W;
use crate::editing::{ANY, PROPERTIES};

/// What can be the object of a predicate, or a member of the list that is.
fn object_kinds(predicate: &str) -> &'static [Kind] {
    let Some(word) = W::parse(predicate) else { return ANY };
    match word {
        W::Type | W::SubClassOf | W::DisjointWith | W::DisjointUnionOf | W::Domain | W::OnClass | W::ComplementOf => {
            &[Kind::Concept]
        }
        W::EquivalentClass | W::Range | W::SomeValuesFrom | W::AllValuesFrom | W::IntersectionOf | W::UnionOf => {
            &[Kind::Concept, Kind::Datatype]
        }
        W::OnDatatype | W::OnDataRange | W::DatatypeComplementOf => &[Kind::Datatype],
        W::InverseOf | W::PropertyChainAxiom => &[Kind::Role],
        W::OnProperty | W::EquivalentProperty | W::PropertyDisjointWith | W::HasKey | W::AssertionProperty => {
            &PROPERTIES[..2]
        }
        W::SubPropertyOf | W::AnnotatedProperty => PROPERTIES,
        W::HasValue | W::OneOf | W::SameAs | W::DifferentFrom | W::DistinctMembers => &[Kind::Individual],
        W::SourceIndividual | W::TargetIndividual => &[Kind::Individual],
        W::Imports | W::VersionIri | W::HasSelf => &[],
        _ if (W::MinCardinality..=W::Qualified).contains(&word) => &[],
        _ => ANY,
    }
}

/// The IRIs of RDF, RDFS and OWL that are types, or those that are predicates.
fn words(are_types: bool) -> impl Iterator<Item = String> {
    let own = W::ALL.iter().filter(|&&word| word < W::Imp && word != W::Nil).map(|word| word.iri().to_owned());
    let annotations = ["label", "comment", "seeAlso", "isDefinedBy"].map(|local| [vocabulary::RDFS, local].concat());
    let all = own.chain(annotations).chain([[vocabulary::OWL, "deprecated"].concat()]);
    all.filter(move |iri| iri.rsplit('#').next().is_some_and(|it| it.starts_with(char::is_uppercase)) == are_types)
}

/// The predicate of the inclusion that goes with that of an equivalence.
fn inclusion(local: &str) -> Option<&'static str> {
    match local {
        "equivalentClass" => Some(W::SubClassOf.iri()),
        "equivalentProperty" => Some(W::SubPropertyOf.iri()),
        _ => None,
    }
}
