//! Tests that talk to `dlsp lsp` as an editor does.

mod connection;
mod editor;

mod documents;
mod explanations;
mod ide;
mod lifecycle;
mod live;
mod soak;
mod support;
mod views;
mod meaning;

pub(crate) use editor::Editor;
