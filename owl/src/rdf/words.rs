//! The IRIs that give structure to OWL in RDF, and which construct each stands for.

use std::ops::RangeInclusive;

use dlsp_reasoner::Kind;

use crate::term::Keyword as K;

macro_rules! words {
    ($($namespace:literal { $($word:ident = $local:literal)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Word { $($($word,)*)* }

        impl Word {
            pub(super) const ALL: &[Self] = &[$($(Self::$word,)*)*];

            pub(crate) fn parse(iri: &str) -> Option<Self> {
                $(if let Some(local) = iri.strip_prefix($namespace) {
                    return match local {
                        $($local => Some(Self::$word),)*
                        _ => None,
                    };
                })*
                None
            }

            pub(super) fn iri(self) -> &'static str {
                match self { $($(Self::$word => concat!($namespace, $local),)*)* }
            }
        }
    };
}

words! {
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#" {
        Type = "type" First = "first" Rest = "rest" Nil = "nil" List = "List" Property = "Property"
    }
    "http://www.w3.org/2000/01/rdf-schema#" {
        SubClassOf = "subClassOf" SubPropertyOf = "subPropertyOf" Domain = "domain" Range = "range"
        Datatype = "Datatype" RdfsClass = "Class"
    }
    "http://www.w3.org/2002/07/owl#" {
        Ontology = "Ontology" Imports = "imports" VersionIri = "versionIRI"
        Class = "Class" ObjectProperty = "ObjectProperty" DatatypeProperty = "DatatypeProperty"
        AnnotationProperty = "AnnotationProperty" NamedIndividual = "NamedIndividual"
        OntologyProperty = "OntologyProperty" DataRange = "DataRange"
        DeprecatedClass = "DeprecatedClass" DeprecatedProperty = "DeprecatedProperty"
        IntersectionOf = "intersectionOf" UnionOf = "unionOf" ComplementOf = "complementOf" OneOf = "oneOf"
        DatatypeComplementOf = "datatypeComplementOf" OnDatatype = "onDatatype" WithRestrictions = "withRestrictions"
        Restriction = "Restriction" OnProperty = "onProperty" OnClass = "onClass" OnDataRange = "onDataRange"
        SomeValuesFrom = "someValuesFrom" AllValuesFrom = "allValuesFrom" HasValue = "hasValue" HasSelf = "hasSelf"
        MinCardinality = "minCardinality" MaxCardinality = "maxCardinality" Cardinality = "cardinality"
        MinQualified = "minQualifiedCardinality" MaxQualified = "maxQualifiedCardinality"
        Qualified = "qualifiedCardinality"
        EquivalentClass = "equivalentClass" DisjointWith = "disjointWith" DisjointUnionOf = "disjointUnionOf"
        HasKey = "hasKey" EquivalentProperty = "equivalentProperty" PropertyDisjointWith = "propertyDisjointWith"
        InverseOf = "inverseOf" PropertyChainAxiom = "propertyChainAxiom"
        Functional = "FunctionalProperty" InverseFunctional = "InverseFunctionalProperty"
        Reflexive = "ReflexiveProperty" Irreflexive = "IrreflexiveProperty" Symmetric = "SymmetricProperty"
        Asymmetric = "AsymmetricProperty" Transitive = "TransitiveProperty"
        SameAs = "sameAs" DifferentFrom = "differentFrom"
        AllDisjointClasses = "AllDisjointClasses" AllDisjointProperties = "AllDisjointProperties"
        AllDifferent = "AllDifferent" Members = "members" DistinctMembers = "distinctMembers"
        NegativeAssertion = "NegativePropertyAssertion" SourceIndividual = "sourceIndividual"
        AssertionProperty = "assertionProperty" TargetIndividual = "targetIndividual" TargetValue = "targetValue"
        Axiom = "Axiom" Annotation = "Annotation" AnnotatedSource = "annotatedSource"
        AnnotatedProperty = "annotatedProperty" AnnotatedTarget = "annotatedTarget"
    }
    "http://www.w3.org/2003/11/swrl#" {
        Imp = "Imp" Body = "body" Head = "head" AtomList = "AtomList" Variable = "Variable" Builtin = "Builtin"
        ClassAtom = "ClassAtom" DataRangeAtom = "DataRangeAtom" IndividualPropertyAtom = "IndividualPropertyAtom"
        DatavaluedPropertyAtom = "DatavaluedPropertyAtom" BuiltinAtom = "BuiltinAtom"
        SameIndividualAtom = "SameIndividualAtom" DifferentIndividualsAtom = "DifferentIndividualsAtom"
        ClassPredicate = "classPredicate" RangePredicate = "dataRange" PropertyPredicate = "propertyPredicate"
        BuiltinPredicate = "builtin" Argument1 = "argument1" Argument2 = "argument2" Arguments = "arguments"
    }
}

use Word as W;

