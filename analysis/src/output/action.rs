//! Changes to text, and the actions that offer them.

use crate::output::{Code, Location};

/// A text that takes the place of a range, which is empty for an insertion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub location: Location,
    pub text: String,
}

/// What an editor files an action under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    /// Mends a diagnostic with this code.
    Fix(Code),
    /// Respells what is there, or adds a statement.
    Rewrite,
    /// Gives an expression a name.
    Extract,
}

/// Edits that are offered to the user, and made together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeAction {
    /// Literal text, which may hold the user's labels.
    pub title: String,
    pub kind: ActionKind,
    /// They do not overlap, and all refer to the text before any of them.
    pub edits: Vec<TextEdit>,
}

impl CodeAction {
    pub(crate) fn fix(code: Code, title: impl Into<String>, edit: TextEdit) -> Self {
        Self { title: title.into(), kind: ActionKind::Fix(code), edits: vec![edit] }
    }
}
