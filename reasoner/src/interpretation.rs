//! A finite interpretation, as read off a finished tableau.

use crate::{Individual, Literal, Name};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Element {
    pub individuals: Vec<Individual>,
    /// The concept names that hold here, without `⊤`.
    pub concepts: Vec<Name>,
    /// Role names with the index of the successor, closed under the role inclusions. The top role is left out.
    pub successors: Vec<(Name, usize)>,
    /// Attributes with their values, closed under the attribute inclusions.
    pub values: Vec<(Name, Literal)>,
}

/// A candidate for a model. Each blocked node became an edge back to its blocker, and large or repeated parts may be
/// shared, which counting can make wrong: some ontologies have only infinite models. Check it before relying on it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Interpretation {
    pub elements: Vec<Element>,
    /// The element that the question was about.
    pub witness: usize,
}
