//! What an edit does to the axioms of a text, in a form that does not depend on how a format has to put them.

use dlsp_reasoner::{Names, vocabulary};
use rustc_hash::FxHashMap;

use super::LiveDocument;
use crate::Content;
use crate::prefixes::is_anonymous;
use crate::term::forms::object_form;
use crate::term::{Keyword as K, Term, lower};

/// How many more times each axiom is stated.
#[derive(Clone, Debug, Default)]
pub(super) struct Effect(pub(super) FxHashMap<Term, isize>);

impl Effect {
    pub(super) fn between(before: &LiveDocument, after: &LiveDocument, names: &Names) -> Self {
        let (mut effect, (removed, added)) = (Self::default(), after.changes_since(before));
        removed.iter().for_each(|it| effect.count(&it.statement.content, -1, names));
        added.iter().for_each(|it| effect.count(&it.statement.content, 1, names));
        effect
    }

    pub(super) fn count(&mut self, content: &Content, times: isize, names: &Names) {
        for axiom in pieces(content, names) {
            *self.0.entry(axiom).or_default() += times;
        }
    }
}

/// Axioms that together say the same, and are as small as any format needs them to be.
pub(super) fn pieces(content: &Content, names: &Names) -> Vec<Term> {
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
fn normal(term: Term, names: &Names) -> Term {
    let Term::Apply(keyword, operands) = term else {
        return if term.name().is_some_and(|it| is_anonymous(names.iri(it))) {
            Term::Name(vocabulary::THING)
        } else {
            term
        };
    };
    let mut operands: Vec<_> = operands.into_iter().map(|operand| normal(operand, names)).collect();
    let form = object_form(keyword);
    if matches!(form, K::ObjectIntersectionOf | K::ObjectUnionOf | K::ObjectOneOf | K::Group)
        || matches!(form, K::EquivalentClasses | K::DisjointClasses | K::InverseObjectProperties)
        || matches!(form, K::EquivalentObjectProperties | K::DisjointObjectProperties)
        || matches!(form, K::SameIndividual | K::DifferentIndividuals)
    {
        operands.sort_unstable();
    }
    Term::Apply(keyword, operands)
}
