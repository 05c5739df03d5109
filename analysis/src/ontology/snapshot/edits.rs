//! Edits that add or take out whole statements. They keep the file's line ends.

use std::ops::Range;

use dlsp_reasoner::Axiom;

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::{ActionKind, Code, CodeAction, Location, StatementId, TextEdit};

impl Snapshot {
    /// Replaces a range of this file.
    pub(crate) fn own_edit(&self, range: Range<usize>, text: String) -> TextEdit {
        TextEdit { location: Location::new(self.file(), range), text }
    }

    /// Adds lines of `.dl` after a statement, or at the end of this file if the statement is not in it. None if this
    /// file is in another format: see [`Self::amend`] for what all formats can say.
    pub(crate) fn insert_after(&self, statement: Option<StatementId>, lines: &str) -> Option<TextEdit> {
        let (range, text) = self.own_source().insert(self.place_after(statement), lines)?;
        Some(self.own_edit(range, text))
    }

    /// Offers to write another IRI in these places, each in its file's own syntax.
    pub(crate) fn change_name(&self, code: Code, occurrences: &[Occurrence], iri: &str) -> Option<CodeAction> {
        let mut edits = Vec::new();
        for Occurrence { location: Location { file, range }, .. } in occurrences {
            let splices = self.closure.file(file).filter(|it| !it.is_compressed())?.respell(range.clone(), iri).ok()?;
            edits.extend(
                splices.into_iter().map(|(range, text)| TextEdit { location: Location::new(file, range), text }),
            );
        }
        let mut seen = rustc_hash::FxHashSet::default();
        edits.retain(|edit| seen.insert(edit.location.clone()));
        let title = format!("Change to `{}`", self.scope(&edits.first()?.location.file)?.abbreviate(iri));
        Some(CodeAction { title, kind: ActionKind::Fix(code), edits })
    }

    /// Offers `expect AXIOM`.
    pub(crate) fn mark_as_expected(&self, axiom: &Axiom, after: Option<StatementId>, code: Code) -> Option<CodeAction> {
        let edit = self.insert_after(after, &format!("expect {}", self.spell_axiom(self.file(), axiom)))?;
        Some(CodeAction::fix(code, format!("Mark {} as expected", self.display_axiom(axiom)), edit))
    }
}
