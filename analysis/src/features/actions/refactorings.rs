//! Refactorings: actions that write what the user means to say next, as opposed to fixes of a diagnostic.

use std::ops::Range;

use dlsp_reasoner::{Axiom, Kind, vocabulary};

use crate::ontology::snapshot::{Amendment, Occurrence, Snapshot};
use crate::output::{ActionKind, CodeAction};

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
}
