//! Formatting with the settings that hold for a file.

use std::ops::Range;
use std::path::Path;

use dlsp_syntax::Document;

use crate::ontology::snapshot::Snapshot;
use crate::output::{FileId, LoadError, TextEdit};
use crate::source::settings::{Options, Settings};

impl Snapshot {
    /// Formats the statements that a range touches, or the whole file.
    pub fn format(&self, range: Option<Range<usize>>) -> Vec<TextEdit> {
        let Some(document) = self.own_document() else { return Vec::new() };
        let options = self.settings().format_options(None);
        let edits = range.map_or_else(|| document.format(&options), |range| document.format_range(range, &options));
        edits.into_iter().map(|(range, text)| self.own_edit(range, text)).collect()
    }
}

/// What formatting makes of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formatted {
    /// Unset if the file is formatted already.
    pub text: Option<String>,
    /// The statements that were left alone for a syntax error: the line of each, from zero, and its message.
    pub broken: Vec<(usize, String)>,
}

/// Reads and formats a `.dl` file, and does not write it. `ascii` overrides the style of its `dlsp.toml`.
pub fn format_file(path: &Path, ascii: Option<bool>) -> Result<Formatted, LoadError> {
    let file = FileId::from_path(path);
    let text = crate::read_text(path).map_err(|error| LoadError::new(&file, error))?;
    if !crate::source::is_dl(path) {
        return Err(LoadError::new(&file, "only .dl files are formatted; `dlsp convert` makes one"));
    }
    let options = Settings::for_file(&file, &Options::default())?.format_options(ascii);
    let document = Document::new(&text);
    let errors = document.broken().filter_map(|statement| Some((statement, statement.error()?)));
    let broken =
        errors.map(|(it, error)| (document.rope().byte_to_line(it.locate(error.span).start), error.message.clone()));
    Ok(Formatted { text: Some(document.formatted(&options)).filter(|new| *new != text), broken: broken.collect() })
}
