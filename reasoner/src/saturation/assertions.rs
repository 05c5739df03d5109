//! A saturation that reads the assertions, for when the tableau has no answer. It is not kept across edits.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::activation::Activation;
use super::{Saturation, Saturator};
use crate::rules::{Assertion, Restriction, Rules, Term};

#[derive(Clone, Copy)]
pub(super) enum Told {
    Term(Term),
    Neighbour(Restriction),
}

/// By nominal.
pub(super) type Assertions = FxHashMap<Term, SmallVec<[Told; 2]>>;

impl Saturation {
    pub(crate) fn with_assertions(rules: &Rules) -> Self {
        let mut saturation = Self::new(false, false);
        saturation.make_room_for(rules);
        let mut tell = |nominal, told| saturation.assertions.entry(nominal).or_default().push(told);
        for (assertion, _) in &rules.assertions {
            match *assertion {
                Assertion::Concept { subject, concept } => {
                    tell(subject, Told::Term(concept));
                    if rules.terms.nominal(concept).is_some() {
                        tell(concept, Told::Term(subject));
                    }
                }
                Assertion::Role { subject, role, object } => {
                    let (from, role, filler) =
                        if role.is_inverse() { (object, role.inverse(), subject) } else { (subject, role, object) };
                    tell(from, Told::Neighbour(Restriction { count: 1, role, filler }));
                }
                Assertion::Different(_) | Assertion::UniqueNames => {}
            }
        }
        saturation
    }
}

impl Saturator<'_> {
    /// ```text
    /// {a}   a : C        {a}   r(a, b)
    /// ───────────        ─────────────
    ///      C                ∃r.{b}
    /// ```
    /// Says whether the context had a new nominal to read.
    pub(super) fn read_assertions(&mut self, activation: &mut Activation) -> bool {
        let Some(nominal) = activation.nominals.pop() else { return false };
        for &told in self.saturation.assertions.get(&nominal).into_iter().flatten() {
            match told {
                Told::Term(term) => activation.add(term, &mut self.scratch.stamps),
                Told::Neighbour(demand) => activation.demand(demand, self.rules, &mut self.scratch.stamps),
            }
        }
        true
    }
}
