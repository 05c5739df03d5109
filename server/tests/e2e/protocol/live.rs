//! From a keystroke to a finding, and what goes on while the reasoner is busy.

use serde_json::{Value, json};

use super::Editor;

/// More pigeons than holes: unsatisfiable, but beyond any search in the time of a test.
fn pigeonhole() -> String {
    let holes = 16;
    let pigeon = |pigeon| (0..holes).map(|hole| format!("P{pigeon}H{hole}")).collect::<Vec<_>>().join(" ⊔ ");
    let hole = |hole| (0..=holes).map(|pigeon| format!("P{pigeon}H{hole}")).collect::<Vec<_>>().join(", ");
    let placed = (0..=holes).map(|index| format!("Loft ⊑ {}\n", pigeon(index)));
    placed.chain((0..holes).map(|index| format!("disjoint {}\n", hole(index)))).collect()
}

fn busy_editor(capabilities: Value) -> Editor {
    let mut editor = Editor::with_capabilities(capabilities);
    editor.open("a.dl", "## A place for pigeons.\nconcept Loft\n");
    let end = editor.text("a.dl").len();
    editor.splice("a.dl", end..end, &pigeonhole());
    editor.wait_since(0, |message| message["params"]["state"] == "reasoning" && message["params"]["version"] == 2);
    editor
}

fn explain_loft(editor: &mut Editor) -> i64 {
    let params = json!({ "kind": "explanation", "textDocument": editor.document("a.dl"), "question": "Loft ⊑ ⊥" });
    editor.begin("dlsp/view", params)
}

#[test]
fn typing_an_axiom_gives_a_warning_and_its_fix_takes_it_away() {
    let mut editor = Editor::with_file("a.dl", "Bird ⊑ Flier\nPenguin ⊑ Bird\n");
    assert_eq!(editor.diagnostics("a.dl"), [Value::Null; 0]);

    editor.append("a.dl", "Penguin ⊑ ¬Flier\n");
    let [warning] = &editor.diagnostics("a.dl")[..] else { panic!("{:?}", editor.diagnostics("a.dl")) };
    assert_eq!((&warning["code"], &warning["severity"]), (&json!("unsatisfiable"), &json!(2)));
    assert_eq!(editor.text_in("a.dl", &warning["range"]), "Penguin");
    let related = warning["relatedInformation"].as_array().unwrap().iter();
    let mut cited: Vec<String> = related.map(|related| editor.text_at(&related["location"])).collect();
    cited.sort();
    assert_eq!(cited, ["Bird ⊑ Flier", "Penguin ⊑ Bird", "Penguin ⊑ ¬Flier"]);

    let fix = editor.action("a.dl", "Penguin", "Comment out");
    assert_eq!((&fix["kind"], &fix["diagnostics"]), (&json!("quickfix"), &json!([warning])));
    editor.apply(&fix["edit"]);
    assert_eq!(editor.codes("a.dl"), [""; 0]);
}

#[test]
fn hover_and_syntax_errors_do_not_wait_for_the_reasoner() {
    let mut editor = busy_editor(Editor::capabilities());
    assert!(editor.hover("a.dl", "Loft").contains("A place for pigeons."));
    editor.splice("a.dl", 0..0, "A ⊑ ⊓\n");
    editor.wait_since(0, |message| message["params"]["diagnostics"][0]["code"] == "syntax");
    assert_eq!(editor.seen("dlsp/status").last().unwrap()["state"], "reasoning");
}

#[test]
fn an_edit_stops_the_reasoner_and_the_requests_that_wait_for_it() {
    let mut editor = busy_editor(Editor::capabilities());
    let waiting = explain_loft(&mut editor);
    editor.replace("a.dl", &pigeonhole(), "Loft ⊑ ⊥\n");
    assert_eq!(editor.codes("a.dl"), ["unsatisfiable"]);
    assert_eq!(editor.finish(waiting).unwrap_err()["code"], -32801);
}

#[test]
fn a_cancelled_request_gets_its_error_while_the_reasoner_goes_on() {
    let mut editor = busy_editor(Editor::capabilities());
    let waiting = explain_loft(&mut editor);
    editor.notify("$/cancelRequest", json!({ "id": waiting }));
    assert_eq!(editor.finish(waiting).unwrap_err()["code"], -32800);
}

#[test]
fn the_server_ends_while_the_reasoner_is_busy_and_answers_every_request() {
    let mut editor = busy_editor(Editor::capabilities());
    let waiting = explain_loft(&mut editor);
    editor.request("shutdown", Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(), Some(0));
    assert!(editor.finish(waiting).is_err());
}

#[test]
fn a_new_timeout_ends_the_work_as_undecided() {
    let mut editor = busy_editor(Editor::capabilities());
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "dlsp": { "timeout": 0.05 } } }));
    assert_eq!(editor.settle("a.dl"), "undecided");
    assert!(editor.codes("a.dl").contains(&"undecided".to_owned()));
}

#[test]
fn long_work_shows_progress_from_begin_to_end() {
    let mut editor = busy_editor(json!({ "window": { "workDoneProgress": true } }));
    let token = editor.wait_since(0, |message| message["params"]["value"]["kind"] == "begin")["params"]["token"].take();
    assert_eq!(editor.seen("window/workDoneProgress/create"), [&json!({ "token": token })]);
    editor.replace("a.dl", &pigeonhole(), "");
    assert_eq!(*editor.seen("$/progress").last().unwrap(), &json!({ "token": token, "value": { "kind": "end" } }));
}
