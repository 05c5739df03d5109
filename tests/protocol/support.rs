//! The server uses only what the editor says it supports, and follows its settings.

use lsp_types::Url;
use serde_json::{Value, json};

use super::Editor;
use super::connection::Connection;
use crate::folder::Folder;

const CLASH: &str = "A ⊑ B\nA ⊑ ¬B\n";
const LABELLED: &str = "concept A\n  @label \"bird\"@en\n  @label \"Vogel\"@de\n  @label \"oiseau\"@fr\n";

fn editor_with(capabilities: Value, text: &str) -> Editor {
    let mut editor = Editor::with_capabilities(capabilities);
    editor.open("a.dl", text);
    editor
}

/// Waits until the label of the only concept is this one.
fn wait_for_label(editor: &mut Editor, label: &str) {
    loop {
        let (start, params) = (editor.log.len(), json!({ "textDocument": editor.document("a.dl") }));
        if editor.request("dlsp/hierarchy", params)["concepts"][0]["label"] == label {
            return;
        }
        editor.settle_since(start, "a.dl");
    }
}

#[test]
fn an_editor_that_supports_nothing_gets_nothing_extra() {
    let mut editor = editor_with(json!({}), CLASH);
    assert_eq!(editor.diagnostics("a.dl")[0].get("relatedInformation"), None);
    assert!(editor.actions("a.dl", "A").iter().all(|action| action["command"] == "dlsp.show"));
    let place = editor.at("a.dl", "B");
    let hover = editor.request("textDocument/hover", place)["contents"].take();
    assert_eq!(hover["kind"], "plaintext");
    assert!(!hover["value"].as_str().unwrap().contains(['`', '*', '#']), "{hover}");
    assert!(editor.log.iter().all(|message| message.get("method").is_none() || message.get("id").is_none()));
}

#[test]
fn values_from_a_later_protocol_are_passed_over() {
    let capabilities = json!({
        "textDocument": {
            "hover": { "contentFormat": ["html", "markdown", "plaintext"] },
            "foldingRange": { "foldingRangeKind": { "valueSet": ["comment", "block"] } },
        },
        "workspace": { "workspaceEdit": { "resourceOperations": ["copy"], "failureHandling": "retry" } },
    });
    let mut editor = Editor::initialised(json!({ "capabilities": capabilities, "trace": "compact" }));
    editor.open("a.dl", CLASH);
    let place = editor.at("a.dl", "B");
    assert_eq!(editor.request("textDocument/hover", place)["contents"]["kind"], "markdown");
}

#[test]
fn the_folder_may_be_given_in_any_of_the_three_ways() {
    let library = Folder::with(&[("b.dl", "ontology <urn:b>\n")]);
    let uri = Url::from_file_path(library.path()).unwrap();
    for (key, folder, count) in [
        ("workspaceFolders", json!([{ "uri": uri, "name": "library" }]), 0),
        ("rootUri", json!(uri), 0),
        ("rootPath", json!(library.path()), 0),
        ("rootUri", Value::Null, 1),
    ] {
        let mut server = Connection::new();
        server.request("initialize", json!({ "capabilities": {}, key: folder }));
        let document = json!({ "uri": "untitled:1", "languageId": "dl", "version": 1, "text": "import <urn:b>\n" });
        server.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let published = server.wait_since(0, |message| message["method"] == "textDocument/publishDiagnostics");
        assert_eq!(published["params"]["diagnostics"].as_array().unwrap().len(), count, "{key}");
    }
}

#[test]
fn a_hover_has_links_only_where_markdown_is_rendered() {
    let mut capabilities = Editor::capabilities();
    assert!(!editor_with(capabilities.clone(), "A ⊑ B\nconcept B\n").hover("a.dl", "A").contains("file:"));
    capabilities["general"] = json!({ "markdown": { "parser": "marked" } });
    let mut editor = editor_with(capabilities, "A ⊑ B\nconcept B\n");
    let link = format!("[`B`]({}#L2,9)", editor.uri("a.dl"));
    assert!(editor.hover("a.dl", "A").contains(&link));
}

