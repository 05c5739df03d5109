//! Keeping the server's text in step with the editor's, under any URI.

use serde_json::{Value, json};

use super::Editor;

const CLASH: &str = "A ⊑ B\nA ⊑ ¬B\n";

fn change(from: (u32, u32), to: (u32, u32), text: &str) -> Value {
    let position = |(line, character)| json!({ "line": line, "character": character });
    json!({ "range": { "start": position(from), "end": position(to) }, "text": text })
}

/// Where each error and warning starts.
fn starts(editor: &mut Editor) -> Vec<(u64, u64)> {
    editor.settle("a.dl");
    let serious = editor.diagnostics("a.dl").into_iter().filter(|found| found["severity"].as_u64() <= Some(2));
    let start = |found: Value| ["line", "character"].map(|key| found["range"]["start"][key].as_u64().unwrap()).into();
    serious.map(start).collect()
}

#[test]
fn the_changes_of_one_notification_apply_in_turn() {
    let mut editor = Editor::with_file("a.dl", "gone\n");
    let changes = json!([{ "text": "A ⊑ B\n" }, change((1, 0), (1, 0), "A ⊑ B\n"), change((1, 4), (1, 4), "¬")]);
    editor.send_changes("a.dl", changes, CLASH);
    editor.settle("a.dl");
    assert_eq!(editor.codes("a.dl"), ["unsatisfiable"]);
}

#[test]
fn a_burst_of_edits_ends_at_the_last_and_each_publication_fits_its_version() {
    let mut editor = Editor::with_file("a.dl", CLASH);
    for _ in 0..500 {
        editor.splice("a.dl", 0..0, "\n");
    }
    assert_eq!(starts(&mut editor), [(500, 0)]);
    let mut latest = 0;
    for published in editor.seen("textDocument/publishDiagnostics") {
        let version = published["version"].as_u64().unwrap();
        assert!(version >= latest);
        latest = version;
        for found in published["diagnostics"].as_array().unwrap() {
            assert_eq!(found["range"]["start"]["line"], version - 1);
        }
    }
}

#[test]
fn ready_follows_the_last_diagnostics_of_its_version() {
    let mut editor = Editor::with_file("a.dl", "A ⊑ B\n");
    editor.append("a.dl", "A ⊑ ¬B\n");
    editor.append("a.dl", "# only a comment\n");
    editor.request("shutdown", Value::Null);
    for version in 1..=3 {
        let told: Vec<_> = editor.log.iter().filter(|message| message["params"]["version"] == version).collect();
        assert_eq!(told[0]["method"], "textDocument/publishDiagnostics");
        assert_eq!(told.iter().position(|message| message["params"]["state"] == "ready"), Some(told.len() - 1));
    }
}

#[test]
fn a_position_out_of_range_means_the_nearest_one() {
    for (change, result, line) in [
        (change((0, 99), (0, 99), " ⊓ ¬B"), "A ⊑ B ⊓ ¬B\r\nC ⊑ D", 0),
        (change((99, 0), (u32::MAX, u32::MAX), "\nA ⊑ ¬B"), "A ⊑ B\r\nC ⊑ D\nA ⊑ ¬B", 2),
        (change((1, 99), (1, 0), "A ⊑ ¬B"), "A ⊑ B\r\nA ⊑ ¬B", 1),
    ] {
        let mut editor = Editor::with_file("a.dl", "A ⊑ B\r\nC ⊑ D");
        editor.send_changes("a.dl", json!([change]), result);
        assert_eq!(starts(&mut editor), [(line, 0)], "{result}");
        assert_eq!(editor.codes("a.dl"), ["unsatisfiable"]);
        let beyond = json!({ "textDocument": editor.document("a.dl"), "position": { "line": 99, "character": 99 } });
        editor.request("textDocument/hover", beyond);
    }
}

#[test]
fn columns_stay_in_step_after_an_edit_inside_a_surrogate_pair() {
    // `𝔸` takes columns 1 and 2, and the undeclared prefix starts at column 7.
    for (from, to, typed, column) in [(2, 2, "x", 8), (1, 2, "", 6), (2, 3, "", 6), (2, 3, r"\udd39", 7)] {
        let mut editor = Editor::with_file("a.dl", "`𝔸` ⊑ no:B\n");
        assert_eq!(starts(&mut editor), [(0, 7)]);
        let document = json!({ "uri": editor.uri("a.dl"), "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": [change((0, from), (0, to), "TYPED")] });
        let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params });
        editor.send_body(message.to_string().replace("TYPED", typed));
        editor.wait_since(0, |message| message["params"]["state"] == "ready" && message["params"]["version"] == 2);
        assert_eq!(starts(&mut editor), [(0, column)], "{from}..{to} {typed}");
    }
}

#[test]
fn columns_count_in_the_encoding_that_the_editor_prefers() {
    for (offered, chosen, column) in
        [(json!(["utf-8", "utf-16"]), "utf-8", 11), (json!(["utf-7", "utf-32"]), "utf-32", 6), (json!([]), "utf-16", 7)]
    {
        let mut editor = Editor::with_capabilities(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(editor.server_capabilities["positionEncoding"], chosen);
        editor.open("a.dl", "`𝔸` ⊑ no:B\n");
        assert_eq!(starts(&mut editor), [(0, column.into())]);
        editor.send_changes("a.dl", json!([change((0, column), (0, column + 3), "")]), "`𝔸` ⊑ B\n");
        assert_eq!(starts(&mut editor), []);
    }
}

#[test]
fn columns_in_bytes_stay_in_step_after_bytes_that_are_not_utf_8() {
    let mut editor = Editor::with_capabilities(json!({ "general": { "positionEncodings": ["utf-8"] } }));
    editor.open("a.dl", "`a` <= no:B\n");
    let document = json!({ "uri": editor.uri("a.dl"), "version": 2 });
    let params = json!({ "textDocument": document, "contentChanges": [change((0, 2), (0, 2), "TYPED")] });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params }).to_string();
    let (before, after) = message.split_once("TYPED").unwrap();
    editor.send_body([before.as_bytes(), b"\xE9\xE2\x8A", after.as_bytes()].concat());
    editor.wait_since(0, |message| message["params"]["state"] == "ready" && message["params"]["version"] == 2);
    assert_eq!(starts(&mut editor), [(0, 10)]);
}

