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
    /// Whether the first fix mends the whole statement into the one thing that it can mean, so that it may be applied
    /// unseen. It takes `a:C` for an assertion, which is wrong where `a:` is a prefix.
    pub has_safe_fix: bool,
}

impl SyntaxError {
    pub(crate) fn new(span: Span, message: String, fixes: Vec<Fix>) -> Self {
        Self { span, message, fixes, has_safe_fix: false }
    }
}

/// A quick fix: one replacement inside the statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub replacement: String,
}
