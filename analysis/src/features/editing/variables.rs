//! Completing and renaming the variables of a rule or query, and completing built-ins.

use std::ops::Range;

use dlsp_reasoner::built_in_names;
use dlsp_syntax::Document;
use dlsp_syntax::ast::BUILT_IN_PREFIX;

use crate::features::editing::{Completion, CompletionKind};
use crate::ontology::snapshot::Snapshot;
use crate::output::{Location, TextEdit};
use crate::source::Prompt;

impl Snapshot {
    /// What can complete the typed text, if that is the start of a variable or of a built-in.
    pub(super) fn clause_completions(&self, prompt: &Prompt<'_>, typed: &str) -> Option<Vec<Completion>> {
        let item = |text: String, detail: &str| {
            let (title, filter, kind) = (text.clone(), text.clone(), CompletionKind::Keyword);
            Completion { kind, text, title, detail: detail.into(), filter, is_deprecated: false }
        };
        if let Some(start) = typed.strip_prefix(BUILT_IN_PREFIX) {
            let fitting = built_in_names().filter(|name| name.to_lowercase().contains(&start.to_lowercase()));
            return Some(fitting.map(|name| item([BUILT_IN_PREFIX, name].concat(), "built-in")).collect());
        }
        let (start, statement) = (typed.strip_prefix('?')?, self.own_document()?.statement_at(prompt.typed.start)?);
        let others = statement.variables().filter(|&(_, span)| statement.locate(span).start != prompt.typed.start);
        let mut names: Vec<&str> = others.map(|(name, _)| name).filter(|name| name.starts_with(start)).collect();
        names.sort_unstable();
        names.dedup();
        Some(names.into_iter().map(|name| item(format!("?{name}"), "variable")).collect())
    }

    /// The variable at the offset: its name, and where that stands after the `?`.
    pub(super) fn variable_at(&self, offset: usize) -> Option<(Range<usize>, String)> {
        let statement = self.own_document()?.statement_at(offset)?;
        let mut located = statement.variables().map(|(name, span)| (statement.locate(span), name));
        let (range, name) = located.find(|(range, _)| range.start <= offset && offset <= range.end)?;
        Some((range.start + 1..range.end, name.to_owned()))
    }

    /// None if no variable is at the offset.
    pub(super) fn rename_variable(&self, offset: usize, typed: &str) -> Option<Result<Vec<TextEdit>, String>> {
        let ((_, old), statement) = (self.variable_at(offset)?, self.own_document()?.statement_at(offset)?);
        let new = typed.trim().trim_start_matches('?');
        let text = format!("?{new}");
        if !Document::new(&text).statements().any(|it| it.variables().any(|(name, _)| name == new)) {
            return Some(Err(format!("{text} is no variable.")));
        } else if new != old && statement.variables().any(|(name, _)| name == new) {
            return Some(Err(format!("{text} is already in use here.")));
        }
        let uses = statement.variables().filter(|(name, _)| *name == old);
        let edit =
            |(_, span)| TextEdit { location: Location::new(self.file(), statement.locate(span)), text: text.clone() };
        Some(Ok(uses.map(edit).collect()))
    }
}
