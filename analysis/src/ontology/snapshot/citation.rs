//! A statement as it is quoted in explanations and reports.

use dlsp_reasoner::{Entity, vocabulary};

use crate::ontology::snapshot::Snapshot;
use crate::output::{Inline, Location, StatementId};
use crate::source::may_hold_comment;
use crate::source::resolve::entities_of;

/// A statement as shown to the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Citation {
    pub statement: StatementId,
    /// Without its comments and annotations.
    pub location: Location,
    /// From zero.
    pub line: usize,
    /// As written in a `.dl` file, on one line; printed as `.dl` for an OWL file.
    pub text: String,
    /// The text, or the axiom with labels where its names say less than they do.
    pub(crate) shown: String,
}

impl Citation {
    /// `file:line`
    pub(crate) fn place(&self) -> String {
        format!("{}:{}", self.location.file.short_name(), self.line + 1)
    }

    /// Its place, leading there.
    pub(crate) fn link(&self) -> Inline {
        Inline::Link(self.place(), self.location.clone())
    }

    /// Its text, leading there.
    pub(crate) fn code(&self) -> Inline {
        Inline::Code(self.shown.clone(), Some(self.location.clone()))
    }
}

impl Snapshot {
    /// None once the statement is gone.
    pub(crate) fn cite(&self, statement: StatementId) -> Option<Citation> {
        let (location, meaning) = (self.locate(statement)?, self.meaning(statement)?);
        let line = self.text(&location.file)?.byte_to_line(location.range.start);
        let written = self.closure.written(self.closure.key(statement)?).as_shown();
        let text = match (written, meaning.axioms()) {
            (None, [axiom]) => self.spell_axiom(self.file(), axiom),
            // Joining lines would leave the rest of the statement behind a comment.
            (Some(text), [axiom]) if may_hold_comment(text) => self.spell_axiom(&location.file, axiom),
            _ => join_lines(written.unwrap_or_default()),
        };
        let reads_otherwise = |entity: &Entity| {
            !vocabulary::is_built_in(entity.name)
                && self.display(entity.name) != self.spelling(&location.file, entity.name)
        };
        let shown = match meaning.axioms() {
            [axiom] if entities_of(axiom).iter().any(reads_otherwise) => self.display_axiom(axiom),
            _ => text.clone(),
        };
        Some(Citation { statement, location, line, text, shown })
    }
}

fn join_lines(text: &str) -> String {
    text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}
