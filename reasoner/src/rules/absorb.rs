//! Absorption: turns an inclusion into rules that fire only where its left side may hold (Tsarkov and Horrocks 2004,
//! Hudek and Weddell 2006; partial absorption after Steigmiller, Glimm and Liebig 2014).
//!
//! A concept built from atoms with `⊓`, `⊔` and `∃` is *recognisable*: rules derive its marker at every element that
//! satisfies it. Any other condition is widened to a recognisable one for the trigger, and stays, negated, as a disjunct.

use super::{Effect, RoleId, Rules, Shape, Source, Term};

impl Rules {
    /// Adds `⊓conditions ⊑ ⊓conclusions`.
    pub(super) fn include(&mut self, conditions: &[Term], conclusions: &[Term], source: Source) {
        if let (&[name], true) = (conditions, self.is_absorbing)
            && self.terms.is_name(name)
        {
            for &conclusion in conclusions {
                if self.is_plain_conclusion(conclusion) {
                    self.imply(name, conclusion, source);
                } else {
                    self.absorb(vec![name, !conclusion], source);
                }
            }
            return;
        }
        for &conclusion in conclusions {
            self.absorb([conditions, &[!conclusion]].concat(), source);
        }
    }

    /// Whether nothing of the term can move to the left side.
    fn is_plain_conclusion(&self, term: Term) -> bool {
        !term.is_negated() && matches!(self.terms.shape(term), Shape::Named(_) | Shape::AtLeast(..))
    }

    /// Adds `⊓conjuncts ⊑ ⊥`.
    pub(super) fn absorb(&mut self, mut conjuncts: Vec<Term>, source: Source) {
        self.terms.normalise(&mut conjuncts);
        if conjuncts == [Term::BOTTOM] {
            return;
        }
        if !self.is_absorbing {
            let everywhere = !self.terms.and(conjuncts);
            return self.imply(Term::ELEMENT, everywhere, source);
        }
        let (mut triggers, rest): (Vec<Term>, Vec<Term>) =
            conjuncts.into_iter().partition(|&term| self.widened(term) == term);
        if triggers.is_empty()
            && let Some(at) = self.disjunction_to_split(&rest)
        {
            for operand in self.terms.operands(rest[at]).to_vec() {
                let mut case = rest.clone();
                case[at] = !operand;
                self.absorb(case, source);
            }
            return;
        }
        // A single conclusion needs no guess, and so no narrower trigger.
        let is_wanted = match rest[..] {
            [only] => triggers.is_empty() && !matches!(self.terms.shape(only), Shape::AtLeast(1, ..)),
            _ => true,
        };
        if is_wanted {
            triggers.extend(rest.iter().map(|&term| self.widened(term)).collect::<Vec<_>>());
            self.terms.normalise(&mut triggers);
        }
        let conclusion = !self.terms.and(rest);
        self.conclude(triggers, conclusion, source);
    }

    /// A disjunctive condition whose cases would each find a trigger of their own.
    fn disjunction_to_split(&mut self, conditions: &[Term]) -> Option<usize> {
        let is_disjunction = |term: &Term| term.is_negated() && !self.terms.operands(*term).is_empty();
        let at = conditions.iter().position(is_disjunction)?;
        let is_only_one = !conditions[at + 1..].iter().any(is_disjunction);
        (is_only_one && conditions.len() <= 2).then_some(at)
    }

    /// Derives the conclusion wherever all the recognisable triggers hold.
    fn conclude(&mut self, triggers: Vec<Term>, conclusion: Term, source: Source) {
        self.define(conclusion);
        match (&triggers[..], self.terms.shape(triggers.first().copied().unwrap_or(conclusion))) {
            ([], &Shape::AtLeast(1, role, filler)) if conclusion.is_negated() => {
                self.attach_everywhere(role, !filler, source, false);
            }
            ([], _) => self.imply(Term::ELEMENT, conclusion, source),
            ([_], &Shape::AtLeast(1, role, Term::TOP)) => {
                self.attach_everywhere(role.inverse(), conclusion, source, false);
            }
            _ => self.join(&triggers, conclusion, source),
        }
    }

