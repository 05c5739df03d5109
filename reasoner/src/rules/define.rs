//! The rules that give a term its meaning. They are made when a term can first enter a label, one sign at a time.

use super::automaton::{Automaton, State};
use super::{Effect, Range, RoleId, Rule, Rules, Shape, Source, Term};

impl Rules {
    /// Readies the term, and all that it can bring to a label.
    pub(crate) fn define(&mut self, term: Term) {
        if std::mem::replace(&mut self.entry(term).is_defined, true) {
            return;
        }
        match (self.terms.shape(term).clone(), term.is_negated()) {
            (Shape::And(conjuncts), false) => {
                for conjunct in conjuncts {
                    self.mean(term, Effect::Implies(conjunct));
                    self.define(conjunct);
                }
            }
            (Shape::And(negated_disjuncts), true) => {
                self.mean(term, Effect::Or);
                self.define_disjuncts(term, &negated_disjuncts);
            }
            (Shape::AtLeast(count, role, filler), false) => {
                self.mean(term, if count == 1 { Effect::Exists(role, filler) } else { Effect::AtLeast });
                self.define(filler);
            }
            (Shape::AtLeast(1, role, filler), true) => {
                self.define(!filler);
                for (step, pushed) in self.first_steps(role, !filler, false) {
                    self.mean(term, Effect::Push(step, pushed));
                }
            }
            (Shape::AtLeast(_, _, filler), true) => {
                self.mean(term, Effect::AtMost);
                self.define_both_signs(filler);
            }
            (Shape::Loop(role), false) => {
                self.mean(term, Effect::Loop(role));
                self.looping_terms.push((role, term));
                self.spread_loop(role, term);
            }
            // Only the positive form can clash with it, so loops must bring that.
            (Shape::Loop(_), true) => self.define(!term),
            (Shape::Nominal(_), _) => self.has_nominals = true,
            (Shape::Values(_), _) => self.mean(term, Effect::Values),
            (Shape::Opaque(_), _) => self.mean(term, Effect::Opaque),
            (Shape::Named(_), true) => self.observe(!term),
            _ => {}
        }
    }

    /// For a term that the tableau may guess, since it asserts the negation when the guess fails.
    pub(crate) fn define_both_signs(&mut self, term: Term) {
        self.define(term);
        self.define(!term);
    }

    /// What to push along which edges so that `target` reaches the end of every path that implies `role`.
    ///
    /// A marker that nothing else derives can stand in for the automaton's only final state, which saves a term.
    pub(super) fn first_steps(&mut self, role: RoleId, target: Term, is_own_marker: bool) -> Vec<(RoleId, Term)> {
        if self.roles.is_simple(role) {
            return vec![(role, target)];
        }
        let Some(automaton) = self.automata.of(&self.roles, role) else {
            self.is_oversized = true;
            return Vec::new();
        };
        let stands_in = is_own_marker && automaton.states.iter().filter(|state| state.is_final).count() == 1;
        let terms = self.state_terms(&automaton, role, target, stands_in);
        let steps =
            |state: usize| automaton.states[state].transitions.iter().map(|&(step, to)| (step, terms[to as usize]));
        for (number, (state, &term)) in automaton.states.iter().zip(&terms).enumerate() {
            if term == target && !stands_in || term != target && self.entry(term).is_defined {
                continue;
            }
            self.entry(term).is_defined = true;
            steps(number).for_each(|(step, pushed)| self.mean(term, Effect::Push(step, pushed)));
            if state.is_final && term != target {
                self.mean(term, Effect::Implies(target));
            }
        }
        steps(0).collect()
    }

    /// Makes `target` hold at the end of every path that implies `role`, wherever the path starts.
    pub(super) fn attach_everywhere(&mut self, role: RoleId, target: Term, source: Source, is_own_marker: bool) {
        let steps = self.steps_to_range(role, target, is_own_marker);
        self.stated_ranges.push(Range { role, target, source, is_own_marker, steps });
        self.spread_range(self.stated_ranges.len() - 1);
    }

    pub(super) fn steps_to_range(&mut self, role: RoleId, target: Term, is_own_marker: bool) -> Vec<(RoleId, Term)> {
        match self.decisive_last_steps(role) {
            Some(steps) => steps.into_iter().map(|step| (step, target)).collect(),
            None => self.first_steps(role, target, is_own_marker),
        }
    }

    pub(super) fn spread_range(&mut self, number: usize) {
        let Range { source, ref steps, .. } = self.stated_ranges[number];
        steps.clone().into_iter().for_each(|(step, pushed)| self.attach_range(step, pushed, source));
    }

    pub(super) fn spread_loop(&mut self, role: RoleId, term: Term) {
        self.roles.subs(role).to_vec().into_iter().for_each(|sub| self.edge_rules(sub).loops.push(term));
    }

    /// The last steps of the role's paths, if each alone implies the role. Then the rest of a path does not matter.
    fn decisive_last_steps(&mut self, role: RoleId) -> Option<Vec<RoleId>> {
        if self.roles.is_simple(role) {
            return Some(vec![role]);
        }
        let automaton = self.automata.of(&self.roles, role)?;
        let transitions = automaton.states.iter().flat_map(|state| &state.transitions);
        let mut last = transitions.filter(|&&(_, to)| automaton.states[to as usize].is_final);
        last.all(|&(step, _)| self.roles.is_sub(step, role)).then(|| vec![role])
    }

    fn state_terms(&mut self, automaton: &Automaton, role: RoleId, target: Term, stands_in: bool) -> Vec<Term> {
        let states = (0..).zip(&automaton.states);
        let term = |(number, state): (u32, &State)| {
            if state.is_final && (stands_in || state.transitions.is_empty()) {
                target
            } else {
                self.terms.intern(Shape::Path { role, state: number, target })
            }
        };
        states.map(term).collect()
    }

    /// Adds a rule to a term that no label holds yet, unless it has had a meaning before.
    pub(super) fn mean(&mut self, term: Term, effect: Effect) {
        match self.entry(term) {
            entry if entry.is_retired => self.attach(term, effect, Source::NONE),
            entry => entry.rules.push(Rule { effect, source: Source::NONE }),
        }
    }
}
