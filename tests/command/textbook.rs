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
fn a_trace_refuses_only_when_the_answer_needs_a_key_or_a_rule() {
    let text = "A ⊑ B\nrule A(?x), r(?x, ?y) → C(?y)\na : A\nr(a, b)\n";
    trace(text, &["a : B"]).exits(0).shows("Every branch has a clash");
    trace(text, &["b : B"]).exits(0).shows("does not follow. This leaves out 1 axiom beyond its rules");
    trace(text, &["b : C"]).exits(2).tells("(a.dl:2)");
}

#[test]
fn an_entailment_is_traced_from_its_justification() {
    let choices: String = (0..30).map(|n| format!("Ice ⊑ P{n} ⊔ Q{n}\n")).collect();
    let text = format!("{choices}Ice ⊑ ∃top.Fruit\ndomain top : Pizza\ndisjoint Pizza, Ice\n");
    let report = trace(&text, &["Ice", "--format", "json"]).exits(0).json();
    assert_eq!(rules(&report), "assumption unfolding exists domain unfolding clash");
    assert_eq!((report["justification"].as_array().unwrap().len(), &report["complete"]), (3, &json!(true)));
}

#[test]
fn a_trace_has_rules_for_roles_individuals_and_data() {
    for (text, question, rule) in [
        ("r ⊑ s\nA ⊑ ∃r.B\n", "A ⊑ ∃s.B", "role"),
        ("A ⊑ ∃r.B\nB ⊑ ∀s.C\nr ≡ s⁻\n", "A ⊑ C", "role"),
        ("transitive r\nA ⊑ ∃r.B\nB ⊑ ∃r.C\n", "A ⊑ ∃r.C", "role"),
        ("r ∘ s ⊑ t\nr(a, b)\ns(b, c)\n", "t(a, c)", "role"),
        ("role r\nr ⊑ s\ns ⊑ t\n", "r ⊑ t", "role"),
        ("range r : B\n", "∃r.A ⊑ ∃r.B", "range"),
        ("functional r\nr(a, b)\nr(a, c)\nb : B\n", "c : B", "merge"),
        ("A ⊑ ∃r.{a}\na : B\n", "A ⊑ ∃r.B", "nominal"),
        ("age(a, 20)\nAdult ≡ ∃age.xsd:integer[>= 18]\n", "a : Adult", "clash"),
    ] {
        let report = trace(text, &[question, "--format", "json"]).exits(0).json();
        assert!(report["entailed"] == true && report["complete"] == true && rules(&report).contains(rule), "{report}");
    }
    trace("transitive r\nA ⊑ ∃r.A\n", &["A ⊓ ∀r.B"])
        .exits(0)
        .shows("∀₊ rule")
        .shows("is blocked by")
        .shows("is satisfiable");
}

#[test]
fn an_exercise_in_counting_needs_no_file() {
    let exercise = |arguments: &[&str]| Folder::new().dlsp(&[&["trace", "--format", "json"], arguments].concat());
    let report = exercise(&["≥3 r.A ⊓ ≤2 r"]).exits(0).json();
    assert_eq!((rules(&report).as_str(), report.get("caveats")), ("assumption and at-least clash", None));
    let report = exercise(&["∃r.A ⊓ ∃r.B ⊓ ≤1 r"]).exits(0).json();
    assert_eq!(rules(&report), "assumption and exists exists at-most merge");
    assert_eq!(report["model"]["elements"][1]["concepts"], json!(["A", "B"]));
    let report = exercise(&["≥3 r ⊓ ≤1 r.A ⊓ ≤1 r.¬A"]).exits(0).json();
    assert!(report["entailed"] == true && rules(&report).contains("choose"), "{report}");
    assert_eq!(exercise(&["A ⊑ C", "--given", "A ⊑ B", "--given", "B ⊑ C"]).exits(0).json()["entailed"], true);
    exercise(&["A ⊑ C", "--given", "A ⊑ (B"]).exits(2);
    exercise(&["family.dl"]).exits(2).tells("put a question after it");
}
