//! Disjunctions that need no guess, because a model can meet them afterwards by enlarging a name.
//!
//! A name is *idle* in a disjunction if no rule tests for it, and its own rules ask only for what the label has or for
//! another disjunct to fail. Wherever no other disjunct turns out true, the name can then be made true and nothing
//! breaks. The disjunction `A ⊔ ∃r.¬B` that `A ≡ ∀r.B` puts on every element is the usual case; this has the effect of
//! unfolding such a definition lazily (Horrocks and Tobies, "Reasoning with axioms: theory and practice", 2000).
//!
//! The label then lacks a name that may hold, so an element whose names are to be read must still guess.

use super::{Effect, Rules, Shape, Term};

impl Rules {
    /// Whether the disjunction has an idle name at an element with the terms that `has` accepts.
    pub(crate) fn has_idle_name(&self, disjunction: Term, has: impl Fn(Term) -> bool) -> bool {
        let negated = self.terms.operands(disjunction);
        let is_disjunct = |term: Term| negated.binary_search(&!term).is_ok();
        let is_harmless = |effect| match effect {
            Effect::Implies(result) => is_disjunct(!result) || has(result),
            Effect::Excludes(other) => is_disjunct(self.marked_by(other)),
            _ => false,
        };
        let is_idle = |name: Term| {
            !self.is_observed(name) && !has(!name) && self.of(name).iter().all(|rule| is_harmless(rule.effect))
        };
        negated.iter().any(|&operand| self.terms.is_name(!operand) && is_idle(!operand))
    }

    /// Readies the disjuncts for guessing. The negation of a name has no rules, and guessing does not test for it.
    pub(super) fn define_disjuncts(&mut self, disjunction: Term, negated: &[Term]) {
        for &operand in negated {
            if self.terms.is_name(!operand) {
                self.disjunctions.entry(!operand).or_default().push(disjunction);
            } else {
                self.define_both_signs(operand);
            }
        }
    }

    /// Counts a disjunction as changed if one of its names may have stopped being idle.
    pub(super) fn add_changed_disjunctions(&mut self) {
        let changed = self.changes.triggers.members().iter().chain(&self.changes.observed);
        let disjunctions: Vec<Term> =
            changed.filter_map(|name| self.disjunctions.get(name)).flatten().copied().collect();
        disjunctions.iter().for_each(|&disjunction| _ = self.changes.triggers.insert(disjunction));
        self.changes.disjunctions = disjunctions;
    }

    fn marked_by(&self, term: Term) -> Term {
        if let &Shape::Marker(marked) = self.terms.shape(term) { marked } else { term }
    }
}
