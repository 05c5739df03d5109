//! What axioms compile to: rules, assertions and keys.

use rustc_hash::FxHashSet;

use super::{RoleId, Term};
use crate::AxiomId;

/// The axiom that a rule comes from, if any. A step of the tableau may instead rest on a context or on a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Source(u32);

impl Source {
    pub(crate) const NONE: Self = Self(u32::MAX);

    /// Rules that the step does not list, as after a failed guess.
    pub(crate) const SEARCH: Self = Self(u32::MAX - 1);
    const FIRST_CONTEXT: u32 = 1 << 31;

    pub(crate) fn axiom(self) -> Option<AxiomId> {
        (self.0 < Self::FIRST_CONTEXT).then_some(AxiomId(self.0))
    }

    pub(crate) fn of_context(number: u32) -> Self {
        Self(Self::FIRST_CONTEXT + number)
    }

    pub(crate) fn context_number(self) -> Option<u32> {
        (Self::FIRST_CONTEXT..Self::SEARCH.0).contains(&self.0).then(|| self.0 - Self::FIRST_CONTEXT)
    }
}

impl From<AxiomId> for Source {
    fn from(id: AxiomId) -> Self {
        Self(id.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub(crate) effect: Effect,
    pub(crate) source: Source,
}

/// What follows at an element that has the trigger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Implies(Term),
    /// `result`, once the element has `other` too. Only one of the two carries the rule.
    Join {
        other: Term,
        result: Term,
    },
    /// A clash, if the element has this term too. Both carry the rule.
    Excludes(Term),
    /// The term, at every neighbour by the role.
    Push(RoleId, Term),
    Exists(RoleId, Term),
    /// The rest is in the trigger's [`Shape`], for this and all below.
    AtLeast,
    AtMost,
    Or,
    Loop(RoleId),
    Nominal,
    Values,
    Opaque,
}

/// A number restriction: at least, or at most, `count` neighbours by `role` that have `filler`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Restriction {
    pub(crate) count: u64,
    pub(crate) role: RoleId,
    pub(crate) filler: Term,
}

impl Restriction {
    /// Whether, as an at-most restriction, it makes all neighbours by the role equal.
    pub(crate) fn is_functional(&self) -> bool {
        self.count == 1 && self.filler == Term::TOP
    }
}

/// A fact about individuals, each given as its nominal.
#[derive(Clone, Debug)]
pub(crate) enum Assertion {
    Concept { subject: Term, concept: Term },
    Role { subject: Term, role: RoleId, object: Term },
    Different(Box<[Term]>),
    UniqueNames,
}

#[derive(Clone, Debug)]
pub(crate) struct Key {
    pub(crate) concept: Term,
    pub(crate) roles: Box<[RoleId]>,
    pub(crate) attributes: Box<[RoleId]>,
    /// For each role, the markers of `∃role.{a}` for the named individuals `a`.
    pub(crate) value_markers: Vec<FxHashSet<Term>>,
}
