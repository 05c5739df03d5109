//! The Manchester syntax, with the extensions that the OWL API reads: rules, `SuperClassOf:` and `SuperPropertyOf:`.

mod editing;
mod expressions;
mod frames;
mod rephrase;
mod tokens;
mod writer;

use dlsp_reasoner::Kind;

use crate::term::Keyword as K;

pub(crate) use editing::Editing;
pub(crate) use frames::{opens_frame, read};
pub(crate) use writer::write;

const FRAMES: [(&str, Kind); 6] = [
    ("Class:", Kind::Concept),
    ("ObjectProperty:", Kind::Role),
    ("DataProperty:", Kind::Attribute),
    ("AnnotationProperty:", Kind::AnnotationProperty),
    ("Datatype:", Kind::Datatype),
    ("Individual:", Kind::Individual),
];

/// The axioms that stand outside any frame.
const LISTS: [(&str, K); 6] = [
    ("EquivalentClasses:", K::EquivalentClasses),
    ("DisjointClasses:", K::DisjointClasses),
    ("EquivalentProperties:", K::EquivalentObjectProperties),
    ("DisjointProperties:", K::DisjointObjectProperties),
    ("SameIndividual:", K::SameIndividual),
    ("DifferentIndividuals:", K::DifferentIndividuals),
];

/// The sections of a class or datatype in which each item makes an axiom of two operands with the subject of the frame.
const CLASS_PAIRS: [(&str, K); 3] =
    [("SubClassOf:", K::SubClassOf), ("EquivalentTo:", K::EquivalentClasses), ("DisjointWith:", K::DisjointClasses)];

/// The same for a property or individual.
const OTHER_PAIRS: [(&str, K); 8] = [
    ("SubPropertyOf:", K::SubObjectPropertyOf),
    ("EquivalentTo:", K::EquivalentObjectProperties),
    ("DisjointWith:", K::DisjointObjectProperties),
    ("InverseOf:", K::InverseObjectProperties),
    ("Domain:", K::ObjectPropertyDomain),
    ("Range:", K::ObjectPropertyRange),
    ("SameAs:", K::SameIndividual),
    ("DifferentFrom:", K::DifferentIndividuals),
];

/// The sections that are in neither table of pairs.
const OTHER_SECTIONS: [&str; 10] = [
    "Annotations:",
    "SuperClassOf:",
    "SuperPropertyOf:",
    "DisjointUnionOf:",
    "HasKey:",
    "SubPropertyChain:",
    "Characteristics:",
    "Types:",
    "Individuals:",
    "Facts:",
];

const CHARACTERISTICS: [(&str, K); 7] = [
    ("Functional", K::FunctionalObjectProperty),
    ("InverseFunctional", K::InverseFunctionalObjectProperty),
    ("Reflexive", K::ReflexiveObjectProperty),
    ("Irreflexive", K::IrreflexiveObjectProperty),
    ("Symmetric", K::SymmetricObjectProperty),
    ("Asymmetric", K::AsymmetricObjectProperty),
    ("Transitive", K::TransitiveObjectProperty),
];

const RESTRICTIONS: [(&str, K); 7] = [
    ("some", K::ObjectSomeValuesFrom),
    ("only", K::ObjectAllValuesFrom),
    ("value", K::ObjectHasValue),
    ("Self", K::ObjectHasSelf),
    ("min", K::ObjectMinCardinality),
    ("max", K::ObjectMaxCardinality),
    ("exactly", K::ObjectExactCardinality),
];

const FACETS: [(&str, dlsp_reasoner::Name); 9] = {
    use dlsp_reasoner::vocabulary::*;
    [
        (">=", MIN_INCLUSIVE),
        (">", MIN_EXCLUSIVE),
        ("<=", MAX_INCLUSIVE),
        ("<", MAX_EXCLUSIVE),
        ("length", LENGTH),
        ("minLength", MIN_LENGTH),
        ("maxLength", MAX_LENGTH),
        ("pattern", PATTERN),
        ("langRange", LANG_RANGE),
    ]
};

fn meaning<T: Copy>(word: &str, table: &[(&str, T)]) -> Option<T> {
    table.iter().find(|(own, _)| own.eq_ignore_ascii_case(word)).map(|(_, meaning)| *meaning)
}

fn word_for<T: PartialEq>(meaning: &T, table: &[(&'static str, T)]) -> Option<&'static str> {
    table.iter().find(|(_, own)| own == meaning).map(|(word, _)| *word)
}
