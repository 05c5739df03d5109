//! The choices among keywords and operators that a tree records, and that its typed views hand out unchanged.

/// The word that opens a declaration, or forces the kind of an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Concept,
    Role,
    Attribute,
    Individual,
    Datatype,
    AnnotationProperty,
}

impl Kind {
    /// In the order of the variants.
    pub const ALL: [Self; 6] =
        [Self::Concept, Self::Role, Self::Attribute, Self::Individual, Self::Datatype, Self::AnnotationProperty];

    /// The word as it is written.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Concept => "concept",
            Self::Role => "role",
            Self::Attribute => "attribute",
            Self::Individual => "individual",
            Self::Datatype => "datatype",
            Self::AnnotationProperty => "annotation",
        }
    }

    /// The kind of a word that the lexer has taken for one.
    pub(crate) fn of_keyword(word: &str) -> Self {
        Self::ALL.into_iter().find(|kind| kind.keyword() == word).expect("the lexer knows the kinds")
    }
}

/// What a keyword such as `transitive` says of a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RoleProperty {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

impl RoleProperty {
    pub(crate) const ALL: [Self; 7] = [
        Self::Functional,
        Self::InverseFunctional,
        Self::Reflexive,
        Self::Irreflexive,
        Self::Symmetric,
        Self::Asymmetric,
        Self::Transitive,
    ];

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Functional => "functional",
            Self::InverseFunctional => "inverse-functional",
            Self::Reflexive => "reflexive",
            Self::Irreflexive => "irreflexive",
            Self::Symmetric => "symmetric",
            Self::Asymmetric => "asymmetric",
            Self::Transitive => "transitive",
        }
    }
}

/// How a number restriction compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    AtLeast,
    AtMost,
    Exactly,
}

/// The operator of a facet: `≥`, `>`, `≤` or `<`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    AtLeast,
    Above,
    AtMost,
    Below,
}
