//! What a format's way of writing means for those who read and change it. Features ask this, not which format it is.

use super::Source;

#[derive(Clone, Copy)]
pub(crate) struct Conventions {
    /// Every name is meant to have a declaration, and the kind of one that has none may be a guess.
    pub(crate) declares_names: bool,
    /// A word alone is a name of the default namespace. Quoted, it may have any character, which conversion encodes.
    pub(crate) has_bare_names: bool,
    /// Its axioms are written as we show them, each with its subject, so they need no showing beside the text.
    pub(crate) is_textbook_notation: bool,
    /// A statement that is removed stays as a comment.
    pub(crate) keeps_removed: bool,
    /// People write it with dlsp. An import in any other format is likely someone else's, and is taken as given.
    pub(crate) is_native: bool,
    /// What is added about a term, with no place asked for, follows the last statement about it.
    pub(crate) groups_by_subject: bool,
    /// It is a set of triples, so what is written twice is there once.
    pub(crate) is_graph: bool,
}

const DL: Conventions = Conventions {
    declares_names: false,
    has_bare_names: true,
    is_textbook_notation: true,
    keeps_removed: true,
    is_native: true,
    groups_by_subject: false,
    is_graph: false,
};

const OWL: Conventions = Conventions {
    declares_names: true,
    has_bare_names: false,
    is_textbook_notation: false,
    keeps_removed: false,
    is_native: false,
    groups_by_subject: true,
    is_graph: false,
};

impl Source {
    pub(crate) fn conventions(&self) -> Conventions {
        match self {
            Self::Dl(_) => DL,
            Self::Owl(owl) => Conventions { is_graph: owl.live.is_graph(), ..OWL },
        }
    }
}
