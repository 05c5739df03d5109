//! Rules, queries and inferred facts in the editor.

use serde_json::{Value, json};

use super::editor::Editor;

const FILE: &str = "a.dl";
const KIN: &str = "\
rule hasParent(?x, ?y), hasBrother(?y, ?z) → hasUncle(?x, ?z)
functional hasParent
hasParent(ann, bea)
hasParent(ann, mum)
hasBrother(bea, carl)
ask hasUncle(?child, ?uncle)
";

fn answer(editor: &mut Editor) -> String {
    let params = json!({ "textDocument": editor.document(FILE), "range": editor.range(FILE, "ask hasUncle") });
    editor.request("textDocument/inlayHint", params)[0]["label"].as_str().unwrap().to_owned()
}

#[test]
fn answers_follow_edits_to_the_rule() {
    let mut editor = Editor::with_file(FILE, KIN);
    assert_eq!(answer(&mut editor), "⇒ (ann, carl)");
    assert!(editor.hover(FILE, "‸ask").contains("carl"));
    assert!(editor.hover(FILE, "‸rule").contains("2 answers"));
    editor.replace(FILE, "hasUncle(?x, ?z)", "hasUncle(?z, ?x)");
    assert_eq!(answer(&mut editor), "⇒ (carl, ann)");
}

#[test]
fn an_individual_shows_its_inferred_facts_and_explains_them() {
    let mut editor = Editor::with_file(FILE, KIN);
    let hover = editor.hover(FILE, "‸ann");
    assert!(hover.split_once("Inferred").unwrap().1.contains("hasUncle(ann, carl)"), "{hover}");
    let hover = editor.hover(FILE, "‸mum");
    assert!(hover.split_once("Same as").unwrap().1.contains("inferred"), "{hover}");
    editor.action(FILE, "ann", "Explain why hasUncle(ann, carl)");
    editor.action(FILE, "mum", "Explain why mum = bea");
}

#[test]
fn variables_and_names_are_renamed() {
    let mut editor = Editor::with_file(FILE, KIN);
    for (place, new) in [("?‸y", "parent"), ("‸hasBrother", "brother")] {
        let mut params = editor.at(FILE, place);
        params["newName"] = new.into();
        let edit = editor.request("textDocument/rename", params);
        editor.apply(&edit);
    }
    assert!(editor.text(FILE).starts_with("rule hasParent(?x, ?parent), brother(?parent, ?z) →"));
}

#[test]
fn variables_roles_and_built_ins_are_completed() {
    for (line, wanted) in [
        ("rule A(?one), r(?‸", "?one"),
        ("rule A(?x) → hasUn‸", "hasUncle"),
        ("rule p(?x, ?s), swrlb:upp‸", "swrlb:upperCase"),
    ] {
        let mut editor = Editor::with_file(FILE, KIN);
        editor.append(FILE, &line.replace('‸', ""));
        let params = editor.at(FILE, line);
        let items: Value = editor.request("textDocument/completion", params);
        assert_eq!(items["items"][0]["textEdit"]["newText"], wanted, "{line}");
    }
}
