//! Declares a name with the kind that its uses give it.

use dlsp_reasoner::{Entity, vocabulary};

use crate::ontology::snapshot::{Amendment, Snapshot};
use crate::output::phrases::noun;
use crate::output::{ActionKind, CodeAction};
use crate::source::resolve::is_anonymous;

impl Snapshot {
    pub(super) fn declare(&self, offset: usize) -> Option<CodeAction> {
        let occurrence = self.occurrence_at(offset)?;
        let (kind, name) = (occurrence.kind?, occurrence.name);
        if self.is_declared(Entity { kind, name })
            || vocabulary::is_built_in(name)
            || is_anonymous(self.names().iri(name))
        {
            return None;
        }
        Some(CodeAction {
            title: format!("Declare the {} {}", noun(kind), self.spelling(self.file(), name)),
            kind: ActionKind::Rewrite,
            edits: self.amend(&[Amendment::Declare(Entity { kind, name }, occurrence.statement)])?,
        })
    }
}
