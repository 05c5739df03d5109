//! States an inferred superclass, or marks it as expected.

use dlsp_reasoner::{Axiom, Kind};

use crate::ontology::snapshot::{Amendment, Snapshot};
use crate::output::{ActionKind, Code, CodeAction};
use crate::source::resolve::Meaning;

impl Snapshot {
    /// For the concept at an offset. Results that may be out of date offer nothing.
    pub(super) fn superclass_actions(&self, offset: usize) -> Vec<CodeAction> {
        let concept = self
            .occurrence_at(offset)
            .filter(|it| it.kind.map_or(self.has_kind(it.name, Kind::Concept), |kind| kind == Kind::Concept));
        let Some(concept) = concept.filter(|_| self.is_current() && !self.results().is_inconsistent) else {
            return Vec::new();
        };
        let mut actions = Vec::new();
        for parent in self.inferred_superclasses(concept.name) {
            let (axiom, after) = (Axiom::subsumption(concept.name, parent), Some(concept.statement));
            let edits = self.amend(&[Amendment::axiom(axiom.clone(), after)]);
            let title = format!("State the inferred superclass: {}", self.display_axiom(&axiom));
            actions.extend(edits.map(|edits| CodeAction { title, kind: ActionKind::Rewrite, edits }));
            if !self.tests().any(|(_, test)| matches!(test, Meaning::Expect(expected) if **expected == axiom)) {
                let action = self.mark_as_expected(&axiom, after, Code::UnexpectedSubsumption);
                actions.extend(action.map(|action| CodeAction { kind: ActionKind::Rewrite, ..action }));
            }
        }
        actions
    }
}
