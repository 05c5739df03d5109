//! Concepts, roles, data ranges and literals.

use super::{Name, vocabulary};

/// An object property or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role {
    pub name: Name,
    pub is_inverse: bool,
}

impl Role {
    pub const fn named(name: Name) -> Self {
        Self { name, is_inverse: false }
    }

    #[must_use]
    pub const fn inverse(self) -> Self {
        Self { name: self.name, is_inverse: !self.is_inverse }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Individual {
    Named(Name),
    /// Interned like an IRI, under a label that begins with `_:`.
    Anonymous(Name),
}

impl Individual {
    pub fn name(self) -> Name {
        match self {
            Self::Named(name) | Self::Anonymous(name) => name,
        }
    }

    pub(crate) fn is_anonymous(self) -> bool {
        matches!(self, Self::Anonymous(_))
    }
}

/// A literal as written. With a language tag its datatype is `rdf:PlainLiteral`; bare text is an `xsd:string`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    pub lexical: Box<str>,
    pub datatype: Name,
    pub language: Option<Box<str>>,
}

impl Literal {
    pub fn typed(lexical: impl Into<Box<str>>, datatype: Name) -> Self {
        Self { lexical: lexical.into(), datatype, language: None }
    }

    pub fn tagged(lexical: impl Into<Box<str>>, language: impl Into<Box<str>>) -> Self {
        Self { lexical: lexical.into(), datatype: vocabulary::PLAIN_LITERAL, language: Some(language.into()) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum DataRange {
    Datatype(Name),
    /// A datatype with pairs of a facet and its value.
    Restriction(Name, Box<[(Name, Literal)]>),
    OneOf(Box<[Literal]>),
    And(Box<[DataRange]>),
    Or(Box<[DataRange]>),
    Not(Box<DataRange>),
}

/// How a number restriction compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    AtLeast,
    AtMost,
    Exactly,
}

/// A class expression. An unqualified number restriction has the filler `⊤` or `rdfs:Literal`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Concept {
    Named(Name),
    And(Box<[Concept]>),
    Or(Box<[Concept]>),
    Not(Box<Concept>),
    OneOf(Box<[Individual]>),
    Exists(Role, Box<Concept>),
    ForAll(Role, Box<Concept>),
    Count(Bound, u32, Role, Box<Concept>),
    HasValue(Role, Individual),
    HasSelf(Role),
    DataExists(Name, Box<DataRange>),
    DataForAll(Name, Box<DataRange>),
    DataCount(Bound, u32, Name, Box<DataRange>),
    DataHasValue(Name, Box<Literal>),
}

impl Concept {
    pub const TOP: Self = Self::Named(vocabulary::THING);
    pub const BOTTOM: Self = Self::Named(vocabulary::NOTHING);

    pub fn and(conjuncts: impl IntoIterator<Item = Self>) -> Self {
        Self::And(conjuncts.into_iter().collect())
    }

    pub fn or(disjuncts: impl IntoIterator<Item = Self>) -> Self {
        Self::Or(disjuncts.into_iter().collect())
    }

    pub fn exists(role: Role, filler: Self) -> Self {
        Self::Exists(role, Box::new(filler))
    }

    pub fn for_all(role: Role, filler: Self) -> Self {
        Self::ForAll(role, Box::new(filler))
    }

    #[must_use]
    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    pub fn as_name(&self) -> Option<Name> {
        if let Self::Named(name) = self { Some(*name) } else { None }
    }
}
