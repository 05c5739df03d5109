//! The features that read names and syntax.

mod completion;
mod layout;
mod navigation;
mod overlays;
mod refactorings;
mod symbols;

use serde_json::Value;

use super::Editor;

const FILE: &str = "a.dl";

/// The list that a request gives, with the document and any other parameters.
fn list(editor: &mut Editor, method: &str, mut params: Value) -> Vec<Value> {
    params["textDocument"] = editor.document(FILE);
    editor.request(&format!("textDocument/{method}"), params).as_array().unwrap().clone()
}

fn list_at(editor: &mut Editor, method: &str, place: &str) -> Vec<Value> {
    let params = editor.at(FILE, place);
    list(editor, method, params)
}

fn strings<'a>(items: &'a [Value], pointer: &str) -> Vec<&'a str> {
    items.iter().map(|item| item.pointer(pointer).and_then(Value::as_str).unwrap_or_default()).collect()
}

#[test]
fn every_feature_is_announced() {
    let editor = Editor::start();
    let features = "completion definition references documentHighlight rename documentLink documentSymbol workspaceSymbol \
        foldingRange selectionRange documentFormatting documentRangeFormatting semanticTokens inlayHint codeLens typeHierarchy";
    for feature in features.split(' ') {
        assert!(!editor.server_capabilities[format!("{feature}Provider")].is_null(), "{feature}");
    }
}
