//! What the editor is told while a line is being typed, and after a fix that reaches far.

use serde_json::{Value, json};

use super::Editor;

const FILE: &str = "a.dl";
const ZOO: &str = "Bird ⊑ ∃eats.Seed\nPenguin ⊑ Bird\nconcept Seed\n";

/// A pause that no test outlasts, however slow the machine.
fn patient_editor(text: &str) -> Editor {
    let options = json!({ "typingPause": 60 });
    let mut editor =
        Editor::initialised(json!({ "capabilities": Editor::capabilities(), "initializationOptions": options }));
    editor.open(FILE, text);
    editor
}

/// Waits for a status after each key.
fn type_at(editor: &mut Editor, mut offset: usize, keys: &str) {
    for key in keys.chars() {
        let start = editor.log.len();
        editor.splice(FILE, offset..offset, &key.to_string());
        editor.wait_since(start, |message| message["method"] == "dlsp/status");
        offset += key.len_utf8();
    }
}

fn concepts(editor: &mut Editor) -> Vec<Value> {
    let params = json!({ "textDocument": editor.document(FILE) });
    editor.request("dlsp/hierarchy", params)["concepts"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["label"].clone())
        .collect()
}

#[test]
fn a_line_being_typed_brings_no_errors_and_no_concepts_until_it_ends() {
    for (line, codes) in [("Emu <= eats some (Seed", &["syntax"][..]), ("expect Bird <= Fish", &["expect-failed"])] {
        let mut editor = patient_editor(ZOO);
        let (start, known) = (editor.log.len(), concepts(&mut editor));
        type_at(&mut editor, ZOO.len(), line);
        assert_eq!(concepts(&mut editor), known);
        for message in &editor.log[start..] {
            assert_ne!(message["method"], "textDocument/publishDiagnostics", "{message}");
            assert!(message["method"] != "dlsp/status" || message["params"]["state"] == "reasoning", "{message}");
        }
        editor.append(FILE, "\n");
        assert_eq!(editor.codes(FILE), codes);
    }
}

#[test]
fn a_pause_brings_the_errors_before_the_state_ready() {
    let mut editor = Editor::with_file(FILE, ZOO);
    type_at(&mut editor, ZOO.len(), "Emu <=");
    assert_eq!(editor.settle(FILE), "ready");
    assert_eq!(editor.codes(FILE), ["syntax"]);
}

#[test]
fn typing_on_another_line_brings_the_errors_of_the_first_and_a_mended_error_goes_at_once() {
    let mut editor = patient_editor("\n\n");
    type_at(&mut editor, 1, "A <=");
    type_at(&mut editor, 0, "B <=");
    let lines = |editor: &Editor| -> Vec<_> {
        editor.diagnostics(FILE).iter().map(|it| it["range"]["start"]["line"].clone()).collect()
    };
    assert_eq!(lines(&editor), [1]);
    type_at(&mut editor, "B <=\nA <=".len(), " C");
    assert_eq!(lines(&editor), [0]);
}

#[test]
fn the_outline_of_a_long_file_gives_way_to_typing() {
    let text = format!("#{}\nconcept A\n", " ".repeat(200_000));
    let mut editor = patient_editor(&text);
    let params = json!({ "textDocument": editor.document(FILE) });
    editor.splice(FILE, text.len()..text.len(), "B");
    let overtaken = editor.begin("textDocument/documentSymbol", params.clone());
    editor.splice(FILE, text.len() + 1..text.len() + 1, "C");
    assert_eq!(editor.finish(overtaken).unwrap_err()["code"], -32801);
    assert_eq!(editor.request("textDocument/documentSymbol", params)[0]["name"], "A");
}

#[test]
fn a_fix_of_a_distant_line_says_what_it_changed() {
    let mut editor = Editor::with_file(FILE, &format!("A ⊑ B ⊓ C\n{}A ⊑ ¬B\n", "\n".repeat(50)));
    let place = if editor.diagnostics(FILE)[0]["range"]["start"]["line"] == 0 { "A ⊑ B" } else { "A ⊑ ¬B" };
    let (near, far) =
        if place == "A ⊑ B" { ("`B` from", "out `A ⊑ ¬B`") } else { ("out `A ⊑ ¬B`", "`B` from") };
    assert_eq!(editor.action(FILE, place, near).get("command"), None);
    let fix = editor.action(FILE, place, far);
    editor.apply(&fix["edit"]);
    let change = &fix["command"]["arguments"][0]["changes"][0];
    assert_eq!(editor.text_at(&change["location"]).trim_end(), change["after"][0]);
    editor.request("workspace/executeCommand", fix["command"].clone());
    let told = editor.wait_since(0, |message| message["method"] == "window/showMessage");
    let expected = match place {
        "A ⊑ B" => "Changed line 52 from “A ⊑ ¬B” to “# A ⊑ ¬B”",
        _ => "Changed line 1 from “A ⊑ B ⊓ C” to “A ⊑ C”",
    };
    assert_eq!(told["params"]["message"], expected);
}

#[test]
fn a_table_is_lined_up_for_an_editor_that_shows_markdown_as_it_is() {
    let hover = Editor::with_file(FILE, &format!("{ZOO}ask Bird ⊑ Penguin\n")).hover(FILE, "ask");
    assert!(hover.contains("```text\nElement  Concepts") && !hover.contains("|---"), "{hover}");
    let wide = format!("{ZOO}{0} ⊑ Bird\nask {0} ⊑ Penguin\n", "Long".repeat(20));
    let hover = Editor::with_file(FILE, &wide).hover(FILE, "ask");
    assert!(hover.contains("- `x0`\n  - Concepts: ") && !hover.contains("|---"), "{hover}");
}
