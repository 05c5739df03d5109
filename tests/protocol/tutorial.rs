//! Follows the tutorial in an editor. A `dl` block is typed at the end, a `text` block is on the screen, and after the
//! word "choose" comes the start of an entry in the menu of the last line.

use serde_json::{Value, json};

use super::Editor;

const FILE: &str = "zoo.dl";

fn last_line(editor: &Editor) -> String {
    editor.text(FILE).lines().last().unwrap().to_owned()
}

/// The diagnostics and hints of the file, and the hover and menu of its last line.
fn screen(editor: &mut Editor) -> String {
    let (text, line) = (editor.text(FILE), last_line(editor));
    let params = json!({ "textDocument": editor.document(FILE), "range": editor.range(FILE, &text) });
    let hints = editor.request("textDocument/inlayHint", params).as_array().unwrap().clone();
    let lists = [(editor.diagnostics(FILE), "message"), (hints, "label"), (editor.actions(FILE, &line), "title")];
    let texts = lists.iter().flat_map(|(items, key)| items.iter().map(move |item| item[key].as_str().unwrap()));
    texts.fold(editor.hover(FILE, &line), |all, text| all + "\n" + text)
}

/// Gives the view that it opens, if any.
fn choose(editor: &mut Editor, title: &str) -> String {
    let action = editor.action(FILE, &last_line(editor), title);
    if action["edit"].is_object() {
        editor.apply(&action["edit"]);
        assert_eq!(editor.codes(FILE), [""; 0], "after {title}");
        return String::new();
    }
    let view = editor.request("dlsp/view", action["command"]["arguments"][0].clone());
    let text = |line: &Value| line["parts"].as_array().unwrap().iter().map(|it| it["text"].as_str().unwrap()).collect();
    let lines: Vec<String> = view["lines"].as_array().unwrap().iter().map(text).collect();
    format!("{}\n{}", view["title"].as_str().unwrap(), lines.join("\n"))
}

#[test]
fn the_editor_shows_what_the_tutorial_says() {
    let tutorial = include_str!("../../docs/tutorial.md").replace("\r\n", "\n");
    let (mut editor, mut view, mut compared) = (Editor::with_file(FILE, ""), String::new(), 0);
    for (index, part) in tutorial.split("```").enumerate() {
        if index % 2 == 0 {
            for rest in part.replace('\n', " ").split("choose **").skip(1) {
                view = choose(&mut editor, rest.split("**").next().unwrap());
            }
        } else if let Some(lines) = part.strip_prefix("dl\n") {
            editor.append(FILE, lines);
        } else if let Some(lines) = part.strip_prefix("text\n") {
            let shown = screen(&mut editor) + "\n" + &std::mem::take(&mut view);
            lines.lines().for_each(|line| assert!(shown.contains(line.trim()), "no {line:?} in\n{shown}"));
            compared += 1;
        }
    }
    assert!(compared > 5);
    assert_eq!(editor.codes(FILE), [""; 0]);
}
