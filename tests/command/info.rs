//! `dlsp info`.

use serde_json::{Value, json};

use super::FAMILY;
use crate::folder::Folder;

/// The statements are parted by semicolons.
fn info(statements: &str) -> Value {
    let folder = Folder::with(&[("a.dl", &statements.replace("; ", "\n"))]);
    folder.dlsp(&["info", "a.dl", "--format", "json"]).exits(0).json()
}

#[test]
fn the_report_counts_and_cites() {
    let report = Folder::with(&[("a.dl", FAMILY)]).dlsp(&["info", "a.dl"]).exits(0);
    report
        .shows("- Names: 5 concepts, 1 role, 0 attributes, 2 individuals\n- Axioms: 6, with 2 assertions\n")
        .shows("- OWL 2 EL: yes\n")
        .shows("  - GrandParent ≡ ∃hasChild.Parent (a.dl:2) has an existential restriction");
}

#[test]
fn the_logic_is_named_with_its_complexity_and_the_shape_of_its_tbox() {
    for (statements, logic, complexity, tbox) in [
        ("A(a)", "EL", "polynomial", "empty"),
        ("A ⊑ ∃r.A; r ⊑ s; disjoint A, B", "ELH⊥", "polynomial", "general"),
        ("A ⊑ ∃r.B; r ∘ s ⊑ r; range s : C; range r : C", "EL++", "polynomial", "general"),
        ("A ≡ B ⊓ ∀r.C", "FL₀", "coNP-complete", "acyclic"),
        ("A ≡ ∃r ⊓ ∀r.C; ∀r.A ⊑ C", "FL⁻", "ExpTime-complete", "general"),
        ("A ⊑ ¬B ⊓ ≥2 r", "ALN", "coNP-complete", "acyclic"),
        ("A ≡ B ⊔ ∃r.C", "ALC", "PSpace-complete", "acyclic"),
        ("A ≡ B ⊔ ∃r.A", "ALC", "ExpTime-complete", "cyclic"),
        ("A ≡ B ⊔ ∃r⁻.{a}", "ALCOI", "ExpTime-complete", "acyclic"),
        ("A ⊑ ≤2 s⁻.B; transitive r; s ⊑ r", "SHIQ", "ExpTime-complete", "acyclic"),
        ("A ⊑ {a} ⊓ ≥2 s⁻; transitive r; s ⊑ r; age(a, 1)", "SHOIN(D)", "NExpTime-complete", "acyclic"),
        ("A ⊑ {a} ⊓ ≤2 s⁻.B; s ∘ s ⊑ r", "SROIQ", "N2ExpTime-complete", "acyclic"),
    ] {
        let report = info(statements);
        assert_eq!(
            [&report["logic"], &report["complexity"], &report["tbox"]],
            [logic, complexity, tbox],
            "{statements}"
        );
    }
}

#[test]
fn each_profile_follows_its_grammar() {
    for (statements, expected) in [
        ("A ⊑ B ⊓ C; disjoint A, D; r(a, b)", "DL EL QL RL"),
        ("A ⊑ ∃r.B", "DL EL QL"),
        ("A ⊑ ∃r.∃r.B", "DL EL"),
        ("∃r.B ⊑ A", "DL EL RL"),
        ("∃r⁻ ⊑ ¬A", "DL QL RL"),
        ("A ⊔ B ⊑ ∀r.C ⊓ ≤1 r", "DL RL"),
        ("⊤ ⊑ A", "DL EL QL"),
        ("A ≡ B ⊔ C", "DL"),
        ("A(_:x)", "DL RL"),
        ("range age : xsd:int", "DL RL"),
        ("r ∘ s ⊑ t; range t : A", "DL RL"),
        ("transitive r; functional r", ""),
    ] {
        let report = info(statements);
        let fitting = ["DL", "EL", "QL", "RL"].into_iter().filter(|name| report["profiles"][name]["fits"] == true);
        assert_eq!(fitting.collect::<Vec<_>>().join(" "), expected, "{statements}");
    }
    let violation =
        json!({ "axiom": { "file": "a.dl", "line": 2, "text": "A ⊑ B ⊔ C" }, "has": "a disjunction on the right" });
    assert_eq!(info("A ⊑ B; A ⊑ B ⊔ C")["profiles"]["RL"]["violations"], json!([violation]));
}

#[test]
fn a_required_profile_decides_the_status() {
    let folder = Folder::with(&[("a.dl", FAMILY), ("b.dl", "A ⊑ B\nimport \"gone.dl\"\n")]);
    folder.dlsp(&["info", "a.dl", "--require", "EL,dl"]).exits(0);
    folder.dlsp(&["info", "a.dl", "--require", "el,ql"]).exits(1).shows("OWL 2 QL: no").tells("not in OWL 2 QL");
    folder.dlsp(&["info", "b.dl", "--require", "dl"]).exits(2).tells("cannot be confirmed");
    folder.dlsp(&["info", "b.dl"]).exits(0);
}

#[test]
fn a_triple_that_is_written_twice_is_one_axiom() {
    let text = "@prefix : <urn:x:> .\n:A rdfs:subClassOf :B, :C .\n:A rdfs:subClassOf :B .\n";
    Folder::with(&[("a.ttl", text)]).dlsp(&["info", "a.ttl"]).exits(0).shows("- Axioms: 2,");
}
