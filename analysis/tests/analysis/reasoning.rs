//! The findings of the reasoner.

use std::time::Duration;

use dlsp_analysis::{Options, Session, State};

use crate::fixture::{Fixture, MAIN, marked, problems};

#[test]
fn a_root_is_marked_where_it_is_defined_and_relates_one_justification() {
    let fixture = Fixture::new("Calf ⊑ MadCow\nCow ⊑ ∀eats.Plant\nCow ⊑ Animal\nMadCow ⊑ Cow ⊓ ∃eats.¬Plant\n");
    let (root, snapshot) = (fixture.diagnostic(MAIN, "unsatisfiable"), fixture.snapshot(MAIN));
    assert_eq!(root.location.range.start, fixture.text(MAIN).rfind("MadCow").unwrap());
    assert!(root.message.ends_with("makes one other concept unsatisfiable"), "{}", root.message);
    let mut related: Vec<_> = root.related.iter().map(|it| marked(&snapshot, &it.location)).collect();
    related.sort();
    assert_eq!(related, ["Cow ⊑ ∀eats.Plant", "MadCow ⊑ Cow ⊓ ∃eats.¬Plant"]);
    assert_eq!(fixture.diagnostic(MAIN, "unsatisfiable-derived").message, "Calf is unsatisfiable because MadCow is");
}

#[test]
fn an_inconsistency_marks_its_axioms_and_nothing_else() {
    let mut fixture = Fixture::new("A ⊑ B\nC ⊑ ⊥\nx : A\nforbid B ⊑ A\nx : ¬B\n");
    assert_eq!(fixture.problems(MAIN), ["inconsistent A ⊑ B", "inconsistent x : A", "inconsistent x : ¬B"]);
    fixture.replace(MAIN, "x : ¬B", "");
    assert_eq!(fixture.problems(MAIN), ["unsatisfiable C"]);
}

#[test]
fn tests_follow_the_axioms() {
    let mut fixture = Fixture::new("expect A ⊑ C\nforbid A ⊑ B\nB ⊑ C\n");
    assert_eq!(fixture.problems(MAIN), ["expect-failed expect A ⊑ C"]);
    fixture.append(MAIN, "A ⊑ B ⊓ D\n");
    assert_eq!(fixture.problems(MAIN), ["forbid-violated forbid A ⊑ B", "forbid-violated A ⊑ B ⊓ D"]);
    fixture.replace(MAIN, "B ⊓ D", "D");
    assert_eq!(fixture.problems(MAIN), ["expect-failed expect A ⊑ C", "expect-failed A ⊑ D"]);
}

#[test]
fn what_is_left_out_is_reported_with_its_cause() {
    let fixture = Fixture::new("transitive partOf\nWheel ⊑ ≤1 partOf\nborn(a, \"a:b\"^^xsd:QName)\n");
    assert_eq!(fixture.problems(MAIN), ["not-owl-dl partOf"]);
    assert_eq!(fixture.diagnostic(MAIN, "unsupported").level, dlsp_analysis::Level::Information);
    assert_eq!(fixture.diagnostic(MAIN, "not-owl-dl").related[0].message, "transitive partOf");
}

#[test]
fn a_broken_statement_leaves_the_others_to_the_reasoner() {
    assert_eq!(Fixture::new("A ⊑ B &\nC ⊑ ¬C\n").problems(MAIN)[1..], ["unsatisfiable C"]);
}

#[test]
fn a_spent_budget_is_never_a_clean_result() {
    let options = Options { timeout: Some(Duration::ZERO), ..Options::default() };
    let mut session = Session::from_text("A ⊑ B ⊔ C\nexpect A ⊑ B\n", &options);
    assert_eq!(session.check(), State::Undecided);
    assert_eq!(problems(&session.snapshot), ["undecided A ⊑ B ⊔ C", "undecided expect A ⊑ B"]);
}

#[test]
fn a_finding_follows_its_text_and_its_label() {
    let mut fixture = Fixture::new("A ⊑ B\nA ⊑ ¬B\n");
    let place = |fixture: &Fixture| fixture.diagnostic(MAIN, "unsatisfiable").location.range.start;
    assert_eq!(place(&fixture), 0);
    fixture.edit(MAIN, 0..0, "C <= D\n");
    assert_eq!(place(&fixture), 7);
    fixture.append(MAIN, "A == E and F\n");
    assert!(place(&fixture) < fixture.text(MAIN).rfind('A').unwrap(), "the new definition has no part in it");
    fixture.append(MAIN, "annotate B @label \"bee\"\n");
    assert!(fixture.diagnostic(MAIN, "unsatisfiable").related.iter().any(|it| it.message == "A ⊑ 'bee'"));
}

#[test]
fn what_rested_on_an_axiom_goes_when_an_edit_puts_that_axiom_outside_owl_dl() {
    for (text, before, after) in [
        (
            "functional r\nx : ≥2 r\n",
            "inconsistent functional r",
            &["inconsistent y : ⊥", "not-owl-dl r", "not-owl-dl r", "not-owl-dl transitive r"][..],
        ),
        (
            "Happy ≡ ∀r.C\nNone ⊑ ≤1 r ⊓ (≥2 r ⊔ ∀r.⊥)\n",
            "unexpected-subsumption None",
            &["not-owl-dl r", "not-owl-dl transitive r"],
        ),
        (
            "A ⊑ ≤1 r ⊓ ∃r.C\nforbid A ⊑ ∀r.C\n",
            "forbid-violated forbid A ⊑ ∀r.C",
            &["not-owl-dl r", "not-owl-dl transitive r"],
        ),
    ] {
        let mut fixture = Fixture::new(text);
        assert_eq!(fixture.problems(MAIN)[0], before);
        fixture.append(MAIN, if before.starts_with("inconsistent") { "transitive r\ny : ⊥" } else { "transitive r" });
        let mut problems = fixture.problems(MAIN);
        problems.sort();
        assert_eq!(problems, after);
    }
}
