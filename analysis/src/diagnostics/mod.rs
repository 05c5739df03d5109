//! Gathers the diagnostics of a snapshot. Those of this module need no reasoner, and are worded anew for each text.

mod imports;
mod kind_conflict;
mod possible_typo;
mod syntax;
mod unknown_name;

use crate::closure::{Key, Written};
use crate::limits::MAX_DIAGNOSTICS;
use crate::resolve::{Fault, UNSUPPORTED_RULE};
use crate::{Code, Diagnostic, Level, Location, Snapshot};

impl Snapshot {
    /// All in this file, by position, with levels, `allow` comments and the limit applied.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = self.word_findings();
        all.extend(self.possible_typos());
        let mistake = self.settings.mistake.as_ref();
        all.extend(mistake.map(|mistake| Diagnostic::new(Code::InvalidSetting, self.top(), mistake.to_string())));
        self.apply_settings(&mut all);
        // One missing prefix can trouble every statement, and then most would be worded only to be dropped.
        let (mut own, imported): (Vec<Key>, Vec<Key>) = self.closure.troubled.iter().partition(|key| key.file == 0);
        own.sort_by_cached_key(|&key| self.position(key));
        let (worded, skipped) = own.split_at(own.len().min(2 * MAX_DIAGNOSTICS));
        let mut omissions = self.omissions_with(worded.iter().copied().chain(imported));
        self.apply_settings(&mut omissions);
        all.extend(self.sum_up_imports(omissions));
        let mut all = self.move_to_import_lines(all);

        let order = |it: &Diagnostic| (it.location.range.start, it.location.range.end, it.code);
        all.sort_by(|first, second| (order(first), &first.message).cmp(&(order(second), &second.message)));
        all.dedup_by(|later, first| order(later) == order(first) && later.message == first.message);
        let hidden = all.len().saturating_sub(MAX_DIAGNOSTICS) + skipped.len();
        if hidden > 0 {
            all.sort_by_key(|diagnostic| diagnostic.level);
            let message = format!("{hidden} more diagnostics are not shown");
            all.truncate(MAX_DIAGNOSTICS);
            let mut note = vec![Diagnostic::new(Code::TooManyDiagnostics, self.top(), message)];
            self.apply_settings(&mut note);
            all.extend(note);
            all.sort_by_key(order);
        }
        all
    }

    /// Whether all its diagnostics come from the reasoner.
    pub(crate) fn has_only_findings(&self) -> bool {
        let has_omissions = !self.closure.troubled.is_empty() || !self.omissions().is_empty();
        !has_omissions && self.possible_typos().next().is_none() && self.settings.mistake.is_none()
    }

    /// What does not reach the reasoner, in any file of the closure.
    pub(crate) fn omissions(&self) -> Vec<Diagnostic> {
        self.omissions_with(self.closure.troubled.iter().copied())
    }

    fn omissions_with(&self, troubled: impl Iterator<Item = Key>) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for file in self.closure.files() {
            syntax::report(file, &mut all);
            imports::report(file, &mut all);
        }
        for key in troubled {
            let file = self.closure.numbered(key.file);
            let Written::Dl(statement) = self.closure.written(key) else {
                all.push(Diagnostic::new(Code::Unsupported, self.locate_key(key), UNSUPPORTED_RULE));
                continue;
            };
            self.report_unknown_names(key, statement, &mut all);
            if let Err(Fault::Misplaced(it)) = self.closure.resolver(key, statement).meaning() {
                let mut diagnostic =
                    syntax::in_statement(file, statement, it.code, it.span, &it.message, it.fix.as_slice());
                if self.prefers_ascii(&file.id) {
                    let edits = diagnostic.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
                    edits.for_each(|edit| edit.text = edit.text.replace('≡', "=="));
                }
                all.push(diagnostic);
            }
        }
        all.extend(self.kind_conflicts());
        all
    }

    /// Gives each its level, and drops those that are turned off or allowed.
    pub(crate) fn apply_settings(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|diagnostic| {
            let level = self.settings.level_or(diagnostic.code, diagnostic.level);
            diagnostic.level = level.unwrap_or(Level::Hint);
            level.is_some() && !self.is_allowed(diagnostic)
        });
    }

    fn is_allowed(&self, diagnostic: &Diagnostic) -> bool {
        let Location { file, range } = &diagnostic.location;
        let statement = self.document(file).and_then(|document| document.statement_at(range.start));
        statement.is_some_and(|statement| statement.allows(diagnostic.code.as_str()))
    }
}
