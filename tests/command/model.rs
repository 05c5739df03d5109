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

const MENU: &str = "\
Vegetarian ≡ Pizza ⊓ ∀hasTopping.¬Meat
disjoint Meat, Mushroom, Cheese
Funghi ⊑ Pizza ⊓ ∃hasTopping.Mushroom ⊓ ∃hasTopping.Cheese
Pizza ⊑ Food ⊓ ∃hasBase.Base
hasTopping ⊑ hasPart
";

#[test]
fn a_counter_model_marks_what_breaks_the_question_and_counts_what_it_hides() {
    let expected = "\
A counter-model of Funghi ⊑ Vegetarian

Element  Concepts       Successors
x0       Funghi, Pizza  hasTopping → x1, hasTopping → x2, hasTopping → x3
x1       Mushroom
x2       Cheese
x3       Meat                                                              ← breaks it

x0 is in Funghi, and not in Vegetarian.

- To be in Vegetarian, x0 would have to be in ∀hasTopping.¬Meat, by its definition (a.dl:1).
  - x0 is linked by hasTopping to x3, which is in Meat. No axiom rules that out.

Not shown: 1 other element. In the whole model these elements have 1 more concept and 4 more successors.
";
    model(MENU, &["Funghi ⊑ Vegetarian"]).shows(expected);
    let whole = model(MENU, &["Funghi ⊑ Vegetarian", "--whole"]).shows("hasBase → x4").shows("Food, Funghi, Pizza");
    assert!(
        !whole.out.contains("Not shown")
            && whole.out.lines().any(|it| it.starts_with("x3") && it.ends_with("breaks it"))
    );
    let report = model(MENU, &["Funghi ⊑ Vegetarian", "--format", "json"]).json();
    assert_eq!((&report["omitted"], &report["elements"][3]["breaks"]), (&json!(0), &json!(true)));
    assert_eq!(report["elements"][0]["concepts"], json!(["Food", "Funghi", "Pizza"]));
    model(MENU, &["Funghi ⊑ Vegetarian", "--format", "dot"]).shows("x3 breaks it\\nMeat\", color=red");
}

#[test]
fn each_kind_of_question_gets_its_reason() {
    for (text, question, reason) in [
        ("A ⊑ ∃r.B\nD ≡ ∃r.C\n", "A ⊑ D", "x0 is linked by r to nothing in C."),
        ("A ⊑ P ⊓ ∃r.B\nD ⊑ P ⊓ ∃r.B\n", "A ⊑ D", "x0 meets all that is stated of D, but that has no definition"),
        ("A ⊑ ∃r.B\nconcept C\n", "A ⊑ ∀r.C", "x1       B                     ← breaks it"),
        ("A ⊑ ∃r.B ⊓ ∃r.C\n", "A ⊑ ≥3 r", "x0 is linked by r to 2 elements, and would need 3."),
        ("A ⊑ ∃r.B\n", "A ⊑ ≤1 r", "x0 is linked by r to 2 elements, and may have 1."),
        ("A ⊑ C\nB ⊑ C\n", "disjoint A, B", "x0 is in B. No axiom rules that out."),
        ("r(a, b)\nr(a, c)\n", "a : ≥2 r", "b = c"),
        ("r(a, b)\nr(b, c)\n", "r(a, c)", "a is not linked by r to c."),
        ("age(a, 12)\nAdult ≡ ∃age.xsd:integer[>= 18]\n", "a : Adult", "a has no value of age in xsd:integer["),
        ("A ⊑ ∃r.B\n", "transitive r", "x0 is not linked by r to x2."),
        ("A ⊑ ∃r.B ⊓ ∃s.B\n", "r ⊑ s", "x0 is not linked by s to x1."),
    ] {
        model(text, &[question]).shows(reason).shows("Checked: every axiom holds");
    }
}

#[test]
fn a_model_merges_no_elements_that_the_axioms_keep_apart_or_leave_alone() {
    // No loop is allowed, so the tableau's folded model fails; the smallest model has lakes that are also space.
    let text = "Lake ⊑ ∃near.Land\nLand ⊑ ∃near.Land ⊓ ∃under.Space\nasymmetric near\nFresh ⊑ Lake\n";
    let report = model(text, &["Lake ⊑ Fresh", "--format", "json"]).json();
    let is_one_thing = |element: &serde_json::Value| element["concepts"].as_array().unwrap().len() == 1;
    assert!(report["finite"] == true && report["elements"].as_array().unwrap().iter().all(is_one_thing), "{report}");
}

/// `script` gives it a terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colour_and_lines_that_fit() {
    let folder =
        Folder::with(&[("a.dl", &format!("{MENU}Odd ⊑ Meat ⊓ Cheese ⊓ ∃hasTopping.Mushroom ⊓ ∃hasBase.Base\n"))]);
    for command in ["model a.dl 'Funghi <= Vegetarian'", "explain a.dl Odd", "repair a.dl", "trace a.dl Odd"] {
        let on_terminal = |variables| {
            let line =
                format!("stty cols 50 rows 20; env -u NO_COLOR TERM=xterm {variables} '$DLSP' {command} 2>/dev/null");
            folder.shell(&format!("script -qec \"{line}\" /dev/null")).exits(0).out
        };
        assert!(on_terminal("").contains("\u{1b}[36m"), "{command}");
        let plain = on_terminal("NO_COLOR=1");
        assert!(!plain.contains("\u{1b}[36m") && plain.lines().all(|line| line.chars().count() <= 50), "{plain}");
        let piped = folder.shell(&format!("dlsp {command}")).exits(0).out;
        assert!(!piped.contains('\u{1b}') && piped.lines().any(|line| line.chars().count() > 50), "{piped}");
    }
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
    model(&chain, &["a0 : B", "--whole", "--limit", "3"]).shows("r → …").shows("Not shown: ");
}

#[test]
fn a_label_stays_inside_its_string_in_dot() {
    let out = model(&format!("concept A @label {HOSTILE_LABEL}\nA ⊑ ∃r.B\n"), &["A", "--format", "dot"])
        .shows("n0 -> n1")
        .out;
    let is_balanced = |line: &str| line.replace("\\\\", "").replace("\\\"", "").matches('"').count().is_multiple_of(2);
    assert!(out.lines().all(is_balanced) && !out.contains('\u{1b}'), "{out}");
}
