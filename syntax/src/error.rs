//! What is wrong with a broken statement.

use crate::Span;

/// The first fault of a statement. The message puts code in backticks, and is otherwise plain text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    /// The likeliest first.
    pub fixes: Vec<Fix>,
}

/// A quick fix: one replacement inside the statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub replacement: String,
}