#[test]
fn without_action_literals_a_fix_is_a_command_that_asks_for_the_edit() {
    let mut editor = editor_with(json!({ "workspace": { "applyEdit": true } }), CLASH);
    let command = editor.action("a.dl", "A", "Comment out");
    editor.request("workspace/executeCommand", command);
    let edit = editor.seen("workspace/applyEdit")[0]["edit"].clone();
    editor.apply(&edit);
    assert_eq!(editor.codes("a.dl"), [""; 0]);
}

#[test]
fn a_command_whose_edit_is_not_made_fails() {
    let mut editor = editor_with(json!({ "workspace": { "applyEdit": true } }), CLASH);
    let command = editor.action("a.dl", "A", "Comment out");
    editor.refused = Some("workspace/applyEdit");
    assert_eq!(editor.try_request("workspace/executeCommand", command).unwrap_err()["code"], -32803);
}

#[test]
fn a_view_that_the_editor_does_not_open_is_named_in_a_message() {
    let mut refusing = editor_with(Editor::capabilities(), CLASH);
    refusing.refused = Some("window/showDocument");
    for mut editor in [refusing, editor_with(json!({}), CLASH)] {
        let action = editor.action("a.dl", "A", "Explain why");
        let command = if action["command"].is_object() { action["command"].clone() } else { action };
        editor.request("workspace/executeCommand", command);
        let message = editor.wait_since(0, |message| message["method"] == "window/showMessage");
        assert!(message["params"]["message"].as_str().unwrap().starts_with("The answer is in file:"));
        editor.request("shutdown", Value::Null);
    }
}

#[test]
fn a_redundant_axiom_is_faded_where_tags_are_known() {
    for (support, tags) in [(json!({ "tagSupport": { "valueSet": [1, 2] } }), json!([1])), (json!({}), Value::Null)] {
        let editor = editor_with(json!({ "textDocument": { "publishDiagnostics": support } }), "A ⊑ B\nB ⊑ C\nA ⊑ C\n");
        let hint = &editor.diagnostics("a.dl")[0];
        assert_eq!((&hint["code"], &hint["tags"]), (&json!("redundant-subsumption"), &tags));
    }
}

#[test]
fn an_edit_carries_its_version_where_it_can() {
    let mut capabilities = Editor::capabilities();
    capabilities["workspace"] = json!({ "workspaceEdit": { "documentChanges": true } });
    let mut editor = editor_with(capabilities, CLASH);
    let edit = editor.action("a.dl", "A", "Comment out")["edit"].take();
    assert_eq!(edit["documentChanges"][0]["textDocument"], json!({ "uri": editor.uri("a.dl"), "version": 1 }));
}

#[test]
fn an_edit_across_files_has_the_version_of_each_that_is_open() {
    let mut editor =
        Editor::with_capabilities(json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }));
    editor.open("b.dl", "A ⊑ B\n");
    editor.append("b.dl", "A ⊑ C\n");
    editor.open("c.dl", "A ⊑ D\n");
    editor.close("c.dl");
    editor.open("a.dl", "import \"b.dl\"\nimport \"c.dl\"\nA ⊑ E\n");
    let mut params = editor.at("a.dl", "A ⊑");
    params["newName"] = json!("Z");
    let edit = editor.request("textDocument/rename", params);
    let documents: Vec<_> = edit["documentChanges"].as_array().unwrap().iter().map(|it| &it["textDocument"]).collect();
    let document = |file, version: Option<i32>| json!({ "uri": editor.uri(file), "version": version });
    assert_eq!(json!(documents), json!([document("a.dl", Some(1)), document("b.dl", Some(2)), document("c.dl", None)]));
}

