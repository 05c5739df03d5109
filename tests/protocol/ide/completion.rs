//! Completion of names, labels, keywords and symbols.

use serde_json::{Value, json};

use super::{Editor, FILE, strings};

const ONTOLOGY: &str = "prefix obo: <http://example.org/obo/>\nParent ≡ ∃hasChild.Person\nhasChild ⊑ parentOf\n\
    hasChild(paul, mary)\npassport(paul, 7)\nconcept obo:GO_1 @label \"Crohn's disease\"\n";

/// With the line typed at the end of the ontology.
fn complete(line: &str) -> (Editor, Vec<Value>) {
    let mut editor = Editor::with_file(FILE, ONTOLOGY);
    editor.append(FILE, &format!("\n{}", line.replace('‸', "")));
    let params = editor.at(FILE, &format!("\n\n{line}"));
    let items = editor.request("textDocument/completion", params)["items"].as_array().cloned().unwrap_or_default();
    (editor, items)
}

fn after_first_completion(line: &str) -> String {
    let (mut editor, items) = complete(line);
    editor.apply_edits(FILE, &json!([items[0]["textEdit"]]));
    editor.text(FILE).lines().last().unwrap().to_owned()
}

#[test]
fn only_names_of_a_fitting_kind_are_offered() {
    for (line, expected) in [
        ("A ⊑ pa‸", &["Parent"][..]),
        ("A ⊑ ∃pa‸", &["parentOf", "passport"]),
        ("hasChild(mary, pa‸", &["paul"]),
        ("hasChild ⊑ pa‸", &["parentOf"]),
        ("paul : pa‸", &["Parent", "parentOf", "passport"]),
        ("A ⊑ ∃passport.integ‸", &["xsd:integer"]),
    ] {
        let (_, items) = complete(line);
        let names: Vec<_> = strings(&items, "/label").into_iter().filter(|name| !name.ends_with("Integer")).collect();
        assert_eq!(names, expected, "{line}");
    }
}

#[test]
fn a_name_is_found_by_its_label_or_prefix() {
    assert_eq!(after_first_completion("A ⊑ disea‸"), "A ⊑ obo:GO_1");
    assert_eq!(after_first_completion("A ⊑ 'cro‸' ⊓ B"), "A ⊑ 'Crohn's disease' ⊓ B");
    assert_eq!(after_first_completion("A ⊑ obo:‸"), "A ⊑ obo:GO_1");
    assert_eq!(complete("A ⊑ disea‸").1[0]["filterText"], "Crohn's disease");
}

#[test]
fn latex_names_and_keywords_expand() {
    assert_eq!(after_first_completion("A ⊑ B \\sqcap‸"), "A ⊑ B ⊓");
    assert_eq!(after_first_completion("A ⊑ \\ex‸"), "A ⊑ ∃");
    assert_eq!(after_first_completion("A \\sqs‸ B"), "A ⊑ B");
    assert_eq!(after_first_completion("transi‸"), "transitive");
    assert_eq!(after_first_completion("A <= hasChild so‸"), "A <= hasChild some");
    assert_eq!(complete("A ⊑ B # Pa‸").1.len(), 0);
}
