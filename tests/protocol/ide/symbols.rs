//! The outline, workspace symbols and the type hierarchy.

use serde_json::{Value, json};

use super::{Editor, FILE, list, list_at, strings};

const TEXT: &str =
    "concept C_1 @label \"cell wall\"\nGrandParent ≡ ∃has.Parent\nParent ≡ ∃has.⊤\nParent ≡ Carer\nhas ⊑ knows\n";

#[test]
fn the_outline_lists_each_name_at_its_definition() {
    let flat = list(&mut Editor::with_file(FILE, TEXT), "documentSymbol", json!({}));
    assert_eq!(strings(&flat, "/name"), ["cell wall (C_1)", "GrandParent", "has", "Parent", "Carer", "knows"]);
    assert_eq!((&flat[2]["kind"], &flat[3]["location"]["range"]["start"]["line"]), (&json!(7), &json!(2)));

    let support = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    let mut editor = Editor::with_capabilities(json!({ "textDocument": support }));
    editor.open(FILE, TEXT);
    let nested = list(&mut editor, "documentSymbol", json!({}));
    let texts = ["range", "selectionRange"].map(|key| editor.text_in(FILE, &nested[3][key]));
    assert_eq!(texts, ["Parent ≡ ∃has.⊤", "Parent"]);
}

#[test]
fn a_cut_outline_says_so() {
    let text: String = (0..5001).map(|number| format!("role r{number}\n")).collect();
    let symbols = list(&mut Editor::with_file(FILE, &text), "documentSymbol", json!({}));
    assert_eq!(strings(&symbols, "/name")[4999..], ["r4999", "… and more: search the workspace symbols"]);
}

#[test]
fn workspace_symbols_are_found_by_name_and_label_once_each() {
    let mut editor = Editor::with_file(FILE, TEXT);
    editor.open("b.dl", "import \"a.dl\"\nStepParent ⊑ Carer\n");
    let mut found = |query: &str| {
        let symbols = editor.request("workspace/symbol", json!({ "query": query }));
        strings(symbols.as_array().unwrap(), "/name").join(", ")
    };
    assert_eq!(found("parent"), "Parent, StepParent, GrandParent");
    assert_eq!(found("wall"), "cell wall (C_1)");
    assert_eq!(found("urn:dl:C_1"), "cell wall (C_1)");
}

fn step(editor: &mut Editor, direction: &str, item: &Value) -> Vec<Value> {
    editor.request(&format!("typeHierarchy/{direction}"), json!({ "item": item })).as_array().unwrap().clone()
}

#[test]
fn the_type_hierarchy_is_the_inferred_one() {
    let mut editor = Editor::with_file(FILE, TEXT);
    let root = list_at(&mut editor, "prepareTypeHierarchy", "GrandParent").remove(0);
    let parents = step(&mut editor, "supertypes", &root);
    assert_eq!(strings(&parents, "/name"), ["Carer", "Parent"]);
    assert_eq!(parents[1]["detail"], "≡ Carer · inferred");
    assert_eq!(strings(&step(&mut editor, "subtypes", &parents[0]), "/name"), ["GrandParent"]);
    let role = list_at(&mut editor, "prepareTypeHierarchy", "knows").remove(0);
    assert_eq!(strings(&step(&mut editor, "subtypes", &role), "/name"), ["has"]);
}
