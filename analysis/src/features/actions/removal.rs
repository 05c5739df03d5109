//! Takes out an axiom of a justification. Unlike a repair this is not verified, and its title says so.

use std::ops::Range;

use crate::ontology::snapshot::{Amendment, Snapshot};
use crate::output::phrases::shorten;
use crate::output::{ActionKind, Code, CodeAction, Diagnostic, StatementId};

/// How many axioms of one justification are offered.
const OFFERED: usize = 20;

impl Snapshot {
    /// The axiom in the range comes first.
    pub(super) fn removal_actions(&self, diagnostic: &Diagnostic, range: &Range<usize>) -> Vec<CodeAction> {
        // An edit of an OWL file costs too much to come with each diagnostic.
        if diagnostic.code == Code::RedundantSubsumption && diagnostic.fixes.is_empty() {
            let mut marked = self.statements_in(diagnostic.location.range.clone()).into_iter();
            let edits = marked
                .find(|&it| self.locate(it).as_ref() == Some(&diagnostic.location))
                .and_then(|it| self.amend(&[Amendment::Remove(it)]));
            let (title, kind) = ("Remove the redundant subsumption".to_owned(), ActionKind::Fix(diagnostic.code));
            return Vec::from_iter(edits.map(|edits| CodeAction { title, kind, edits }));
        }
        if !diagnostic.code.has_unwanted_claim() {
            return Vec::new();
        }
        let here = self.statements_in(range.clone());
        let (near, far): (Vec<StatementId>, Vec<_>) = diagnostic.justification.iter().partition(|it| here.contains(it));
        let action = |statement| {
            let stated = self.meaning(statement)?.axioms().first().filter(|_| self.is_amendable(statement))?;
            // An axiom that is stated twice would still hold.
            let repeats = self.repeats_of(statement, stated).into_iter().filter(|&it| self.is_amendable(it));
            let edits = self.amend(&Vec::from_iter([statement].into_iter().chain(repeats).map(Amendment::Remove)))?;
            let axiom = shorten(self.display_axiom(stated));
            let place = self.if_distant(&self.locate(statement)?, range.start);
            let mut title = format!("{} `{axiom}`{place} (one cause; others may remain)", self.removal_verb(statement));
            title[..1].make_ascii_uppercase();
            Some(CodeAction { title, kind: ActionKind::Fix(diagnostic.code), edits })
        };
        near.into_iter().chain(far).filter_map(action).take(OFFERED).collect()
    }
}
