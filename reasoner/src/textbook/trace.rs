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

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    pub rule: Rule,
    /// Indices of the steps that gave the facts which the rule uses.
    pub premises: Vec<usize>,
    pub facts: Vec<Fact>,
    /// The index of the step before this one on its branch.
    pub previous: Option<usize>,
    /// How many choices of an alternative lie on its branch, this one included.
    pub choices: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The first steps, as many as were asked for.
    pub steps: Vec<Step>,
    pub step_count: usize,
    /// Whether every branch closes, so that the question follows. None if the search was too long to finish.
    pub is_closed: Option<bool>,
    /// The axioms beyond ALC, which the search did without. With any, an open branch does not settle the question.
    pub left_out: Vec<AxiomId>,
    /// The model read off the open branch, with the node that each element came from, unless it is very large.
    pub model: Option<(Interpretation, Vec<Node>)>,
}
