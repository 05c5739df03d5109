//! Tells built-ins from classes and properties in the rules of the Manchester syntax, which writes them alike.

use dlsp_reasoner::Kind;
use rustc_hash::FxHashSet;

use super::Kinds;
use crate::term::{Keyword as K, Term};

/// An atom of one or two arguments whose predicate is a name.
pub(crate) fn undecided_atom(predicate: Term, arguments: Vec<Term>) -> Term {
    K::Group.of([predicate].into_iter().chain(arguments))
}

impl Kinds<'_> {
    /// None but for a rule with [undecided atoms](undecided_atom). A predicate of no known kind is a built-in if it
    /// stands in the body, takes data, and is not about what the rest of the rule shows to be an individual.
    pub(super) fn with_atoms_decided(&self, rule: &Term) -> Option<Term> {
        let (K::DLSafeRule, annotations, [Term::Apply(_, body), Term::Apply(_, head)]) = rule.parts()? else {
            return None;
        };
        body.iter().chain(head).find(|atom| atom.is(K::Group))?;
        let (mut individuals, mut data) = (FxHashSet::default(), FxHashSet::default());
        for (atom, is_in_head) in body.iter().map(|it| (it, false)).chain(head.iter().map(|it| (it, true))) {
            match atom.parts()? {
                (K::BuiltInAtom, _, [_, arguments @ ..]) => data.extend(arguments),
                (K::Group, _, [predicate, first, rest @ ..]) => match self.predicate_kind(predicate) {
                    Some(Kind::Datatype) => _ = data.insert(first),
                    Some(Kind::Attribute) => {
                        individuals.insert(first);
                        data.extend(rest);
                    }
                    Some(_) => individuals.extend([first].into_iter().chain(rest)),
                    None => individuals.extend(is_in_head.then_some(first)),
                },
                (_, _, operands) => individuals.extend(operands),
            }
        }
        let is_built_in = |predicate: &Term, arguments: &[Term]| {
            self.predicate_kind(predicate).is_none()
                && arguments[0].name().is_none()
                && !individuals.contains(&arguments[0])
                && arguments.iter().any(|it| matches!(it, Term::Literal(_)) || data.contains(it))
        };
        let decided = |atom: &Term| match atom {
            Term::Apply(K::Group, operands) => {
                let usual = if operands.len() == 2 { K::ClassAtom } else { K::ObjectPropertyAtom };
                (if is_built_in(&operands[0], &operands[1..]) { K::BuiltInAtom } else { usual }).of(operands.clone())
            }
            _ => atom.clone(),
        };
        let parts = [K::Body.of(body.iter().map(decided)), K::Head.of(head.iter().map(decided))];
        Some(K::DLSafeRule.of(parts).annotated(annotations.to_vec()))
    }

    fn predicate_kind(&self, predicate: &Term) -> Option<Kind> {
        let name = predicate.name()?;
        [Kind::Concept, Kind::Role, Kind::Attribute, Kind::Datatype].into_iter().find(|&kind| self.is(name, kind))
    }
}
