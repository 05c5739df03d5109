//! `possible-typo`: an undeclared name, written once, that is close to another of its kind.

use dlsp_reasoner::Name;

use crate::ontology::closure::Key;
use crate::output::print::kind_keyword;
use crate::{Code, CodeAction, Diagnostic, Snapshot, TextEdit};

/// How many replacements are offered.
const SUGGESTIONS: usize = 3;

impl Snapshot {
    /// Those of this file only: a name in an import is its author's to mend.
    pub(super) fn possible_typos(&self) -> impl Iterator<Item = Diagnostic> {
        let own = self.closure.possible_typos().filter(|(_, only, _)| only.key.is_in_root());
        own.filter_map(|(name, only, intended)| self.possible_typo(name, only.key, intended))
    }

    fn possible_typo(&self, name: Name, key: Key, mut intended: Vec<Name>) -> Option<Diagnostic> {
        let occurrence = self.first_occurrence(key, name)?;
        // Of two names that are both written once, the later is taken for the slip.
        intended.retain(|&other| {
            let rival = self
                .closure
                .only_use(other)
                .and_then(|only| self.first_occurrence(only.key, other))
                .map(|it| it.location);
            rival.is_none_or(|rival| rival.file != *self.file() || rival.range.start < occurrence.location.range.start)
        });
        let spell = |name| self.spelling(self.file(), name);
        let message = format!("`{}` is written only here; did you mean `{}`?", spell(name), spell(*intended.first()?));
        let replace = |&other: &Name| {
            let edit = TextEdit { location: occurrence.location.clone(), text: spell(other) };
            CodeAction::fix(Code::PossibleTypo, format!("Change to `{}`", edit.text), edit)
        };
        let mut fixes: Vec<_> = intended.iter().take(SUGGESTIONS).map(replace).collect();
        if let Some(kind) = occurrence.kind {
            let line = format!("{} {}", kind_keyword(kind), spell(name));
            let edit = self.insert_after(Some(occurrence.statement), &line);
            fixes.push(CodeAction::fix(Code::PossibleTypo, format!("Keep it, and declare `{line}`"), edit));
        }
        Some(Diagnostic { fixes, ..Diagnostic::new(Code::PossibleTypo, occurrence.location, message) })
    }
}