#[test]
fn the_source_action_mends_every_slip() {
    let mut editor = Editor::with_file("a.dl", "A ⊑ B\nA ⊑ -C\nA \\sqsubseteq D\n");
    let context = json!({ "diagnostics": [], "only": ["source.fixAll"] });
    let params =
        json!({ "textDocument": editor.document("a.dl"), "range": editor.range("a.dl", "A"), "context": context });
    let actions = editor.request("textDocument/codeAction", params);
    assert_eq!((&actions[0]["kind"], &actions[1]), (&json!("source.fixAll"), &json!(null)));
    editor.apply(&actions[0]["edit"]);
    assert_eq!(editor.codes("a.dl"), [""; 0]);
}

#[test]
fn only_the_kinds_of_action_that_are_asked_for_come() {
    let mut editor = Editor::with_file("a.dl", CLASH);
    for (only, is_offered) in [("quickfix", true), ("quick", false), ("source.fixAll", false)] {
        let context = json!({ "diagnostics": [], "only": [only] });
        let params =
            json!({ "textDocument": editor.document("a.dl"), "range": editor.range("a.dl", "A"), "context": context });
        let actions = editor.request("textDocument/codeAction", params);
        assert_eq!(actions != json!([]), is_offered, "{only}");
        assert!(actions.as_array().unwrap().iter().all(|action| action["kind"] == only));
    }
}

#[test]
fn watchers_and_refreshes_go_to_an_editor_that_takes_them() {
    let workspace =
        json!({ "didChangeWatchedFiles": { "dynamicRegistration": true }, "inlayHint": { "refreshSupport": true } });
    let mut editor = editor_with(json!({ "workspace": workspace }), CLASH);
    let refresh = editor.wait_since(0, |message| message["method"] == "workspace/inlayHint/refresh");
    assert_eq!(refresh.get("params"), None);
    let registered = editor.seen("client/registerCapability")[0]["registrations"].clone();
    assert_eq!((&registered[0]["method"], &registered[1]), (&json!("workspace/didChangeWatchedFiles"), &Value::Null));
    assert!(editor.seen("workspace/codeLens/refresh").is_empty());
}

#[test]
fn the_folder_of_an_import_outside_the_workspace_is_watched() {
    let outside = crate::folder::Folder::new();
    let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true, "relativePatternSupport": true } });
    let text = format!("import {:?}\n", outside.write("base.dl", "A ⊑ B\n"));
    let mut editor = editor_with(json!({ "workspace": watching }), &text);
    let registration = editor.wait_since(0, |message| message["params"]["registrations"][0]["id"] == "imports-1");
    let base = &registration["params"]["registrations"][0]["registerOptions"]["watchers"][0]["globPattern"]["baseUri"];
    let folder = outside.path().file_name().unwrap().to_str().unwrap().to_owned();
    assert!(base.as_str().unwrap().ends_with(&folder), "{registration}");
}

#[test]
fn settings_come_at_the_start_and_with_a_notification() {
    let mut editor = Editor::initialised(json!({ "capabilities": {}, "initializationOptions": { "language": "de" } }));
    editor.open("a.dl", LABELLED);
    wait_for_label(&mut editor, "Vogel");
    for (settings, label) in [
        (json!({ "dlsp": { "language": "fr" } }), "oiseau"),
        (json!({ "language": "de" }), "Vogel"),
        (json!({ "dlsp": {} }), "bird"),
    ] {
        editor.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
        wait_for_label(&mut editor, label);
    }
}

#[test]
fn an_editor_that_can_be_asked_for_its_settings_is() {
    let mut editor = editor_with(json!({ "workspace": { "configuration": true } }), LABELLED);
    editor.wait_since(0, |message| message["method"] == "workspace/configuration");
    editor.settings = json!({ "language": "de" });
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    wait_for_label(&mut editor, "Vogel");
}

#[test]
fn a_wrong_setting_is_named_and_the_others_apply() {
    let mut editor = editor_with(json!({}), LABELLED);
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "timeout": -1, "language": "de" } }));
    let warning = editor.wait_since(0, |message| message["method"] == "window/showMessage");
    assert_eq!(
        warning["params"]["message"],
        "The setting dlsp.timeout is ignored: it must be a positive number of seconds."
    );
    wait_for_label(&mut editor, "Vogel");
}
