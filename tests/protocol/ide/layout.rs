//! Formatting, folding and selection ranges.

use serde_json::json;

use super::{Editor, FILE, list};

#[test]
fn formatting_follows_the_settings_and_keeps_line_ends() {
    let mut editor = Editor::start();
    editor.folder.write("dlsp.toml", "[format]\nstyle = \"ascii\"\nwidth = 20\n");
    editor.open(FILE, "A⊑∃r.B⊓∀r.Cheese # why\r\nX ⊑  (\r\nC⊑D\r\n");
    let options = json!({ "tabSize": 4, "insertSpaces": true });
    let params = json!({ "options": options, "range": editor.range(FILE, "⊑D") });
    let edits = list(&mut editor, "rangeFormatting", params);
    editor.apply_edits(FILE, &json!(edits));
    assert_eq!(editor.text(FILE), "A⊑∃r.B⊓∀r.Cheese # why\r\nX ⊑  (\r\nC <= D\r\n");
    let edits = list(&mut editor, "formatting", json!({ "options": options }));
    editor.apply_edits(FILE, &json!(edits));
    assert_eq!(editor.text(FILE), "A <= r some B\r\n  and r only Cheese # why\r\nX ⊑  (\r\nC <= D\r\n");
}

#[test]
fn headers_comments_and_paragraphs_fold() {
    let text = "prefix a: <a:a>\nprefix b: <b:b>\n\n# one\n# two\nconcept A\nA ⊑ B\n  ⊓ C\nB ⊑ C\n# three\n# four\n";
    let folds = list(&mut Editor::with_file(FILE, text), "foldingRange", json!({}));
    let folds: Vec<_> =
        folds.iter().map(|it| format!("{}-{} {}", it["startLine"], it["endLine"], it["kind"])).collect();
    assert_eq!(folds, ["0-1 \"imports\"", "3-4 \"comment\"", "5-7 null", "6-7 null", "9-10 \"comment\""]);
}

#[test]
fn a_selection_grows_by_constructs() {
    let mut editor = Editor::with_file(FILE, "A ⊑ B ⊓ ∃r.(Cat ⊔ D)\n");
    let params = json!({ "positions": [editor.at(FILE, "C‸at")["position"]] });
    let innermost = list(&mut editor, "selectionRange", params).remove(0);
    let chain = std::iter::successors(Some(&innermost), |range| range.get("parent"));
    let texts: Vec<_> = chain.map(|it| editor.text_in(FILE, &it["range"])).collect();
    assert_eq!(texts[..6], ["Cat", "Cat ⊔ D", "(Cat ⊔ D)", "∃r.(Cat ⊔ D)", "B ⊓ ∃r.(Cat ⊔ D)", "A ⊑ B ⊓ ∃r.(Cat ⊔ D)"]);
}
