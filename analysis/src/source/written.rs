//! A statement as its file has it.

use std::ops::Range;

use dlsp_owl::live::Located;
use dlsp_syntax::{Span, Statement, StatementKind};

/// Identifies a statement for as long as its text is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key {
    pub(crate) file: u16,
    /// See [`Written::index`].
    pub(crate) index: u32,
}

#[derive(Clone, Copy)]
pub(crate) enum Written<'a> {
    Dl(Statement<'a>),
    Owl(Located<'a>),
}

impl<'a> Written<'a> {
    /// It keeps this through the edits that leave it alone. Indexes are dense at first, and are not used again.
    pub(crate) fn index(self) -> u32 {
        match self {
            Self::Dl(statement) => statement.id().index() as u32,
            Self::Owl(statement) => statement.id.0,
        }
    }

    /// What a `.dl` text finds it by.
    pub(crate) fn id(self) -> Option<dlsp_syntax::StatementId> {
        self.syntax().map(|statement| statement.id())
    }

    /// Its syntax tree, if it is in `.dl`.
    pub(crate) fn syntax(self) -> Option<Statement<'a>> {
        if let Self::Dl(statement) = self { Some(statement) } else { None }
    }

    /// With its comments and annotations. Where a frame has a subject, that is not part of each of its statements.
    pub(crate) fn range(self) -> Range<usize> {
        match self {
            Self::Dl(statement) => statement.range(),
            Self::Owl(statement) => statement.range(),
        }
    }

    /// Its text without annotations, where that is in textbook notation.
    pub(crate) fn as_shown(self) -> Option<&'a str> {
        self.syntax().map(|statement| &statement.text()[bare_span(statement).range()])
    }

    /// What is marked of it.
    pub(crate) fn bare_range(self) -> Range<usize> {
        self.syntax().map_or_else(|| self.range(), |statement| statement.locate(bare_span(statement)))
    }
}

/// Without its annotations.
fn bare_span(statement: Statement<'_>) -> Span {
    match statement.kind() {
        StatementKind::Axiom(axiom)
        | StatementKind::Expect(axiom)
        | StatementKind::Forbid(axiom)
        | StatementKind::Ask(axiom) => statement.span().to(axiom.span()),
        StatementKind::Declaration { names, .. } => {
            statement.span().to(names.last().map_or(statement.span(), |it| it.span()))
        }
        _ => statement.span(),
    }
}
