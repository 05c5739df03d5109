//! Axioms in a form that does not depend on how a format has to put them, so that they can be compared.

use dlsp_reasoner::{Names, vocabulary};

use super::forms::object_form;
use super::{Keyword as K, Term, lower};
use crate::Content;
use crate::prefixes::is_anonymous;

/// Axioms that together say the same, and are as small as any format needs them to be.
pub(crate) fn pieces(content: &Content, names: &Names) -> Vec<Term> {
    let Term::Apply(keyword, operands) = normal(lower::content(content), names) else { return Vec::new() };
    match (object_form(keyword), &operands[..]) {
        (K::SubClassOf, [sub, Term::Apply(K::ObjectIntersectionOf, conjuncts)]) => {
            conjuncts.iter().map(|conjunct| keyword.of([sub.clone(), conjunct.clone()])).collect()
        }
        (K::EquivalentClasses | K::EquivalentObjectProperties | K::SameIndividual, [_, _, _, ..]) => {
            // They are written as a chain of pairs, in their own order.
            let Term::Apply(_, written) = lower::content(content) else { return Vec::new() };
            written.windows(2).map(|pair| normal(keyword.of(pair.to_vec()), names)).collect()
        }
        _ => vec![Term::Apply(keyword, operands)],
    }
}

/// Sorts the operands that form a set. The labels of anonymous individuals may change with any edit, and are dropped.
pub(crate) fn normal(term: Term, names: &Names) -> Term {
    let Term::Apply(keyword, operands) = term else {
        return if term.name().is_some_and(|it| is_anonymous(names.iri(it))) {
            Term::Name(vocabulary::THING)
        } else {
            term
        };
    };
    let mut operands: Vec<_> = operands.into_iter().map(|operand| normal(operand, names)).collect();
    let (form, annotations) = (object_form(keyword), operands.iter().take_while(|it| it.is(K::Annotation)).count());
    let (annotations, rest) = operands.split_at_mut(annotations);
    annotations.sort_unstable();
    if matches!(form, K::ObjectIntersectionOf | K::ObjectUnionOf | K::ObjectOneOf | K::Group)
        || matches!(form, K::EquivalentClasses | K::DisjointClasses | K::InverseObjectProperties)
        || matches!(form, K::EquivalentObjectProperties | K::DisjointObjectProperties)
        || matches!(form, K::SameIndividual | K::DifferentIndividuals)
    {
        rest.sort_unstable();
    }
    Term::Apply(keyword, operands)
}
