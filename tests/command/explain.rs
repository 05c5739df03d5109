//! `dlsp explain` and `dlsp repair`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use super::HOSTILE_LABEL;
use crate::folder::Folder;

const THREE_WAYS: &str = "A ⊑ B\nB ⊑ C\nA <= C\nA ⊓ B ⊑ ⊥\n";

fn lines(sets: &Value) -> Vec<Vec<u64>> {
    let lines = |set: &Value| set.as_array().unwrap().iter().map(|axiom| axiom["line"].as_u64().unwrap()).collect();
    let mut sets: Vec<_> = sets.as_array().unwrap().iter().map(lines).collect();
    sets.sort();
    sets
}

fn endless() -> Folder {
    let text: String = (1..=40).map(|level| format!("A{0} ⊑ B ⊓ A{level}\nA{0} ⊑ C ⊓ A{level}\n", level - 1)).collect();
    Folder::with(&[("a.dl", &text)])
}

#[test]
fn json_lists_the_justifications_and_the_repairs() {
    let folder = Folder::with(&[("a.dl", THREE_WAYS)]);
    for method in ["hst", "sat"] {
        let found = folder.dlsp(&["explain", "a.dl", "A ⊑ C", "--all", "--method", method, "--format", "json"]).json();
        assert_eq!((&found["entailed"], &found["complete"]), (&json!(true), &json!(true)));
        assert_eq!(lines(&found["justifications"]), [vec![1, 2], vec![1, 4], vec![3]]);
        let ofn = "SubClassOf(<urn:dl:A> <urn:dl:C>)";
        let alone = json!([{ "file": "a.dl", "line": 3, "text": "A <= C", "ofn": ofn, "frequency": 1 }]);
        assert!(found["justifications"].as_array().unwrap().contains(&alone));
    }
    let found = folder.dlsp(&["repair", "a.dl", "A ⊑ C", "--all", "--format", "json"]).exits(0).json();
    assert_eq!((lines(&found["repairs"]), &found["complete"]), (vec![vec![1, 3], vec![2, 3, 4]], &json!(true)));
    assert_eq!(folder.read("a.dl"), THREE_WAYS);
}

#[test]
fn what_does_not_follow_has_no_justification_and_needs_no_repair() {
    let folder = Folder::with(&[("a.dl", "A ⊑ B\n")]);
    folder
        .dlsp(&["explain", "a.dl", "B ⊑ A"])
        .exits(0)
        .shows("B ⊑ A does not follow.\n\nNothing says that B is an A.\n");
    let found = folder.dlsp(&["explain", "a.dl", "B ⊑ A", "--format", "json"]).json();
    assert_eq!(
        [&found["entailed"], &found["complete"], &found["justifications"]],
        [&json!(false), &json!(true), &json!([])]
    );
    folder.dlsp(&["explain", "a.dl"]).exits(0).shows("every concept is satisfiable");
    folder.dlsp(&["repair", "a.dl"]).exits(0).prints("There is nothing to repair.\n");
    folder.dlsp(&["repair", "a.dl", "--apply", "1"]).exits(2).tells("the list has 0 repairs");
}

#[test]
fn json_lists_the_additions_with_their_effects() {
    let folder = Folder::with(&[("a.dl", "Dog ⊑ Mammal\nCat ⊑ Mammal\nconcept Pet\n")]);
    let explain =
        |more: &[&str]| folder.dlsp(&[&["explain", "a.dl", "--format", "json"], more].concat()).exits(0).json();
    let pet =
        |sub| json!({ "text": format!("{sub} ⊑ Pet"), "ofn": format!("SubClassOf(<urn:dl:{sub}> <urn:dl:Pet>)") });
    let found = explain(&["Dog ⊑ Pet"]);
    assert_eq!(found["summary"], "Dog is a Mammal, but nothing says that it is a Pet.");
    assert_eq!((&found["additions"], &found["cut_short"]), (&json!([[pet("Mammal")], [pet("Dog")]]), &json!(false)));
    assert_eq!(found["effects"][0], json!({ "causes": ["a missing parent"], "implied": 1, "examples": [pet("Cat")] }));
    assert_eq!(explain(&["Dog ⊑ Pet", "--limit", "1"])["additions"], json!([[pet("Mammal")]]));
    assert_eq!(explain(&["Dgo ⊑ Pet"])["additions"], json!([]));
}

