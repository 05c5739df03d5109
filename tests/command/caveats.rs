//! No command gives a confident answer to another question than the one that was meant.

use crate::folder::Folder;

const COUNTING: &str = "transitive r\nA ⊑ ≤1 r\nA ⊑ B\nB ⊑ C ⊓ ∃r.C\n";

#[test]
fn each_command_names_what_the_ontology_lacks() {
    let folder = Folder::with(&[("a.dl", "Margherita ⊑ Pizza\n"), ("b.dl", "Margarita ⊑ Pizza\n"), ("empty.dl", "")]);
    let told = "The ontology has no Margarita; the nearest that it has is Margherita.";
    for command in ["ask", "explain", "model", "trace", "repair"] {
        folder.dlsp(&[command, "a.dl", "Margarita <= Pizza"]).exits(0).shows(told);
    }
    folder.dlsp(&["ask", "a.dl", "Margarita"]).shows(told);
    folder.dlsp(&["ask", "a.dl", "--axioms", "b.dl"]).shows(told);
    assert!(!folder.dlsp(&["ask", "empty.dl", "A <= B"]).out.contains("has no"));
}

#[test]
fn each_command_says_which_statements_are_left_out() {
    let silenced = "[levels]\nnot-owl-dl = \"off\"\n";
    let folder = Folder::with(&[("a.dl", COUNTING), ("dlsp.toml", silenced)]);
    for command in [&["explain", "a.dl", "A <= B"][..], &["model", "a.dl"], &["repair", "a.dl"], &["classify", "a.dl"]]
    {
        let text = folder.dlsp(command).exits(0).shows("Reached with a.dl:2 left out: A ⊑ ≤1 r");
        assert!(!text.out.contains("every axiom holds"));
        let caveat = &folder.dlsp(&[command, &["--format", "json"]].concat()).json()["caveats"][0];
        assert_eq!((caveat["kind"].as_str(), caveat["line"].as_u64()), (Some("left-out"), Some(2)));
    }
    let answer = folder.dlsp(&["ask", "a.dl", "B <= A"]).shows("no\n\nReached with a.dl:2 left out");
    assert!(!answer.out.contains("every axiom holds"));
}

#[test]
fn an_obo_file_is_asked_in_its_own_ids_and_shorthands() {
    let obo = "format-version: 1.2\n\n[Term]\nid: TT:1\nrelationship: part_of TT:2\n\n[Typedef]\nid: part_of\nxref: BFO:0000050\n";
    let folder = Folder::with(&[("a.obo", obo)]);
    folder.dlsp(&["convert", "a.obo", "-o", "a.dl"]).exits(0);
    for file in ["a.obo", "a.dl"] {
        assert!(folder.dlsp(&["ask", file, "TT:1 <= part_of some TT:2"]).out.starts_with("yes"));
        folder.dlsp(&["ask", file, "TT:3 <= TT:2"]).shows("The ontology has no obo:TT_3");
    }
}

#[test]
fn an_axiom_stated_from_both_sides_is_one() {
    let ofn = "Prefix(:=<urn:x:>) Ontology(DisjointClasses(:A :B) DisjointClasses(:B :A) SubClassOf(:C :A) SubClassOf(:C :B))";
    let folder = Folder::with(&[("a.ofn", ofn)]);
    folder.dlsp(&["explain", "a.ofn", "C", "--all"]).shows("1 justification; the list is complete.");
    folder.dlsp(&["convert", "a.ofn", "-o", "a.dl"]).exits(0);
    assert_eq!(folder.read("a.dl").matches("disjoint").count(), 1);
}
