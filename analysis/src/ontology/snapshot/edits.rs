//! Edits that add or take out whole statements. They keep the file's line ends.

use std::ops::Range;

use dlsp_reasoner::Axiom;

use crate::{ActionKind, Code, CodeAction, Location, Occurrence, Snapshot, StatementId, TextEdit};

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

    /// Adds a line after a statement, or at the end of this file if the statement is not in it.
    pub(crate) fn insert_after(&self, statement: Option<StatementId>, line: &str) -> TextEdit {
        let document = self.closure.root().document();
        let line_end = document.map_or("\n", |document| document.line_end());
        let (at, text) = match statement.and_then(|it| self.syntax(it)).filter(|(file, _)| *file == self.file()) {
            Some((_, written)) => {
                // With other indentation it would continue that statement, or the next would continue it.
                (written.range().end, [line_end, written.margin(), line].concat())
            }
            None => {
                let text = self.closure.root().rope();
                let is_open = text.bytes_at(text.len_bytes()).prev().is_some_and(|last| !matches!(last, b'\n' | b'\r'));
                (text.len_bytes(), [if is_open { line_end } else { "" }, line, line_end].concat())
            }
        };
        self.own_edit(at..at, text)
    }

    /// Offers to write another IRI in these places. None in an OWL file.
    pub(crate) fn change_name(&self, code: Code, occurrences: &[Occurrence], iri: &str) -> Option<CodeAction> {
        let edit = |Occurrence { location, .. }: &Occurrence| {
            self.document(&location.file)?;
            Some(TextEdit { location: location.clone(), text: self.scope(&location.file)?.abbreviate(iri) })
        };
        let edits: Vec<_> = occurrences.iter().map(edit).collect::<Option<_>>()?;
        Some(CodeAction { title: format!("Change to `{}`", edits.first()?.text), kind: ActionKind::Fix(code), edits })
    }

    /// Offers `expect AXIOM`.
    pub(crate) fn mark_as_expected(&self, axiom: &Axiom, after: Option<StatementId>, code: Code) -> CodeAction {
        let edit = self.insert_after(after, &format!("expect {}", self.spell_axiom(self.file(), axiom)));
        CodeAction::fix(code, format!("Mark {} as expected", self.display_axiom(axiom)), edit)
    }
}
