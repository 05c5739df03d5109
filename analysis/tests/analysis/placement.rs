//! A finding is shown on the statement that was edited, and never outside its justification.

use dlsp_analysis::{Code, Diagnostic, Snapshot};

use crate::fixture::{Fixture, MAIN};

const MENU: &str = "\
Margherita ⊑ Pizza
Margherita ⊑ ∀topping.Cheese
disjoint Cheese, Ham
Marinara ⊑ Pizza
";

fn line_of(snapshot: &Snapshot, diagnostic: &Diagnostic) -> String {
    let text = snapshot.text(&diagnostic.location.file).unwrap();
    text.line(text.byte_to_line(diagnostic.location.range.start)).to_string().trim_end().to_owned()
}

fn lines_with(snapshot: &Snapshot, code: Code) -> Vec<String> {
    snapshot.diagnostics().iter().filter(|it| it.code == code).map(|it| line_of(snapshot, it)).collect()
}

#[test]
fn whichever_cause_is_typed_last_gets_the_finding_and_keeps_it_after_saving() {
    let cases: [(Code, &[&str]); 4] = [
        (Code::Unsatisfiable, &["A ⊑ ∀r.Cheese", "disjoint Cheese, Ham", "A ⊑ ∃s.Ham", "s ⊑ r"]),
        (Code::UnexpectedSubsumption, &["Cat ⊑ Animal ⊓ ∃eats.Fish", "Pet ≡ Animal ⊓ ∃eats.⊤", "Pet ⊑ Cat"]),
        (Code::UnexpectedSubsumption, &["Happy ≡ ∀child.Rich", "Childless ≡ ¬∃child.⊤"]),
        (Code::UnexpectedSubsumption, &["domain topping : Pizza", "Sundae ⊑ ∃topping.Fruit"]),
    ];
    for (code, causes) in cases {
        for (typed, at_the_top) in causes.iter().flat_map(|typed| [(typed, false), (typed, true)]) {
            let others: String = causes.iter().filter(|it| *it != typed).map(|it| format!("{it}\n")).collect();
            let mut fixture = Fixture::new(&others);
            fixture.settled(MAIN);
            let at = if at_the_top { 0 } else { others.len() };
            fixture.edit(MAIN, at..at, &format!("{typed}\n"));
            assert_eq!(lines_with(&fixture.settled(MAIN), code), [*typed]);
            fixture.workspace.save(&fixture.file(MAIN));
            assert_eq!(lines_with(&fixture.settled(MAIN), code), [*typed]);
        }
    }
}

#[test]
fn without_edits_a_finding_is_on_a_cause_and_not_on_a_definition_that_has_no_part_in_it() {
    let fixture = Fixture::new(&format!("{MENU}Margherita ⊑ ∃topping.Ham\nMarinara ⊑ Margherita\n"));
    let mut session = fixture.load(MAIN);
    session.check();
    assert_eq!(lines_with(&session.snapshot, Code::Unsatisfiable), ["Margherita ⊑ ∃topping.Ham"]);
    assert_eq!(lines_with(&session.snapshot, Code::UnsatisfiableDerived), ["Marinara ⊑ Margherita"]);
}

#[test]
fn what_belongs_on_another_line_is_repeated_on_the_edit_that_caused_it() {
    for (code, text, old, new) in [
        (Code::ForbidViolated, "forbid A ⊑ C\nA ⊑ B\nB ⊑ D\n", "B ⊑ D", "B ⊑ C"),
        (Code::ExpectFailed, "expect A ⊑ C\nA ⊑ B\nB ⊑ C\nC ⊑ D\n", "B ⊑ C", "B ⊑ D"),
        (Code::NotOwlDl, "A ⊑ ≤1 r\nsymmetric r\n", "symmetric r", "transitive r"),
        (Code::KindConflict, "age(a, b)\nrole other\n", "role other", "attribute age"),
    ] {
        let mut fixture = Fixture::new(text);
        fixture.settled(MAIN);
        fixture.replace(MAIN, old, new);
        assert_eq!(lines_with(&fixture.settled(MAIN), code), [text.lines().next().unwrap(), new]);
    }
}

#[test]
fn each_statement_of_the_justification_offers_the_repairs_and_the_explanation() {
    let mut fixture = Fixture::new(MENU);
    fixture.append(MAIN, "Margherita ⊑ ∃topping.Ham\n");
    let (snapshot, text) = (fixture.settled(MAIN), fixture.text(MAIN));
    for (number, line) in text.lines().enumerate() {
        let end = text.find(line).unwrap() + line.len();
        let is_cause = [1, 2, 4].contains(&number);
        let explains = snapshot.view_offers(end..end).iter().any(|it| it.title == "Explain why Margherita ⊑ ⊥");
        assert_eq!((snapshot.is_repairable(&(end..end)), explains), (is_cause, is_cause), "{line}");
    }
}

#[test]
fn an_allow_comment_counts_on_the_definition_and_on_any_cause() {
    let text = format!("{MENU}Margherita ⊑ ∃topping.Ham\n");
    for (number, line) in text.lines().enumerate() {
        let fixture = Fixture::new(&text.replace(line, &format!("{line} # dlsp: allow unsatisfiable")));
        assert_eq!(fixture.problems(MAIN).is_empty(), number != 3, "{line}");
    }
}

#[test]
fn an_axiom_stated_from_both_sides_is_repaired_as_one() {
    let fixture = Fixture::new("disjoint Goat, Sheep\ndisjoint Sheep, Goat\nGeep ⊑ Goat ⊓ Sheep\n");
    let mut session = fixture.load(MAIN);
    let claims: Vec<_> = session.defects().0.into_iter().map(|defect| defect.claim).collect();
    let repairs = session.repairs(&claims, 10).repairs;
    assert_eq!(repairs.iter().map(|repair| repair.changes.len()).collect::<Vec<_>>(), [1, 1]);
    let both = repairs.iter().find(|repair| repair.changes[0].repeats().len() == 1).unwrap();
    let texts = session.snapshot.repaired_texts(both).unwrap();
    assert_eq!(texts[0].1, "# disjoint Goat, Sheep\n# disjoint Sheep, Goat\nGeep ⊑ Goat ⊓ Sheep\n");
}
