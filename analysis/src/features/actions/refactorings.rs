//! Refactorings: actions that write what the user means to say next, as opposed to fixes of a diagnostic.

use std::ops::Range;

use dlsp_reasoner::{Axiom, Kind, vocabulary};
use dlsp_syntax::Statement;

use crate::ontology::snapshot::{Amendment, Occurrence, Snapshot};
use crate::output::{ActionKind, CodeAction, TextEdit};

impl Snapshot {
    pub(super) fn refactorings(&self, range: Range<usize>) -> Vec<CodeAction> {
        let mut actions = Vec::from_iter(self.declare(range.start));
        actions.extend(self.extract(range.clone()));
        if let Some(concept) = self.concept_in_focus(range.start) {
            actions.extend(self.disjoint_siblings(&concept));
            actions.extend(self.closure_axioms(&concept));
        }
        actions.extend(self.respell(range));
        actions
    }

    /// The concept that a statement or frame is about, wherever the cursor is in it.
    fn concept_in_focus(&self, offset: usize) -> Option<Occurrence> {
        let first = self.occurrence_at(self.own_source().subject_at(offset)?.start)?;
        let is_stated = !self.meaning(first.statement)?.axioms().is_empty();
        (is_stated && first.kind == Some(Kind::Concept) && !vocabulary::is_built_in(first.name)).then_some(first)
    }

    /// The action that states an axiom below the statement of an occurrence.
    pub(super) fn state_below(&self, occurrence: &Occurrence, title: String, axiom: &Axiom) -> Option<CodeAction> {
        let edits = self.amend(&[Amendment::axiom(axiom.clone(), Some(occurrence.statement))])?;
        Some(CodeAction { title, kind: ActionKind::Rewrite, edits })
    }

    /// Adds a statement, formatted and with the indentation and line ends of its neighbour.
    pub(super) fn insert_below(&self, neighbour: Statement<'_>, new: &str) -> TextEdit {
        let line_end = self.own_document().map_or("\n", |document| document.line_end());
        let formatted = dlsp_syntax::format(new, &self.settings().format_options(None));
        let lines = formatted.split(['\n', '\r']).filter(|line| !line.is_empty());
        let end = neighbour.range().end;
        self.own_edit(end..end, lines.flat_map(|line| [line_end, neighbour.margin(), line]).collect())
    }
}