/// The predicates that build class expressions and data ranges, which the list above keeps together.
pub(super) const EXPRESSION_PREDICATES: RangeInclusive<Word> = W::IntersectionOf..=W::Qualified;

pub(super) const DECLARATIONS: [(Word, Kind); 9] = [
    (W::Class, Kind::Concept),
    (W::Datatype, Kind::Datatype),
    (W::ObjectProperty, Kind::Role),
    (W::DatatypeProperty, Kind::Attribute),
    (W::AnnotationProperty, Kind::AnnotationProperty),
    (W::NamedIndividual, Kind::Individual),
    // From OWL 1; these are read but never written.
    (W::RdfsClass, Kind::Concept),
    (W::DataRange, Kind::Datatype),
    (W::OntologyProperty, Kind::AnnotationProperty),
];

pub(super) const CHARACTERISTICS: [(Word, K); 7] = [
    (W::Functional, K::FunctionalObjectProperty),
    (W::InverseFunctional, K::InverseFunctionalObjectProperty),
    (W::Reflexive, K::ReflexiveObjectProperty),
    (W::Irreflexive, K::IrreflexiveObjectProperty),
    (W::Symmetric, K::SymmetricObjectProperty),
    (W::Asymmetric, K::AsymmetricObjectProperty),
    (W::Transitive, K::TransitiveObjectProperty),
];

/// The axioms that are one triple between their two operands.
pub(super) const PAIRS: [(Word, K); 11] = [
    (W::SubClassOf, K::SubClassOf),
    (W::EquivalentClass, K::EquivalentClasses),
    (W::DisjointWith, K::DisjointClasses),
    (W::SubPropertyOf, K::SubObjectPropertyOf),
    (W::EquivalentProperty, K::EquivalentObjectProperties),
    (W::PropertyDisjointWith, K::DisjointObjectProperties),
    (W::InverseOf, K::InverseObjectProperties),
    (W::Domain, K::ObjectPropertyDomain),
    (W::Range, K::ObjectPropertyRange),
    (W::SameAs, K::SameIndividual),
    (W::DifferentFrom, K::DifferentIndividuals),
];

/// The axioms that are a node with a list of members.
pub(super) const GROUPS: [(Word, K); 3] = [
    (W::AllDisjointClasses, K::DisjointClasses),
    (W::AllDisjointProperties, K::DisjointObjectProperties),
    (W::AllDifferent, K::DifferentIndividuals),
];

pub(super) const BOOLEANS: [(Word, K); 3] =
    [(W::IntersectionOf, K::ObjectIntersectionOf), (W::UnionOf, K::ObjectUnionOf), (W::OneOf, K::ObjectOneOf)];

pub(super) const QUANTIFIERS: [(Word, K); 3] = [
    (W::SomeValuesFrom, K::ObjectSomeValuesFrom),
    (W::AllValuesFrom, K::ObjectAllValuesFrom),
    (W::HasValue, K::ObjectHasValue),
];

pub(super) const COUNTS: [(Word, K); 3] = [
    (W::MinCardinality, K::ObjectMinCardinality),
    (W::MaxCardinality, K::ObjectMaxCardinality),
    (W::Cardinality, K::ObjectExactCardinality),
];

pub(super) const QUALIFIED_COUNTS: [(Word, K); 3] = [
    (W::MinQualified, K::ObjectMinCardinality),
    (W::MaxQualified, K::ObjectMaxCardinality),
    (W::Qualified, K::ObjectExactCardinality),
];

/// Each kind of atom with the properties that lead to its operands.
pub(super) const ATOMS: [(Word, K, &[Word]); 7] = [
    (W::ClassAtom, K::ClassAtom, &[W::ClassPredicate, W::Argument1]),
    (W::DataRangeAtom, K::DataRangeAtom, &[W::RangePredicate, W::Argument1]),
    (W::IndividualPropertyAtom, K::ObjectPropertyAtom, &[W::PropertyPredicate, W::Argument1, W::Argument2]),
    (W::DatavaluedPropertyAtom, K::DataPropertyAtom, &[W::PropertyPredicate, W::Argument1, W::Argument2]),
    (W::SameIndividualAtom, K::SameIndividualAtom, &[W::Argument1, W::Argument2]),
    (W::DifferentIndividualsAtom, K::DifferentIndividualsAtom, &[W::Argument1, W::Argument2]),
    (W::BuiltinAtom, K::BuiltInAtom, &[W::BuiltinPredicate, W::Arguments]),
];

impl Word {
    pub(super) fn meaning<T: Copy>(self, table: &[(Self, T)]) -> Option<T> {
        table.iter().find(|(word, _)| *word == self).map(|(_, meaning)| *meaning)
    }

    pub(super) fn for_meaning<T: PartialEq>(meaning: &T, table: &[(Self, T)]) -> Option<Self> {
        table.iter().find(|(_, own)| own == meaning).map(|(word, _)| *word)
    }
}
