//! Tests that talk to `dlsp lsp` as an editor does.

mod additions;
mod connection;
mod editor;

mod documents;
mod explanations;
mod ide;
mod lifecycle;
mod live;
mod meaning;
mod progress;
mod rules;
mod soak;
mod support;
mod terms;
mod tutorial;
mod typing;
mod views;

pub(crate) use editor::Editor;
