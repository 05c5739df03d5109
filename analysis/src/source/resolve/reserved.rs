//! The IRIs that are not a user's to coin: those of the standard vocabularies, and those that are no IRIs.

use dlsp_reasoner::{Entity, Kind, Names, vocabulary};

use super::built_in_kind;

const OWL_ANNOTATIONS: &str = "backwardCompatibleWith deprecated incompatibleWith priorVersion versionInfo";
const RDFS_ANNOTATIONS: &str = "comment isDefinedBy label seeAlso";

/// Each namespace with its annotation properties, and its other local names.
const VOCABULARIES: [(&str, &str, &str); 4] = [
    (
        vocabulary::OWL,
        OWL_ANNOTATIONS,
        "AllDifferent AllDisjointClasses AllDisjointProperties Annotation AnnotationProperty AsymmetricProperty Axiom \
         Class DataRange DatatypeProperty DeprecatedClass DeprecatedProperty FunctionalProperty \
         InverseFunctionalProperty IrreflexiveProperty NamedIndividual NegativePropertyAssertion Nothing ObjectProperty \
         Ontology OntologyProperty ReflexiveProperty Restriction SymmetricProperty Thing TransitiveProperty \
         allValuesFrom annotatedProperty annotatedSource annotatedTarget assertionProperty bottomDataProperty \
         bottomObjectProperty cardinality complementOf datatypeComplementOf differentFrom disjointUnionOf disjointWith \
         distinctMembers equivalentClass equivalentProperty hasKey hasSelf hasValue imports intersectionOf inverseOf \
         maxCardinality maxQualifiedCardinality members minCardinality minQualifiedCardinality onClass onDataRange \
         onDatatype onProperties onProperty oneOf propertyChainAxiom propertyDisjointWith qualifiedCardinality rational \
         real sameAs someValuesFrom sourceIndividual targetIndividual targetValue topDataProperty topObjectProperty \
         unionOf versionIRI withRestrictions",
    ),
    (
        vocabulary::RDFS,
        RDFS_ANNOTATIONS,
        "Class Container ContainerMembershipProperty Datatype Literal Resource domain member range subClassOf \
         subPropertyOf",
    ),
    (
        vocabulary::RDF,
        "",
        "Alt Bag CompoundLiteral HTML JSON List PlainLiteral Property Seq Statement XMLLiteral dirLangString direction \
         first langRange langString language nil object predicate reifies rest subject type value",
    ),
    (
        vocabulary::XSD,
        "",
        "ENTITIES ENTITY ID IDREF IDREFS NCName NMTOKEN NMTOKENS NOTATION Name QName anyAtomicType anySimpleType anyType \
         anyURI base64Binary boolean byte date dateTime dateTimeStamp dayTimeDuration decimal double duration enumeration \
         explicitTimezone float fractionDigits gDay gMonth gMonthDay gYear gYearMonth hexBinary int integer language \
         length long maxExclusive maxInclusive maxLength minExclusive minInclusive minLength negativeInteger \
         nonNegativeInteger nonPositiveInteger normalizedString pattern positiveInteger short string time token \
         totalDigits unsignedByte unsignedInt unsignedLong unsignedShort whiteSpace yearMonthDuration",
    ),
];

/// What is wrong with an IRI, whatever is said of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Oddity {
    /// It has a character that no IRI may have.
    Invalid(char),
    /// It is in a standard namespace and not one of its terms. With the term that was likely meant.
    Unknown(Option<String>),
}

pub(crate) fn oddity(iri: &str) -> Option<Oddity> {
    let Some((local, (_, annotations, others))) = standard(iri) else {
        let is_invalid = |&byte: &u8| byte <= b' ' || b"<>\"{}|\\^`".contains(&byte);
        return iri
            .bytes()
            .find(is_invalid)
            .filter(|_| !iri.starts_with("_:"))
            .map(|byte| Oddity::Invalid(byte.into()));
    };
    let is_member = local.strip_prefix('_').is_some_and(|number| number.parse::<u64>().is_ok());
    if local.is_empty() || is_member || terms(annotations, others).any(|term| term == local) {
        return None;
    }
    let lowered = local.to_lowercase();
    let all = VOCABULARIES
        .iter()
        .flat_map(|&(namespace, annotations, others)| terms(annotations, others).map(move |it| (namespace, it)));
    let ranked = all.map(|(namespace, term)| {
        (strsim::osa_distance(&lowered, &term.to_lowercase()), !iri.starts_with(namespace), namespace, term)
    });
    let nearest = ranked.min().filter(|&(distance, ..)| distance * 4 <= local.len());
    Some(Oddity::Unknown(nearest.map(|(_, _, namespace, term)| format!("{namespace}{term}"))))
}

/// Whether OWL 2 DL keeps an IRI from being an entity of this kind (Structural Specification, sections 5.1 to 5.6).
pub(crate) fn is_reserved(Entity { kind, name }: Entity, names: &Names) -> bool {
    let Some((local, (_, annotations, _))) = standard(names.iri(name)) else { return false };
    match kind {
        Kind::AnnotationProperty => !terms(annotations, "").any(|term| term == local),
        // One that is used and outside the datatype map is among the reasoner's exclusions.
        Kind::Datatype => false,
        _ => built_in_kind(name) != Some(kind),
    }
}

fn standard(iri: &str) -> Option<(&str, (&str, &str, &str))> {
    VOCABULARIES.into_iter().find_map(|vocabulary| Some((iri.strip_prefix(vocabulary.0)?, vocabulary)))
}

fn terms<'a>(annotations: &'a str, others: &'a str) -> impl Iterator<Item = &'a str> {
    annotations.split_whitespace().chain(others.split_whitespace())
}
