//! The progress of long reasoning: a token that the editor has accepted, one beginning, reports, and one end.

use serde_json::{Value, json};

use super::Editor;

const CREATE: &str = "window/workDoneProgress/create";

fn editor_with_bars() -> Editor {
    Editor::with_capabilities(json!({ "window": { "workDoneProgress": true } }))
}

/// Waits for a step of this kind, from that index of the log on, and gives its token.
fn wait_for(editor: &mut Editor, start: usize, kind: &str) -> Value {
    editor.wait_since(start, |message| message["params"]["value"]["kind"] == kind)["params"]["token"].take()
}

/// The kinds of the steps with this token, with a run of reports as one.
fn kinds(editor: &Editor, token: &Value) -> Vec<String> {
    let steps = editor.seen("$/progress").into_iter().filter(|step| step["token"] == *token);
    let mut kinds: Vec<_> = steps.map(|step| step["value"]["kind"].as_str().unwrap().to_owned()).collect();
    kinds.dedup_by(|one, other| one == "report" && other == "report");
    kinds
}

/// Progress counts concepts, so this has many that each take a while.
fn long_work() -> String {
    let one = crate::pigeons::too_many_for(6);
    let (crowd, holes) = one.split_at(one.find("disjoint").unwrap());
    (0..100).map(|number| crowd.replace("Crowd", &format!("Crowd{number}"))).collect::<String>() + holes
}

#[test]
fn long_work_shows_progress_from_begin_to_end() {
    let mut editor = editor_with_bars();
    editor.open("a.dl", "");
    editor.splice("a.dl", 0..0, &long_work());
    let token = wait_for(&mut editor, 0, "report");
    assert_eq!(editor.seen(CREATE), [&json!({ "token": token })]);
    let begin = json!({ "kind": "begin", "title": "Reasoning", "message": "a.dl", "percentage": 0 });
    assert_eq!(editor.seen("$/progress")[0]["value"], begin);

    editor.replace("a.dl", &long_work(), "");
    assert_eq!(kinds(&editor, &token), ["begin", "report", "end"]);
    let percentages: Vec<_> =
        editor.seen("$/progress").iter().filter_map(|it| it["value"]["percentage"].as_u64()).collect();
    assert!(percentages.is_sorted() && percentages.last() <= Some(&100), "{percentages:?}");
}

#[test]
fn closing_the_file_ends_its_progress_and_the_next_has_a_new_token() {
    let mut editor = editor_with_bars();
    editor.open_without_waiting("a.dl", &long_work());
    let first = wait_for(&mut editor, 0, "begin");
    editor.close("a.dl");
    assert_eq!(wait_for(&mut editor, 0, "end"), first);

    let start = editor.log.len();
    editor.open_without_waiting("a.dl", &long_work());
    assert_ne!(wait_for(&mut editor, start, "begin"), first);
}

#[test]
fn a_token_that_the_editor_refuses_is_not_used() {
    let mut editor = editor_with_bars();
    editor.refused = Some(CREATE);
    editor.open_without_waiting("a.dl", &long_work());
    editor.wait_since(0, |message| message["method"] == CREATE);
    // A second file shows its progress, by which time the first would have.
    editor.refused = None;
    editor.open_without_waiting("b.dl", &long_work());
    let accepted = wait_for(&mut editor, 0, "report");
    assert_ne!(accepted, editor.seen(CREATE)[0]["token"]);
    assert!(editor.seen("$/progress").iter().all(|step| step["token"] == accepted));
}

#[test]
fn an_editor_that_shows_no_progress_is_sent_none() {
    let mut editor = Editor::start();
    // Long enough for several reports.
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "timeout": 1.5 } }));
    editor.open("a.dl", &long_work());
    assert_eq!((editor.seen(CREATE).len(), editor.seen("$/progress").len()), (0, 0));
}
