//! From a keystroke to a finding, and what goes on while the reasoner is busy.

use serde_json::{Value, json};

use super::Editor;

/// `Crowd` is unsatisfiable, but that is beyond any search in the time of a test.
fn pigeonhole() -> String {
    crate::pigeons::too_many_for(16)
}

fn busy_editor() -> Editor {
    let mut editor = Editor::start();
    editor.open("a.dl", "## Too many pigeons.\nconcept Crowd\n");
    let end = editor.text("a.dl").len();
    editor.splice("a.dl", end..end, &pigeonhole());
    editor.wait_since(0, |message| message["params"]["state"] == "reasoning" && message["params"]["version"] == 2);
    editor
}

fn explain_crowd(editor: &mut Editor) -> i64 {
    let params = json!({ "kind": "explanation", "textDocument": editor.document("a.dl"), "question": "Crowd ⊑ ⊥" });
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
    let mut editor = busy_editor();
    assert!(editor.hover("a.dl", "Crowd").contains("Too many pigeons."));
    editor.splice("a.dl", 0..0, "A ⊑ ⊓\n");
    editor.wait_since(0, |message| message["params"]["diagnostics"][0]["code"] == "syntax");
    assert_eq!(editor.seen("dlsp/status").last().unwrap()["state"], "reasoning");
}

#[test]
fn an_edit_stops_the_reasoner_and_the_requests_that_wait_for_it() {
    let mut editor = busy_editor();
    let waiting = explain_crowd(&mut editor);
    editor.replace("a.dl", &pigeonhole(), "Crowd ⊑ ⊥\n");
    assert_eq!(editor.codes("a.dl"), ["unsatisfiable"]);
    assert_eq!(editor.finish(waiting).unwrap_err()["code"], -32801);
}

/// The diagnostics are final, so the reasoner takes up the question at once, and is at it when the edit comes.
#[test]
fn a_request_that_an_edit_cuts_short_fails_and_gives_no_part_of_an_answer() {
    let hard = pigeonhole();
    let (placed, holes) = hard.split_at(hard.find("disjoint").unwrap());
    let places: Vec<_> = placed.lines().map(|line| format!("({})", line.trim_start_matches("Crowd ⊑ "))).collect();
    let mut editor = Editor::with_file("a.dl", holes);
    let params = json!({ "kind": "model", "textDocument": editor.document("a.dl"), "question": places.join(" ⊓ ") });
    let running = editor.begin("dlsp/view", params);
    (0..50).for_each(|_| _ = editor.hover("a.dl", "P0H0"));
    editor.append("a.dl", "A ⊑ B\n");
    assert_eq!(editor.finish(running).unwrap_err()["code"], -32801);
}

#[test]
fn a_cancelled_request_gets_its_error_while_the_reasoner_goes_on() {
    let mut editor = busy_editor();
    let waiting = explain_crowd(&mut editor);
    editor.notify("$/cancelRequest", json!({ "id": waiting }));
    assert_eq!(editor.finish(waiting).unwrap_err()["code"], -32800);
}

#[test]
fn the_server_ends_while_the_reasoner_is_busy_and_answers_every_request() {
    let mut editor = busy_editor();
    let waiting = explain_crowd(&mut editor);
    editor.request("shutdown", Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(), Some(0));
    assert!(editor.finish(waiting).is_err());
}

#[test]
fn a_new_timeout_ends_the_work_as_undecided() {
    let mut editor = busy_editor();
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "dlsp": { "timeout": 0.05 } } }));
    assert_eq!(editor.settle("a.dl"), "undecided");
    assert!(editor.codes("a.dl").contains(&"undecided".to_owned()));
}
