//! Declares a name with the kind that its uses give it.

use dlsp_reasoner::{Entity, vocabulary};

use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::noun;
use crate::output::print::kind_keyword;
use crate::output::{ActionKind, CodeAction};
use crate::source::resolve::is_anonymous;

impl Snapshot {
    pub(super) fn declare(&self, offset: usize) -> Option<CodeAction> {
        let (document, occurrence) = (self.own_document()?, self.occurrence_at(offset)?);
        let (kind, name) = (occurrence.kind?, occurrence.name);
        if self.is_declared(Entity { kind, name })
            || vocabulary::is_built_in(name)
            || is_anonymous(self.names().iri(name))
        {
            return None;
        }
        let statement = document.statement_at(offset)?;
        let (spelling, start) = (self.spelling(self.file(), name), statement.range().start);
        let line = [statement.margin(), kind_keyword(kind), " ", &spelling, document.line_end()].concat();
        Some(CodeAction {
            title: format!("Declare the {} {spelling}", noun(kind)),
            kind: ActionKind::Rewrite,
            edits: vec![self.own_edit(start..start, line)],
        })
    }
}
