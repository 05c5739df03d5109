//! `dlsp classify`.

use serde_json::json;

use super::{FAMILY, pigeonhole};
use crate::folder::Folder;

fn sorted_axioms(text: &str) -> Vec<String> {
    let axioms = text.lines().filter(|line| line.contains("urn:dl:"));
    let short = |line: &str| line.replace("urn:dl:", "").replace("http://www.w3.org/2002/07/owl#", "");
    let mut axioms: Vec<_> = axioms.map(short).collect();
    axioms.sort_unstable();
    axioms
}

#[test]
fn the_tree_repeats_a_concept_under_each_parent() {
    let folder = Folder::with(&[("a.dl", &format!("{FAMILY}Nobody ⊑ ⊥\n"))]);
    folder.dlsp(&["classify", "a.dl", "--individuals"]).exits(0).prints(
        "⊤
  Parent
    GrandParent
      • john
    Mother ≡ Mum
      • mary
  Woman
    Mother ≡ Mum …
⊥
  ≡ Nobody
",
    );
}

#[test]
fn functional_syntax_has_direct_edges_and_can_be_read_again() {
    let folder = Folder::with(&[("a.dl", &format!("{FAMILY}Nobody ⊑ ⊥\n"))]);
    let run = folder.dlsp(&["classify", "a.dl", "--individuals", "--format", "ofn"]).exits(0);
    let expected = [
        "ClassAssertion(<GrandParent> <john>)",
        "ClassAssertion(<Mother> <mary>)",
        "EquivalentClasses(<Mother> <Mum>)",
        "EquivalentClasses(<Nothing> <Nobody>)",
        "SubClassOf(<GrandParent> <Parent>)",
        "SubClassOf(<Mother> <Parent>)",
        "SubClassOf(<Mother> <Woman>)",
        "SubClassOf(<Parent> <Thing>)",
        "SubClassOf(<Woman> <Thing>)",
    ];
    assert_eq!(sorted_axioms(&run.out), expected);
    folder.write("inferred.ofn", &run.out);
    folder.dlsp(&["ask", "a.dl", "--axioms", "inferred.ofn"]).exits(0).prints("yes\n");
}

#[test]
fn json_and_dot_give_the_same_hierarchy() {
    let folder = Folder::with(&[("a.dl", "A ⊑ B\nB ≡ C\nconcept A @label \"ay\"\na : A\n")]);
    let report = folder.dlsp(&["classify", "a.dl", "--individuals", "--format", "json"]).exits(0).json();
    let concept = json!({ "iri": "urn:dl:A", "label": "ay", "equivalents": [], "parents": ["urn:dl:B", "urn:dl:C"] });
    assert_eq!((&report["complete"], &report["concepts"][1]), (&json!(true), &concept));
    assert_eq!(report["individuals"], json!([{ "iri": "urn:dl:a", "label": null, "types": ["urn:dl:A"] }]));
    let dot = folder.dlsp(&["classify", "a.dl", "--format", "dot"]).exits(0).shows(r#"[label="B\nC"]"#);
    assert_eq!(dot.out.matches(" -> ").count(), 2);
}

#[test]
fn an_inconsistent_ontology_has_one_axiom_and_status_0() {
    let folder = Folder::with(&[("a.dl", "a : A ⊓ ¬A\n")]);
    let run = folder.dlsp(&["classify", "a.dl", "--individuals", "--format", "ofn"]).exits(0).tells("inconsistent");
    run.shows("Ontology(\nSubClassOf(owl:Thing owl:Nothing)\n)\n");
    assert_eq!(folder.dlsp(&["classify", "a.dl", "--format", "json"]).json()["consistent"], false);
}

#[test]
fn every_format_says_when_it_is_incomplete() {
    let folder = Folder::with(&[("a.dl", &pigeonhole())]);
    for (format, mark) in
        [("tree", "(incomplete"), ("ofn", "# Incomplete"), ("json", "\"complete\": false"), ("dot", "incomplete")]
    {
        folder
            .dlsp(&["classify", "a.dl", "--timeout", "0", "--format", format])
            .exits(3)
            .shows(mark)
            .tells("--timeout");
    }
}

#[test]
fn what_is_left_out_is_told_without_changing_the_status() {
    let folder = Folder::with(&[("a.dl", "A ⊑ B\nB ⊑ (\n")]);
    folder
        .dlsp(&["classify", "a.dl"])
        .exits(0)
        .prints("⊤\n  B\n    A\n\nReached with a.dl:2 left out: B ⊑ (\n")
        .tells("error[syntax]: a.dl:2:");
}

#[test]
fn a_long_chain_takes_space_in_step_with_its_length() {
    let chain: String = (0..500).map(|link| format!("C{} ⊑ C{link}\n", link + 1)).collect();
    let run = Folder::with(&[("a.dl", &chain)]).dlsp(&["classify", "a.dl"]).exits(0).shows("[501] C500\n");
    assert!(run.out.lines().all(|line| line.len() < 100));
}

#[test]
fn a_large_group_of_equivalents_is_given_whole_only_once() {
    let group: Vec<_> = (10..40).map(|number| format!("E{number}")).collect();
    let folder = Folder::with(&[("a.dl", &format!("{}\nE10 ⊑ P ⊓ Q\n", group.join(" ≡ ")))]);
    let (whole, first_ten) = (group.join(" ≡ "), group[..10].join(" ≡ "));
    folder
        .dlsp(&["classify", "a.dl"])
        .exits(0)
        .prints(&format!("⊤\n  P\n    {whole}\n  Q\n    {first_ten} ≡ 20 more\n"));
}
