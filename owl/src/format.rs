//! The formats: telling them apart, and writing a document in one of them.

use dlsp_reasoner::Names;

use crate::{Document, Error, functional};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Functional,
}

impl Format {
    /// Goes by content alone. `None` means that the text is in no OWL format.
    pub fn detect(text: &str) -> Option<Self> {
        let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'))?;
        let (word, _) = first.split_once('(')?;
        matches!(word.trim(), "Prefix" | "Ontology").then_some(Self::Functional)
    }

    /// The format that is written to a file with this extension.
    pub fn for_extension(extension: &str) -> Option<Self> {
        (extension == "ofn").then_some(Self::Functional)
    }
}

/// The document as text, with its statements in the order given.
pub fn write(document: &Document, format: Format, names: &Names) -> Result<String, Error> {
    match format {
        Format::Functional => Ok(functional::write(document, names)),
    }
}
