//! The record of a run of the textbook tableau.

use crate::{AxiomId, Concept, Individual, Interpretation, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    Individual(Individual),
    /// Numbered in the order of their making. Number zero is the counter-example to an inclusion.
    Variable(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fact {
    Concept(Node, Concept),
    Role(Node, Name, Node),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The negation of the question.
    Assumption,
    Assertion(AxiomId),
    /// `x : C ⊓ D` gives `x : C` and `x : D`.
    And,
    /// `x : C ⊔ D` gives `x : C` on one branch and `x : D` on another. Alternatives count from one.
    Or {
        alternative: usize,
        of: usize,
    },
    /// `x : ∃r.C` gives `r(x, y)` and `y : C`, for a new `y`.
    Exists,
    /// `x : ∀r.C` and `r(x, y)` give `y : C`.
    ForAll,
    /// `C ⊑ D` gives `x : ¬C ⊔ D`, for every `x`.
    Inclusion(AxiomId),
    /// `A ⊑ D` and `x : A` give `x : D`. A definition `A ≡ D` also takes `x : ¬A` to `x : ¬D`.
    Unfolding(AxiomId),
    /// `x : ⊥`, or `x : A` with `x : ¬A`, closes the branch.
    Clash,
    /// All concepts of a node are also those of an ancestor, whose successors will do for both.
    Blocked {
        node: Node,
        by: Node,
    },
}

/// A fact of ALC, or one that counting, nominals and questions about roles add.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assertion {
    Basic(Fact),
    NoRole(Node, Name, Node),
    /// The first is merged into the second.
    Same(Node, Node),
    Different(Node, Node),
}

/// A rule of ALC, or one beyond it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inference {
    Basic(Rule),
    /// `x : ≥n r.C` gives `n` new `r`-successors in `C`, all different.
    AtLeast,
    /// `x : ≤n r.C` and `n + 1` such successors: on each branch, two that are not known to differ are the same.
    AtMost {
        alternative: usize,
        of: usize,
    },
    /// `x : ≤n r.C` and `r(x, y)` give `y : ¬C` on one branch and `y : C` on the other.
    Choose {
        alternative: usize,
    },
    /// `x = y` and a fact about `x` give that fact about `y`.
    Merge,
    /// `a : {a}` always; `x : {a}` gives `x = a`; `x : ∃r.{a}` gives `r(x, a)`.
    Nominal,
    /// `x : ∃r.Self` gives `r(x, x)`, and its negation `¬r(x, x)`.
    Loop,
    /// `r₁ ∘ … ∘ rₙ ⊑ s` and such a path from `x` to `y` give `s(x, y)`. Inverses and symmetry are inclusions too.
    RoleInclusion(AxiomId),
    /// `x : ∀s.C` and `r(x, y)` give `y : ∀r.C`, where `r ⊑ s` is transitive.
    Transitive(AxiomId),
    Domain(AxiomId),
    Range(AxiomId),
    /// Facts that this axiom forbids together close the branch.
    Forbidden(AxiomId),
}

impl From<Rule> for Inference {
    fn from(rule: Rule) -> Self {
        Self::Basic(rule)
    }
}

pub type FullStep = Step<Inference, Assertion>;
pub type FullTrace = Trace<Inference, Assertion>;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step<R = Rule, F = Fact> {
    pub rule: R,
    /// Indices of the steps that gave the facts which the rule uses.
    pub premises: Vec<usize>,
    pub facts: Vec<F>,
    /// The index of the step before this one on its branch.
    pub previous: Option<usize>,
    /// How many choices of an alternative lie on its branch, this one included.
    pub choices: usize,
    /// Whether it is a choice whose branch closed without using it, so that the further alternatives were not tried.
    pub is_idle: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace<R = Rule, F = Fact> {
    /// The first steps, as many as were asked for.
    pub steps: Vec<Step<R, F>>,
    pub step_count: usize,
    /// Whether every branch closes, so that the question follows. None if the search was too long to finish.
    pub is_closed: Option<bool>,
    /// The axioms beyond its logic, which the search did without. With any, an open branch does not settle the question.
    pub left_out: Vec<AxiomId>,
    /// The model read off the open branch, with the node that each element came from, unless it is very large,
    /// or folding the blocked nodes gives no model.
    pub model: Option<(Interpretation, Vec<Node>)>,
}
