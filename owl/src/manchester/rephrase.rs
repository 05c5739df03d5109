//! Axioms whose subject is an expression, which no frame can have, in an equivalent form that fits one.

use crate::term::{Keyword as K, Term};

pub(super) fn rephrase(keyword: K, operands: &[Term]) -> Option<Term> {
    Some(match (keyword, operands) {
        (K::SubClassOf, [sub, sup]) => K::DisjointClasses.of([sub.clone(), K::ObjectComplementOf.of([sup.clone()])]),
        (K::SubObjectPropertyOf, [Term::Apply(K::ObjectPropertyChain, chain), role]) => {
            keyword.of([K::ObjectPropertyChain.of(chain.iter().rev().map(inverse)), inverse(role)])
        }
        (K::SubObjectPropertyOf | K::InverseObjectProperties, _) => keyword.of(operands.iter().map(inverse)),
        (K::ObjectPropertyDomain, [role, class]) => K::ObjectPropertyRange.of([inverse(role), class.clone()]),
        (K::ObjectPropertyRange, [role, class]) => K::ObjectPropertyDomain.of([inverse(role), class.clone()]),
        (K::FunctionalObjectProperty, [role]) => K::InverseFunctionalObjectProperty.of([inverse(role)]),
        (K::InverseFunctionalObjectProperty, [role]) => K::FunctionalObjectProperty.of([inverse(role)]),
        // A role has each of the other characteristics exactly when its inverse does.
        (_, [role @ Term::Apply(K::ObjectInverseOf, _)]) => keyword.of([inverse(role)]),
        _ => return None,
    })
}

fn inverse(role: &Term) -> Term {
    match role {
        Term::Apply(K::ObjectInverseOf, operands) => operands[0].clone(),
        _ => K::ObjectInverseOf.of([role.clone()]),
    }
}
