//! The constructors that come in one form for object properties and classes, and another for data.

use super::{Keyword as K, Term};

/// Each object form with its data form.
const DATA_FORMS: [(K, K); 19] = [
    (K::ObjectSomeValuesFrom, K::DataSomeValuesFrom),
    (K::ObjectAllValuesFrom, K::DataAllValuesFrom),
    (K::ObjectHasValue, K::DataHasValue),
    (K::ObjectMinCardinality, K::DataMinCardinality),
    (K::ObjectMaxCardinality, K::DataMaxCardinality),
    (K::ObjectExactCardinality, K::DataExactCardinality),
    (K::ObjectIntersectionOf, K::DataIntersectionOf),
    (K::ObjectUnionOf, K::DataUnionOf),
    (K::ObjectComplementOf, K::DataComplementOf),
    (K::ObjectOneOf, K::DataOneOf),
    (K::SubObjectPropertyOf, K::SubDataPropertyOf),
    (K::EquivalentObjectProperties, K::EquivalentDataProperties),
    (K::DisjointObjectProperties, K::DisjointDataProperties),
    (K::ObjectPropertyDomain, K::DataPropertyDomain),
    (K::ObjectPropertyRange, K::DataPropertyRange),
    (K::FunctionalObjectProperty, K::FunctionalDataProperty),
    (K::ObjectPropertyAssertion, K::DataPropertyAssertion),
    (K::NegativeObjectPropertyAssertion, K::NegativeDataPropertyAssertion),
    (K::ObjectPropertyAtom, K::DataPropertyAtom),
];

/// The object form of a construct, whichever form it is in.
pub(crate) fn object_form(keyword: K) -> K {
    DATA_FORMS.iter().find(|(_, data)| *data == keyword).map_or(keyword, |(object, _)| *object)
}

pub(crate) fn data_form(keyword: K) -> K {
    DATA_FORMS.iter().find(|(object, _)| *object == keyword).map_or(keyword, |(_, data)| *data)
}

/// The form that RDF and the Manchester syntax write an axiom in, since they tell neither kinds of property apart nor
/// datatypes from classes.
pub(crate) fn untyped_form(keyword: K) -> K {
    match keyword {
        K::DatatypeDefinition => K::EquivalentClasses,
        K::SubAnnotationPropertyOf => K::SubObjectPropertyOf,
        K::AnnotationPropertyDomain => K::ObjectPropertyDomain,
        K::AnnotationPropertyRange => K::ObjectPropertyRange,
        keyword => object_form(keyword),
    }
}

/// Turns what was read as a class expression into a data range.
pub(crate) fn make_range(term: &mut Term) {
    if let Term::Apply(keyword, operands) = term {
        *keyword = data_form(*keyword);
        operands.iter_mut().for_each(make_range);
    }
}
