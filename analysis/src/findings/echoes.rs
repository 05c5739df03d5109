//! Repeats a diagnostic on the statement whose edit caused it, when it belongs on another line.

use std::collections::BTreeMap;

use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, Related, StatementId};

impl Snapshot {
    /// At most one for each edited statement and code.
    pub(super) fn echoes(&self, diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
        let mut caused: BTreeMap<(StatementId, Code), Vec<&Diagnostic>> = BTreeMap::new();
        for diagnostic in diagnostics {
            if let Some(edited) = self.edited_trigger(diagnostic) {
                caused.entry((edited, diagnostic.code)).or_default().push(diagnostic);
            }
        }
        caused.into_iter().filter_map(|((edited, _), all)| self.echo(edited, all[0], all.len() - 1)).collect()
    }

    fn edited_trigger(&self, diagnostic: &Diagnostic) -> Option<StatementId> {
        let own = diagnostic.triggers.iter().copied().filter(|&it| self.is_own(it));
        let newest = own.max_by_key(|&it| (self.recency(it), it))?;
        let is_here = diagnostic.location.file == *self.file();
        let marked = if is_here { self.statements_in(diagnostic.location.range.clone()) } else { Vec::new() };
        (self.recency(newest) > marked.iter().map(|&it| self.recency(it)).max().unwrap_or(0)).then_some(newest)
    }

    fn echo(&self, edited: StatementId, first: &Diagnostic, others: usize) -> Option<Diagnostic> {
        let more = if others > 0 { format!(" (and {others} more)") } else { String::new() };
        let mut echo = Diagnostic {
            location: self.locate(edited)?,
            message: format!(
                "{}, because of this statement: {}{more}",
                self.whereabouts(&first.location),
                first.message
            ),
            is_echo: true,
            ..first.clone()
        };
        echo.related.insert(0, Related { location: first.location.clone(), message: "here".into() });
        Some(echo)
    }
}
