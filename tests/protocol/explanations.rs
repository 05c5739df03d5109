//! "Explain why", and repairs as code actions.

use serde_json::{Value, json};

use super::Editor;

const PENGUIN: &str = "\
Bird ⊑ Animal ⊓ Flier # most of them
Penguin ⊑ Bird
Emperor ⊑ Penguin
disjoint Penguin, Flier
";

fn titles(editor: &mut Editor, file: &str, selected: &str) -> Vec<String> {
    editor.actions(file, selected).iter().map(|action| action["title"].as_str().unwrap().to_owned()).collect()
}

fn all(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

fn explained(editor: &mut Editor, selected: &str) -> (Value, Vec<String>) {
    let action = editor.action("a.dl", selected, "Explain why");
    let view = editor.request("dlsp/view", action["command"]["arguments"][0].clone());
    let text = |line: &Value| all(&line["parts"]).map(|part| part["text"].as_str().unwrap()).collect();
    let lines = all(&view["lines"]).map(text).collect();
    (view, lines)
}

#[test]
fn an_explanation_links_its_axioms_underlines_what_matters_and_draws_a_proof() {
    let mut editor = Editor::with_file("a.dl", PENGUIN);
    let (view, lines) = explained(&mut editor, "Penguin");
    assert_eq!(view["title"], "Why Penguin is unsatisfiable");
    assert_eq!(
        lines[..7],
        [
            "1 justification; the list is complete.",
            "",
            "Justification 1",
            "1. Penguin ⊑ Bird  (a.dl:2)",
            "2. Bird ⊑ Animal ⊓ Flier  (a.dl:1)",
            "- needs only Bird ⊑ Flier",
            "3. disjoint Penguin, Flier  (a.dl:4)",
        ]
    );
    let link = all(&view["lines"][4]["parts"]).find(|part| part["text"] == "a.dl:1").unwrap();
    assert_eq!(editor.text_at(&link["location"]), "Bird ⊑ Animal ⊓ Flier");
    let underlined: Vec<String> = all(&view["underlined"]).map(|place| editor.text_at(place)).collect();
    assert_eq!(underlined, ["Penguin ⊑ Bird", "Bird", "Flier", "disjoint Penguin, Flier"]);

    let action = editor.action("a.dl", "Penguin", "Show a proof");
    let view = editor.request("dlsp/view", action["command"]["arguments"][0].clone());
    assert_eq!(all(&view["graph"]["nodes"]).last().unwrap()["title"], "Penguin ⊑ ⊥");
}

#[test]
fn an_inferred_parent_is_explained_with_the_share_of_each_axiom() {
    let mut editor = Editor::with_file("a.dl", "A ⊑ ∃r.B\nA ⊑ ∃r.C\nParent ≡ ∃r.⊤\n");
    let (view, lines) = explained(&mut editor, "A");
    assert_eq!(view["title"], "Why A ⊑ Parent follows");
    assert_eq!(lines[0], "2 justifications; the list is complete.");
    assert_eq!(lines.iter().filter(|line| line.ends_with("(a.dl:3, in 2 of 2)")).count(), 2);
}

#[test]
fn the_gentle_repair_comes_first_and_clears_the_warning() {
    let mut editor = Editor::with_file("a.dl", PENGUIN);
    let offered = titles(&mut editor, "a.dl", "Penguin");
    assert_eq!(offered[0], "Drop `Flier` from `Bird ⊑ Animal ⊓ Flier` (fixes 2 concepts, loses 1 other subsumption)");
    assert_eq!(offered.iter().filter(|title| title.starts_with("Comment out")).count(), 3);
    let action = editor.action("a.dl", "Penguin", "Drop");
    editor.apply(&action["edit"]);
    assert!(editor.text("a.dl").starts_with("Bird ⊑ Animal # most of them\n"));
    assert!(editor.codes("a.dl").is_empty());
}

#[test]
fn among_equals_the_latest_edit_is_undone_first() {
    for (before, typed) in [("A ⊑ X\ndisjoint X, Y\n", "A ⊑ Y"), ("A ⊑ Y\ndisjoint X, Y\n", "A ⊑ X")] {
        let mut editor = Editor::with_file("a.dl", &format!("\n{before}"));
        editor.splice("a.dl", 0..0, typed);
        editor.settle("a.dl");
        assert!(titles(&mut editor, "a.dl", typed)[0].starts_with(&format!("Comment out `{typed}`")));
    }
}

#[test]
fn a_repair_spans_files_and_spares_an_imported_owl_file() {
    let mut editor = Editor::start();
    editor.folder.write("b.dl", "A ⊑ Y\n");
    editor.folder.write("c.ofn", "Ontology(DisjointClasses(<urn:dl:X> <urn:dl:Y>) SubClassOf(<urn:dl:A> <urn:dl:X>))");
    editor.open("a.dl", "import \"b.dl\"\nimport \"c.ofn\"\nA ⊑ ¬X\nforbid A ⊑ ⊥\n");
    let action = editor.actions("a.dl", "forbid A").remove(0);
    editor.apply(&action["edit"]);
    assert_eq!(editor.text("b.dl"), "# A ⊑ Y\n");
    assert!(editor.text("a.dl").contains("# A ⊑ ¬X"));
    assert!(editor.codes("a.dl").is_empty());
}

#[test]
fn no_repair_is_offered_to_a_request_made_on_saving() {
    let mut editor = Editor::with_file("a.dl", PENGUIN);
    let context = json!({ "diagnostics": editor.diagnostics("a.dl"), "only": ["source.fixAll"] });
    let params = json!({ "textDocument": editor.document("a.dl"), "range": editor.range("a.dl", "Penguin"), "context": context });
    assert_eq!(editor.request("textDocument/codeAction", params), json!([]));
}

#[test]
fn an_inconsistent_ontology_is_still_classified_and_can_be_repaired() {
    let mut editor = Editor::with_file("a.dl", &format!("{PENGUIN}pingu : Penguin\nGull ⊑ Bird\n"));
    let hover = editor.hover("a.dl", "Gu‸ll");
    assert!(hover.contains("inconsistent") && hover.contains("Animal"), "{hover}");
    let action = editor.actions("a.dl", "pingu").remove(0);
    editor.apply(&action["edit"]);
    assert!(editor.codes("a.dl").is_empty());
}

#[test]
fn the_menu_of_a_typed_mistake_opens_with_its_undoing_and_the_explanation() {
    let filler = "# more\n".repeat(40);
    let mut editor = Editor::with_file("a.dl", &format!("A ⊑ Pizza ⊓ ∀r.Cheese\ndisjoint Cheese, Ham, Fish\n{filler}"));
    editor.append("a.dl", "A ⊑ ∃r.Ham");
    editor.settle("a.dl");
    let offered = titles(&mut editor, "a.dl", "∃r.Ham");
    assert_eq!(offered[0], "Comment out `A ⊑ ∃r.Ham` (fixes 1 concept)");
    assert!(offered[1].contains("` on line "), "{offered:?}");
    assert_eq!(offered[2], "Explain why A ⊑ ⊥");
}
