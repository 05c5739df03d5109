//! Comments out an axiom of a justification. Unlike a repair this is not verified, and its title says so.

use std::ops::Range;

use crate::output::phrases::shorten;
use crate::{CodeAction, Diagnostic, Snapshot, StatementId};

/// How many axioms of one justification are offered.
const OFFERED: usize = 20;

impl Snapshot {
    /// The axiom in the range comes first.
    pub(super) fn comment_out_actions(&self, diagnostic: &Diagnostic, range: &Range<usize>) -> Vec<CodeAction> {
        if !diagnostic.code.has_unwanted_claim() {
            return Vec::new();
        }
        let here = self.statements_in(range.clone());
        let (near, far): (Vec<StatementId>, Vec<_>) = diagnostic.justification.iter().partition(|it| here.contains(it));
        let action = |statement| {
            let edit = self.comment_out(statement)?;
            let axiom = shorten(self.display_axiom(self.meaning(statement)?.axioms().first()?));
            let place = self.if_distant(&edit.location, range.start);
            let title = format!("Comment out `{axiom}`{place} (one cause; others may remain)");
            Some(CodeAction::fix(diagnostic.code, title, edit))
        };
        near.into_iter().chain(far).filter_map(action).take(OFFERED).collect()
    }
}
