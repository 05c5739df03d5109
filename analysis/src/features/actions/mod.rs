//! The code actions that need no reasoning beyond the latest results.

mod closure_axiom;
mod declare;
mod disjoint_siblings;
mod extract;
mod refactorings;
mod removal;
mod respell;
mod superclass;
mod textbook;

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::ontology::snapshot::Snapshot;
use crate::output::{ActionKind, Code, CodeAction};

impl Snapshot {
    /// The fixes of the diagnostics that the range touches, and the other actions that need no reasoning.
    pub fn code_actions(&self, range: Range<usize>) -> Vec<CodeAction> {
        let mut actions = Vec::new();
        for diagnostic in self.findings_at(&range) {
            let removals = self.removal_actions(&diagnostic, &range);
            actions.extend(diagnostic.fixes.into_iter().chain(removals));
        }
        actions.extend(self.fix_all_among(&actions));
        actions.extend(self.superclass_actions(range.start));
        actions.extend(self.textbook_actions(range.clone()));
        actions.extend(self.refactorings(range));
        let mut seen = FxHashSet::default();
        actions
            .retain(|action| seen.insert((action.title.clone(), action.edits.first().map(|it| it.location.clone()))));
        actions
    }

    /// Mending all the slips, where one of several is offered.
    fn fix_all_among(&self, offered: &[CodeAction]) -> Option<CodeAction> {
        let is_slip = |it: &CodeAction| matches!(it.kind, ActionKind::Fix(Code::Syntax | Code::UnknownName));
        offered.iter().any(is_slip).then(|| self.fix_all()).flatten().filter(|all| all.edits.len() > 1)
    }
}
