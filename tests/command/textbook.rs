//! The textbook methods: `dlsp ask --method structural` and `dlsp trace`.

use serde_json::{Value, json};

use super::run::Run;
use crate::folder::Folder;

fn structural(text: &str, question: &str) -> Run {
    Folder::with(&[("a.dl", text)]).dlsp(&["ask", "a.dl", question, "--method", "structural"])
}

fn trace(text: &str, arguments: &[&str]) -> Run {
    Folder::with(&[("a.dl", text)]).dlsp(&[&["trace", "a.dl"], arguments].concat())
}

fn rules(report: &Value) -> String {
    let steps = report["steps"].as_array().unwrap().iter();
    steps.map(|step| step["rule"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn structural_subsumption_shows_its_normal_forms_and_comparison() {
    let expected = "\
yes

Normal forms
- ∀r.A ⊓ ≥3 r ⊓ ∀r.B is ≥3 r ⊓ ∀r.(A ⊓ B)
- ∃r.⊤ ⊓ ∀r.B is ∃r.⊤ ⊓ ∀r.B

Each part of the second, against the first
- ∃r.⊤ is met by ≥3 r
- ∀r.B is met by ∀r.(A ⊓ B)
  - B is there
";
    structural("", "∀r.A ⊓ ≥3 r ⊓ ∀r.B ⊑ ∃r ⊓ ∀r.B").exits(0).prints(expected);
    structural("", "∀r.A ⊑ ∃r").exits(0).shows("no\n").shows("∃r.⊤ is not met");
}

#[test]
fn structural_subsumption_covers_its_extensions() {
    for (text, question) in [
        ("", "∀r.(A ⊓ ¬A) ⊑ ≤0 r"),
        ("", "≥2 r ⊓ ≤1 r ⊑ ⊥"),
        ("", "∀r∘s.A ⊓ ∀r.∀s.B ⊑ ∀r∘s.(A ⊓ B)"),
        ("Mother ≡ Woman ⊓ ∃hasChild\nWoman ⊑ Person\nMother(mary)\nOther ⊑ A ⊔ B\n", "Mother ⊑ Person"),
    ] {
        assert!(structural(text, question).exits(0).out.starts_with("yes\n"), "{question}");
    }
}

#[test]
fn structural_subsumption_refuses_where_it_would_be_incomplete() {
    structural("", "B ⊑ A ⊔ ¬A").exits(2).prints("").tells("incomplete").tells("`A ⊔ ¬A`");
    structural("A ⊑ ∀r.A\n", "A ⊑ ∀r.∀r.A").exits(2).tells("`A` depends on itself");
    structural("concept C\nA ⊓ B ⊑ C\n", "A ⊓ B ⊑ C").exits(2).tells("`A ⊓ B ⊑ C` (a.dl:2)");
    structural("a : ⊥\n", "A ⊑ B").exits(2).tells("a : ⊥");
    structural("", "a : A").exits(2).tells("answers only");
}

#[test]
fn auto_compares_structurally_only_where_that_applies() {
    let folder = Folder::with(&[("a.dl", "")]);
    folder.dlsp(&["ask", "a.dl", "A ⊓ B ⊑ A"]).exits(0).shows("yes\n\nNormal forms");
    folder.dlsp(&["ask", "a.dl", "A ⊓ B ⊑ A", "--method", "tableau"]).exits(0).prints("yes\n");
    folder.dlsp(&["ask", "a.dl", "B ⊑ A ⊔ ¬A"]).exits(0).prints("yes\n");
}

#[test]
fn a_trace_numbers_its_steps_premises_and_branches() {
    let report = trace("", &["∃r.A ⊓ (∀r.¬A ⊔ B)", "--format", "json"]).exits(0).json();
    assert_eq!(rules(&report), "assumption and or exists forall clash or exists");
    assert_eq!((&report["steps"][5]["premises"], &report["steps"][6]["previous"]), (&json!([4, 5]), &json!(2)));
    assert_eq!((&report["entailed"], &report["complete"]), (&json!(false), &json!(true)));
    assert_eq!(report["model"]["elements"][0]["concepts"], json!(["B"]));
    trace("", &["∃r.A ⊓ (∀r.¬A ⊔ B)", "--format", "dot"]).exits(0).shows("n0 -> n2").shows("color=red");
}

#[test]
fn a_trace_uses_inclusions_assertions_and_blocking() {
    trace("A ⊑ ∃r.A\n", &["A"]).exits(0).shows("x1 is blocked by x0").shows("r → x0");
    let report = trace("∃r.B ⊑ A\nr(a, b)\nB(b)\n", &["a : A", "--format", "json"]).exits(0).json();
    assert!(
        report["entailed"] == true && rules(&report).starts_with("assumption assertion assertion inclusion"),
        "{report}"
    );
    assert_eq!(report["steps"][3]["axiom"], json!({ "file": "a.dl", "line": 1, "text": "∃r.B ⊑ A" }));
}

#[test]
fn a_long_trace_is_cut_and_an_endless_one_given_up() {
    let doubling: String = (1..=40).map(|n| format!("C{n} ≡ ∃r.A ⊓ ∃r.B ⊓ ∀r.C{}\n", n - 1)).collect();
    trace(&doubling, &["C3", "--limit", "5"]).exits(0).shows("The trace is cut here").shows("this branch has no clash");
    trace(&doubling, &["C40", "--limit", "5"]).exits(0).shows("gave up, unfinished").shows("C40 is satisfiable");
}

#[test]
fn a_trace_refuses_only_when_the_answer_needs_more_than_alc() {
    let text = "A ⊑ B\nC ⊑ ≥2 r\n";
    trace(text, &["A ⊑ B"]).exits(0).shows("Every branch has a clash");
    trace(text, &["C ⊑ B"]).exits(0).shows("does not follow. This leaves out 1 axiom beyond ALC");
    trace(text, &["C ⊑ ∃r.⊤"]).exits(2).tells("`C ⊑ ≥2 r` (a.dl:2)");
}
