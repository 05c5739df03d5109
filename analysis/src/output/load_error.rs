//! Why a file cannot be used.

use crate::output::FileId;

/// A file that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}{}: {message}", line.map(|line| format!(":{}", line + 1)).unwrap_or_default())]
#[non_exhaustive]
pub struct LoadError {
    pub file: FileId,
    /// From zero.
    pub line: Option<usize>,
    pub message: String,
}

impl LoadError {
    pub(crate) fn new(file: &FileId, message: impl ToString) -> Self {
        Self { file: file.clone(), line: None, message: message.to_string() }
    }
}
