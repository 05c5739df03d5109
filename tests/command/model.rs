//! `dlsp model`, and the counter-models of `dlsp ask`.

use serde_json::json;

use super::run::Run;
use super::{FAMILY, HOSTILE_LABEL};
use crate::folder::Folder;

fn model(text: &str, arguments: &[&str]) -> Run {
    Folder::with(&[("a.dl", text)]).dlsp(&[&["model", "a.dl"], arguments].concat()).exits(0)
}

#[test]
fn a_counter_model_shows_only_what_the_question_reaches() {
    let expected = "\
A counter-model of Parent ⊑ GrandParent

Element  Concepts  Successors
x0       Parent    hasChild → x1
x1

x0 is in Parent, and not in GrandParent.
";
    model(FAMILY, &["Parent ⊑ GrandParent"]).shows(expected).shows("Not shown: ").shows("Checked: every axiom holds");
    let folder = Folder::with(&[("a.dl", FAMILY)]);
    assert!(folder.dlsp(&["ask", "a.dl", "Parent ⊑ GrandParent"]).exits(0).out.starts_with("no\n\nA counter-model of"));
}

#[test]
fn a_model_of_the_ontology_has_its_individuals_and_values() {
    let text = "functional r\nr(a, b)\nr(a, c)\nage(a, 42)\ndomain r : A\n";
    let report = model(text, &["--format", "json"]).json();
    let elements = report["elements"].as_array().unwrap();
    let at = |name: &str| elements.iter().position(|element| element["name"] == name).expect(name);
    let expected = json!({
        "name": "a",
        "concepts": ["A"],
        "successors": [{ "role": "r", "element": at("b = c") }],
        "values": [{ "attribute": "age", "value": "42" }],
    });
    assert_eq!((&elements[at("a")], &report["finite"]), (&expected, &json!(true)));
}

#[test]
fn blocking_becomes_a_loop() {
    let report = model("A ⊑ ∃r.A\n", &["A", "--format", "json"]).json();
    let elements = report["elements"].as_array().unwrap();
    assert!(report["finite"] == true && report["omitted"] == 0 && elements.len() <= 3, "{report}");
    assert!(elements.iter().all(|element| element["successors"][0]["element"].is_u64()), "{report}");
}

#[test]
fn with_no_finite_model_the_picture_is_called_a_beginning() {
    let text = "⊤ ⊑ ∃next.⊤\ninverse-functional next\nZero ≡ ∀next⁻.⊥\n";
    model(text, &["Zero"]).shows("No finite model was found. This is the start of an infinite one");
    assert_eq!(model(text, &["Zero", "--format", "json"]).json()["finite"], false);
    model(text, &["Zero", "--format", "dot"]).shows("No finite model was found");
}

#[test]
fn where_folding_breaks_an_axiom_another_model_is_found() {
    model("A ⊑ ∃r.A\nasymmetric r\n", &["A"]).shows("Checked: every axiom holds");
}

#[test]
fn the_absence_of_a_model_is_explained() {
    model(FAMILY, &["GrandParent ⊑ Parent"]).shows("follows, so it has no counter-model");
    model(FAMILY, &["Mother ⊓ ¬Woman"]).shows("is unsatisfiable");
    model("a : ⊥\n", &[]).shows("the ontology is inconsistent");
    model("a : ⊥\n", &["--format", "json"]).prints("null\n");
}

#[test]
fn a_large_model_is_cut_with_a_note() {
    let chain: String = (0..20).map(|n| format!("r(a{n}, a{})\n", n + 1)).collect();
    model(&chain, &["a0 : B", "--limit", "3"]).shows("r → …").shows("Not shown: ");
}

#[test]
fn a_label_stays_inside_its_string_in_dot() {
    let out = model(&format!("concept A @label {HOSTILE_LABEL}\nA ⊑ ∃r.B\n"), &["A", "--format", "dot"])
        .shows("n0 -> n1")
        .out;
    let is_balanced = |line: &str| line.replace("\\\\", "").replace("\\\"", "").matches('"').count().is_multiple_of(2);
    assert!(out.lines().all(is_balanced) && !out.contains('\u{1b}'), "{out}");
}