    pub(super) fn imply(&mut self, trigger: Term, conclusion: Term, source: Source) {
        if conclusion != Term::TOP && conclusion != trigger {
            self.define(conclusion);
            self.attach(trigger, Effect::Implies(conclusion), source);
        }
    }

    /// Derives `result` wherever all the recognisable conditions hold, through joins of two at a time.
    fn join(&mut self, conditions: &[Term], result: Term, source: Source) {
        let mut markers: Vec<Term> = conditions.iter().map(|&condition| self.marker(condition)).collect();
        // The rarest goes first, so that the intermediate terms are rare too.
        markers.sort_by_key(|&marker| self.commonness(marker));
        let Some((&last, others)) = markers.split_last() else { return };
        let all_others = others.iter().copied().reduce(|so_far, next| {
            let both = self.terms.intern(Shape::Both(so_far, next));
            if !std::mem::replace(&mut self.entry(both).is_defined, true) {
                self.join_two(so_far, next, both, Source::NONE);
            }
            both
        });
        match all_others {
            Some(others) => self.join_two(others, last, result, source),
            None => self.imply(last, result, source),
        }
    }

    fn join_two(&mut self, rare: Term, other: Term, result: Term, source: Source) {
        if result == Term::BOTTOM {
            self.attach(rare, Effect::Excludes(other), source);
            self.attach(other, Effect::Excludes(rare), source);
        } else {
            self.attach(rare, Effect::Join { other, result }, source);
            self.observe(other);
            self.entry(rare).joins += 1;
            self.entry(other).joins += 1;
        }
    }

    /// A guess at how many labels hold the term: what many definitions build on tends to be general.
    fn commonness(&mut self, marker: Term) -> (u32, bool) {
        (self.entry(marker).joins, matches!(self.terms.shape(marker), Shape::Named(_)))
    }

    /// The closest recognisable concept that subsumes the term.
    fn widened(&mut self, term: Term) -> Term {
        match (self.terms.shape(term), term.is_negated()) {
            (Shape::Named(_) | Shape::Nominal(_) | Shape::Loop(_) | Shape::Known | Shape::Fresh, false) => term,
            (Shape::And(operands), is_disjunction) => {
                let sign = |operand: Term| if is_disjunction { !operand } else { operand };
                let operands = operands.to_vec();
                let widened: Vec<Term> = operands.iter().map(|&operand| sign(self.widened(sign(operand)))).collect();
                if widened == operands { term } else { sign(self.terms.and(widened)) }
            }
            (&Shape::AtLeast(count, role, filler), false) => {
                let widened = if self.roles.is_data(role) { Term::TOP } else { self.widened(filler) };
                if (count, filler) == (1, widened) { term } else { self.terms.exists(role, widened) }
            }
            _ => Term::TOP,
        }
    }

    /// The atom that rules derive wherever the recognisable term holds.
    pub(super) fn marker(&mut self, term: Term) -> Term {
        if self.terms.is_atom(term) {
            self.define(term);
            return term;
        }
        let marker = self.terms.intern(Shape::Marker(term));
        if self.entry(marker).is_defined {
            return marker;
        }
        match self.terms.shape(term).clone() {
            Shape::And(conjuncts) if !term.is_negated() => self.join(&conjuncts, marker, Source::NONE),
            Shape::And(negated_disjuncts) => {
                negated_disjuncts.iter().for_each(|&operand| self.join(&[!operand], marker, Source::NONE));
            }
            Shape::AtLeast(_, role, filler) => self.mark_predecessors(role, filler, marker),
            _ => unreachable!("other shapes are atoms or are not recognisable"),
        }
        self.entry(marker).is_defined = true;
        marker
    }

    /// `∃role.filler ⊑ marker`, as `filler ⊑ ∀role⁻.marker`.
    pub(super) fn mark_predecessors(&mut self, role: RoleId, filler: Term, marker: Term) {
        if filler == Term::TOP {
            return self.attach_everywhere(role.inverse(), marker, Source::NONE, true);
        }
        let trigger = self.marker(filler);
        for (step, pushed) in self.first_steps(role.inverse(), marker, true) {
            self.attach(trigger, Effect::Push(step, pushed), Source::NONE);
        }
    }
}
