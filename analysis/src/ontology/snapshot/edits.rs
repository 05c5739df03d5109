//! Edits that add or take out whole statements. They keep the file's line ends.

use std::ops::Range;

use dlsp_reasoner::Axiom;

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::{ActionKind, Code, CodeAction, Location, StatementId, TextEdit};

impl Snapshot {
    /// Replaces a range of this file.
    pub(crate) fn own_edit(&self, range: Range<usize>, text: String) -> TextEdit {
        TextEdit { location: Location::new(self.file(), range), text }
    }

    /// Turns a statement into a comment. None in an OWL file.
    pub(crate) fn comment_out(&self, statement: StatementId) -> Option<TextEdit> {
        let (file, written) = self.syntax(statement)?;
        let span = written.span();
        let mut text = String::new();
        for (index, line) in written.text()[span.range()].split_inclusive(['\n', '\r']).enumerate() {
            let is_blank = index > 0 && line.trim().is_empty();
            text.extend([if is_blank { "" } else { "# " }, line]);
        }
        Some(TextEdit { location: Location::new(file, written.locate(span)), text })
    }

    /// Adds lines of `.dl` after a statement, or at the end of this file if the statement is not in it. None if this
    /// file is in another format: see [`Self::amend`] for what all formats can say.
    pub(crate) fn insert_after(&self, statement: Option<StatementId>, lines: &str) -> Option<TextEdit> {
        let line_end = self.own_document()?.line_end();
        let lines = || lines.split(['\n', '\r']).filter(|line| !line.is_empty());
        let (at, text) = match statement.and_then(|it| self.syntax(it)).filter(|(file, _)| *file == self.file()) {
            Some((_, written)) => {
                // With other indentation it would continue that statement, or the next would continue it.
                (written.range().end, lines().flat_map(|line| [line_end, written.margin(), line]).collect())
            }
            None => {
                let text = self.own_file().rope();
                let is_open = text.bytes_at(text.len_bytes()).prev().is_some_and(|last| !matches!(last, b'\n' | b'\r'));
                (
                    text.len_bytes(),
                    is_open.then_some(line_end).into_iter().chain(lines().flat_map(|it| [it, line_end])).collect(),
                )
            }
        };
        Some(self.own_edit(at..at, text))
    }

    /// Offers to write another IRI in these places, each in its file's own syntax.
    pub(crate) fn change_name(&self, code: Code, occurrences: &[Occurrence], iri: &str) -> Option<CodeAction> {
        let mut edits = Vec::new();
        for Occurrence { location: Location { file, range }, .. } in occurrences {
            let splices = self.closure.file(file).filter(|it| !it.is_compressed())?.respell(range.clone(), iri).ok()?;
            edits.extend(
                splices.into_iter().map(|(range, text)| TextEdit { location: Location::new(file, range), text }),
            );
        }
        let mut seen = rustc_hash::FxHashSet::default();
        edits.retain(|edit| seen.insert(edit.location.clone()));
        let title = format!("Change to `{}`", self.scope(&edits.first()?.location.file)?.abbreviate(iri));
        Some(CodeAction { title, kind: ActionKind::Fix(code), edits })
    }

    /// Offers `expect AXIOM`.
    pub(crate) fn mark_as_expected(&self, axiom: &Axiom, after: Option<StatementId>, code: Code) -> Option<CodeAction> {
        let edit = self.insert_after(after, &format!("expect {}", self.spell_axiom(self.file(), axiom)))?;
        Some(CodeAction::fix(code, format!("Mark {} as expected", self.display_axiom(axiom)), edit))
    }
}