#[test]
fn an_unfinished_list_says_so() {
    let explain =
        |more: &[&str]| endless().dlsp(&[&["explain", "a.dl", "A0 ⊑ A40", "--format", "json"], more].concat());
    let limited = explain(&["--all", "--limit", "3"]).exits(0).json();
    assert_eq!((lines(&limited["justifications"]).len(), &limited["complete"]), (3, &json!(false)));
    assert_eq!(explain(&["--all", "--timeout", "0.2"]).exits(3).json()["complete"], false);
}

#[test]
fn findings_are_not_complete_while_one_of_them_is_cut_short() {
    let folder = endless();
    folder.write("a.dl", folder.read("a.dl") + "a : A0 ⊓ ¬A40\n");
    let found = folder.dlsp(&["explain", "a.dl", "--all", "--timeout", "0.5", "--format", "json"]).exits(3).json();
    assert_eq!(found["complete"], false);
}

#[test]
fn justifications_are_written_as_they_are_found() {
    let folder = endless();
    let mut child = folder.command(&["explain", "a.dl", "A0 ⊑ A40", "--all"]).stdout(Stdio::piped()).spawn().unwrap();
    let has_second =
        BufReader::new(child.stdout.as_mut().unwrap()).lines().any(|line| line.unwrap() == "Justification 2");
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(has_second);
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_an_endless_search() {
    let run = endless().shell("dlsp explain a.dl 'A0 <= A40' --all | head -n 1");
    assert_eq!(run.exits(0).prints("Why A0 ⊑ A40 follows\n").err, "");
}

#[test]
fn without_an_axiom_it_is_about_the_inconsistency_or_the_roots() {
    let text = "R ⊑ ⊥\nA ⊑ R\nS ⊑ ¬S\n";
    let folder = Folder::with(&[("a.dl", text), ("b.dl", &format!("{text}a : A\n"))]);
    let found = folder.dlsp(&["explain", "a.dl", "--format", "json"]).exits(0).json();
    let roots: Vec<_> =
        found["findings"].as_array().unwrap().iter().map(|it| json!([it["claim"]["text"], it["derived"]])).collect();
    assert_eq!(roots, [json!(["R ⊑ ⊥", 1]), json!(["S ⊑ ⊥", 0])]);
    folder.dlsp(&["explain", "b.dl"]).exits(0).shows("Why the ontology is inconsistent").shows("a : A");
    folder.dlsp(&["explain", "b.dl", "X ⊑ Y"]).exits(0).tells("inconsistent");
}

#[test]
fn applying_a_repair_edits_a_file_in_its_own_syntax() {
    let ofn = "Ontology(SubClassOf(<urn:dl:A> owl:Nothing))";
    let folder = Folder::with(&[("a.dl", "A ⊑ B ⊓ ⊥ ⊓ C # why\r\n"), ("b.ofn", ofn), ("c.dl", "import \"b.ofn\"\n")]);
    let found = folder.dlsp(&["repair", "a.dl", "--format", "json", "--apply", "1"]).exits(0).json();
    assert_eq!(found["repairs"][0][0]["replacement"]["text"], "A ⊑ B ⊓ C");
    assert_eq!(folder.read("a.dl"), "A ⊑ B ⊓ C # why\r\n");
    folder.dlsp(&["repair", "c.dl"]).exits(0).shows("imported OWL files alone");
    folder.dlsp(&["repair", "b.ofn", "--apply", "1"]).exits(0).shows("remove `A ⊑ ⊥`");
    assert_eq!(folder.read("b.ofn"), "Ontology()");
}

#[test]
fn a_label_cannot_command_the_terminal() {
    let (file, raw) = ("\u{1b}[2J.dl", "\"\u{1b}[2J\u{9b}\"");
    let folder = Folder::with(&[(file, &format!("concept A\n  @label {HOSTILE_LABEL}\nA ⊑ ∃d.{{{raw}}} ⊓ ⊥\n"))]);
    for arguments in [&["explain", file, "--all", "--laconic", "--proof"][..], &["repair", file]] {
        let out = folder.dlsp(arguments).exits(0).shows("100%").out;
        assert!(!out.contains(['\u{1b}', '\u{9b}']) && !out.contains("\n::error"), "{out}");
    }
}
