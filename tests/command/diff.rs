//! `dlsp diff`.

use serde_json::json;

use super::run::Run;
use super::{FAMILY, HOSTILE_LABEL, pigeonhole};
use crate::folder::Folder;

fn diff(old: &str, new: &str, options: &[&str]) -> Run {
    Folder::with(&[("old.dl", old), ("new.dl", new)]).dlsp(&[&["diff", "old.dl", "new.dl"], options].concat())
}

#[test]
fn rewording_changes_nothing() {
    let reworded: String =
        FAMILY.replace("∃hasChild.⊤", "hasChild min 1").lines().rev().flat_map(|it| [it, "\n"]).collect();
    diff(FAMILY, &reworded, &[]).exits(0).prints("No subsumption, type or satisfiability changed.\n");
}

#[test]
fn each_kind_of_change_is_listed() {
    let old = "A ⊑ B\nB ⊑ C\nD ⊑ ⊥\nE ⊑ C\nA(a)\n";
    let new = "A ⊑ C\nB ⊑ C\nD ⊑ C\nE ⊑ C ⊓ ¬C\nF ≡ B\nA(a)\nD(a)\n";
    let expected = "\
Became unsatisfiable (1)\n- E\n
No longer unsatisfiable (1)\n- D\n
Subsumptions gained (2)\n- B ⊑ F\n- F ⊑ B\n
Subsumptions lost (1)\n- A ⊑ B\n
Types gained (1)\n- a : D\n";
    diff(old, new, &[]).exits(1).prints(expected);
    diff(old, new, &["--format", "markdown"]).exits(1).shows("Subsumptions lost (1)").shows("- `A ⊑ B`\n");
    let report = diff(old, new, &["--format", "json"]).exits(1).json();
    assert_eq!(report["gained"]["types"], json!([{ "individual": "urn:dl:a", "type": "urn:dl:D" }]));
    assert_eq!(
        report["lost"],
        json!({
            "inconsistent": false,
            "unsatisfiable": ["urn:dl:D"],
            "subsumptions": [{ "sub": "urn:dl:A", "super": "urn:dl:B" }],
            "types": [],
        })
    );
}

#[test]
fn a_subsumption_that_only_stops_being_direct_is_not_lost() {
    diff("A ⊑ C\nA(a)\n", "A ⊑ B\nB ⊑ C\nA(a)\n", &[]).exits(1).prints("Subsumptions gained (2)\n- A ⊑ B\n- B ⊑ C\n");
}

#[test]
fn inconsistency_is_one_change_and_not_a_flood() {
    let broken = format!("{FAMILY}john : ¬Parent\n");
    diff(FAMILY, &broken, &[]).exits(1).prints("The ontology became inconsistent.\n");
    diff(&broken, FAMILY, &[]).exits(1).prints("The ontology stopped being inconsistent.\n");
    diff(&broken, &broken, &[]).exits(0);
}

#[test]
fn an_unfinished_comparison_lists_nothing() {
    diff(FAMILY, &pigeonhole(), &["--timeout", "0"]).exits(3).prints("");
}

/// Git gives this for a file that was added or deleted.
#[cfg(unix)]
#[test]
fn the_null_device_is_an_empty_ontology() {
    Folder::with(&[("a.dl", "A ⊑ B\n")]).dlsp(&["diff", "/dev/null", "a.dl"]).exits(1).shows("- A ⊑ B");
}

#[test]
fn a_label_cannot_command_the_terminal() {
    let new = format!("concept A @label {HOSTILE_LABEL}\nA ⊑ B\n");
    for format in ["text", "markdown"] {
        let out = diff("", &new, &["--format", format]).exits(1).out;
        assert!(!out.contains(['\u{1b}', '\u{9b}']) && !out.contains("\n::error"), "{out}");
    }
}
