//! `possible-typo`: an undeclared name, written once, that is close to another of its kind.

use dlsp_reasoner::Name;

use crate::ontology::closure::Key;
use crate::ontology::snapshot::Snapshot;
use crate::output::print::kind_keyword;
use crate::output::{Code, CodeAction, Diagnostic};

/// How many replacements are offered.
const SUGGESTIONS: usize = 3;

impl Snapshot {
    /// A missing import may declare the names of an OWL file.
    pub(super) fn possible_typos(&self) -> impl Iterator<Item = Diagnostic> {
        let is_partial = self.is_partial();
        let is_judged = move |key: Key| !is_partial || !self.closure.numbered(key.file).conventions().declares_names;
        let judged = self.closure.possible_typos().filter(move |(_, only, _)| is_judged(only.key));
        judged.filter_map(|(name, only, intended)| self.possible_typo(name, only.key, intended))
    }

    fn possible_typo(&self, name: Name, key: Key, mut intended: Vec<Name>) -> Option<Diagnostic> {
        let occurrence = self.first_occurrence(key, name)?;
        let file = &occurrence.location.file;
        // Of two names that are both written once, the later is taken for the slip, and that in an import never.
        intended.retain(|&other| self.closure.only_use(other).is_none_or(|rival| rival.key.file >= key.file));
        intended.retain(|&other| {
            let rival = self
                .closure
                .only_use(other)
                .and_then(|only| self.first_occurrence(only.key, other))
                .map(|it| it.location);
            rival.is_none_or(|rival| rival.file != *file || rival.range.start < occurrence.location.range.start)
        });
        let spell = |name| self.spelling(file, name);
        let message = {
            let source = &self.closure.numbered(key.file).source;
            let doubt = if source.conventions().declares_names { "is not declared" } else { "is written only here" };
            // `A'` and `A′` are one name, and the message has the one that was typed.
            let typed = source.slice(occurrence.location.range.clone());
            let written = if typed.replace('\'', "′") == spell(name) { typed.into() } else { spell(name) };
            format!("`{written}` {doubt}; did you mean `{}`?", spell(*intended.first()?))
        };
        let replace =
            |&other| self.change_name(Code::PossibleTypo, std::slice::from_ref(&occurrence), self.names.iri(other));
        let mut fixes: Vec<_> = intended.iter().take(SUGGESTIONS).filter_map(replace).collect();
        if let Some(kind) = occurrence.kind.filter(|_| key.file == self.focus) {
            let line = format!("{} {}", kind_keyword(kind), spell(name));
            let edit = self.insert_after(Some(occurrence.statement), &line);
            fixes.extend(
                edit.map(|it| CodeAction::fix(Code::PossibleTypo, format!("Keep it, and declare `{line}`"), it)),
            );
        }
        Some(Diagnostic {
            fixes,
            keys: vec![self.key_of([name])],
            ..Diagnostic::new(Code::PossibleTypo, occurrence.location, message)
        })
    }
}
