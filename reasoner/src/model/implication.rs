//! SWRL rules, and the atoms that they and conjunctive queries are made of.

use super::{Concept, DataRange, Individual, Literal, Name, Role};

/// A SWRL rule: wherever named individuals and data values make the body true, the head is true. An empty head is false.
///
/// A reasoner takes it as an [`Axiom`](super::Axiom), through `From`, and passes over one that has a
/// [flaw](Self::flaw).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Implication {
    pub body: Vec<Atom>,
    pub head: Vec<Atom>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Concept(Concept, Argument),
    DataRange(DataRange, Argument),
    Role(Role, Argument, Argument),
    Attribute(Name, Argument, Argument),
    /// By its full IRI.
    BuiltIn(Box<str>, Vec<Argument>),
    Same(Argument, Argument),
    Different(Argument, Argument),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Argument {
    /// By its name, without the `?`.
    Variable(Box<str>),
    Individual(Individual),
    Literal(Literal),
}

impl Implication {
    pub fn new(body: Vec<Atom>, head: Vec<Atom>) -> Self {
        Self { body, head }
    }

    /// Those of the body, and then those of the head.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> + Clone {
        self.body.iter().chain(&self.head)
    }
}

impl Atom {
    /// Each argument, with whether it stands where a data value belongs.
    pub fn arguments(&self) -> Vec<(&Argument, bool)> {
        match self {
            Self::Concept(_, member) => vec![(member, false)],
            Self::DataRange(_, value) => vec![(value, true)],
            Self::Attribute(_, subject, value) => vec![(subject, false), (value, true)],
            Self::Role(_, first, second) | Self::Same(first, second) | Self::Different(first, second) => {
                vec![(first, false), (second, false)]
            }
            Self::BuiltIn(_, arguments) => arguments.iter().map(|argument| (argument, true)).collect(),
        }
    }

    /// In written order, with repeats.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.arguments().into_iter().filter_map(|(argument, _)| argument.variable())
    }
}

impl Argument {
    pub fn variable(&self) -> Option<&str> {
        if let Self::Variable(name) = self { Some(name) } else { None }
    }
}