#[test]
fn only_lf_crlf_and_cr_end_a_line() {
    let mut editor = Editor::with_file("a.dl", "# \u{2028}\u{85}\u{c}\r\n\r\nconcept B\rA ⊑ B\nA ⊑ ¬B");
    assert_eq!(starts(&mut editor), [(3, 0)]);
}

#[test]
fn a_document_is_known_by_the_uri_that_the_editor_gave() {
    let mut editor = Editor::start();
    for uri in [
        "untitled:Untitled-1",
        "file:///c%3A/My%20Files/a.dl",
        "file:///D:/Gr%C3%B6%C3%9Fe/100%25.dl",
        "file://server/share/a.dl",
        "git:/nowhere/a.dl?ref",
        &editor.uri("a b.dl").replace(".dl", "%2edl"),
    ] {
        editor.open(uri, CLASH);
        assert_eq!(editor.codes(uri), ["unsatisfiable"]);
        assert_eq!(editor.diagnostics(uri)[0]["relatedInformation"][0]["location"]["uri"], uri);
        assert!(editor.action(uri, "A", "Comment out")["edit"]["changes"][uri].is_array());
    }
}

#[test]
fn an_import_is_found_beside_a_path_with_escapes() {
    let mut editor = Editor::start();
    editor.folder.write("100% größer #1/b c.dl", "B ⊑ ⊥\n");
    editor.open("100% größer #1/a.dl", "import \"b c.dl\"\nexpect B ⊑ C\nconcept C\n");
    let related = &editor.diagnostics("100% größer #1/a.dl")[0]["relatedInformation"][0];
    assert_eq!(related["location"]["uri"], editor.uri("100% größer #1/b c.dl"));
}

#[test]
fn closing_withdraws_the_diagnostics_and_opening_again_starts_afresh() {
    let mut editor = Editor::with_file("a.dl", CLASH);
    let start = editor.log.len();
    editor.close("a.dl");
    editor.wait_since(start, |message| message["params"]["diagnostics"] == json!([]));
    assert_eq!(editor.hover("a.dl", "A"), "");
    let closed = json!({ "uri": editor.uri("a.dl"), "version": 7 });
    editor.notify("textDocument/didChange", json!({ "textDocument": closed, "contentChanges": [{ "text": "⊑" }] }));

    editor.open("a.dl", CLASH);
    assert_eq!(editor.codes("a.dl"), ["unsatisfiable"]);
    assert!(editor.log.iter().all(|message| message["params"]["version"] != 7));
}

#[test]
fn deleting_or_renaming_an_import_or_its_folder_is_noticed() {
    let mut editor = Editor::start();
    editor.folder.write("lib/b.dl", "A ⊑ B\n");
    editor.open("a.dl", "import \"lib/b.dl\"\nconcept A, B\n");
    let codes_after = |editor: &mut Editor, method: &str, params: Value| {
        let start = editor.log.len();
        editor.notify(method, params);
        editor.settle_since(start, "a.dl");
        editor.codes("a.dl")
    };
    let rename = |editor: &mut Editor, old: &str, new: &str| {
        std::fs::rename(editor.folder.path().join(old), editor.folder.path().join(new)).unwrap();
        let params = json!({ "files": [{ "oldUri": editor.uri(old), "newUri": editor.uri(new) }] });
        codes_after(editor, "workspace/didRenameFiles", params)
    };
    for (name, other) in [("lib/b.dl", "lib/c.dl"), ("lib", "library")] {
        assert_eq!(rename(&mut editor, name, other), ["unresolved-import"]);
        assert_eq!(rename(&mut editor, other, name), [""; 0]);
    }
    let uri = editor.uri("lib/b.dl");
    std::fs::remove_file(editor.folder.path().join("lib/b.dl")).unwrap();
    let deleted = codes_after(&mut editor, "workspace/didDeleteFiles", json!({ "files": [{ "uri": uri }] }));
    assert_eq!(deleted, ["unresolved-import"]);
    editor.folder.write("lib/b.dl", "A ⊑ B\n");
    let created = json!({ "changes": [{ "uri": uri, "type": 1 }] });
    assert_eq!(codes_after(&mut editor, "workspace/didChangeWatchedFiles", created), [""; 0]);
}

#[test]
fn a_buffer_outlives_its_file() {
    let mut editor = Editor::with_file("a.dl", "A ⊑ B\n");
    std::fs::remove_file(editor.folder.path().join("a.dl")).unwrap();
    let deleted = json!({ "changes": [{ "uri": editor.uri("a.dl"), "type": 3 }] });
    editor.notify("workspace/didChangeWatchedFiles", deleted);
    editor.append("a.dl", "A ⊑ ¬B\n");
    assert_eq!(editor.codes("a.dl"), ["unsatisfiable"]);
}
