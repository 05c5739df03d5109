//! Tests that talk to `dlsp lsp` as an editor does.

mod connection;
mod editor;

mod ide;
mod explanations;
mod lifecycle;

pub(crate) use editor::Editor;
