//! Changes to text, and the actions that offer them.

use crate::{Code, Location};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub location: Location,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    /// Mends a diagnostic with this code.
    Fix(Code),
    Rewrite,
    Extract,
}

#[derive(Clone, Debug, PartialEq, Eq)]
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
