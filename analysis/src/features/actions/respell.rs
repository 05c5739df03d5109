//! Converts the selected statements between the textbook's symbols and ASCII.

use std::ops::Range;

use dlsp_syntax::{FormatOptions, Style};

use crate::ontology::snapshot::Snapshot;
use crate::output::{ActionKind, CodeAction};

impl Snapshot {
    /// Each spelling that would change more than the layout.
    pub(super) fn respell(&self, range: Range<usize>) -> Vec<CodeAction> {
        let Some(document) = self.own_document() else { return Vec::new() };
        let options = self.settings().format_options(None);
        let edits = |style| document.format_range(range.clone(), &FormatOptions { style, ..options });
        let as_written = edits(Style::Preserve);
        let action = |(style, title): (Style, &str)| {
            let edits = Some(edits(style)).filter(|edits| *edits != as_written)?;
            let edits = edits.into_iter().map(|(range, text)| self.own_edit(range, text)).collect();
            Some(CodeAction { title: title.into(), kind: ActionKind::Rewrite, edits })
        };
        [(Style::Unicode, "Convert to Unicode"), (Style::Ascii, "Convert to ASCII")]
            .into_iter()
            .filter_map(action)
            .collect()
    }
}
