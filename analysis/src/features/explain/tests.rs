//! Justifications, roots, laconic forms and proofs.

use std::collections::BTreeSet;

use dlsp_reasoner::{Axiom, Cancellation, Interrupt, Method};

use crate::features::explain::{Completeness, Explanation, Exploration};
use crate::output::ViewKind;
use crate::reasoning::session::Session;
use crate::source::resolve::Query;
use crate::source::settings::Options;

const METHODS: [Method; 2] = [Method::HittingSetTree, Method::Sat];

fn ask(text: &str, claim: &str) -> (Session, Axiom) {
    let mut session = Session::from_text(text, &Options::default());
    let Ok(Query::Axiom(claim)) = session.snapshot.parse_query(claim) else { panic!("{claim} is no axiom") };
    (session, claim)
}

fn explain(text: &str, claim: &str, method: Method, limit: usize) -> (Session, Explanation) {
    let (mut session, claim) = ask(text, claim);
    let explanation = session.explain(&claim, &Exploration { method, limit, is_laconic: true }, |_, _| true);
    (session, explanation.unwrap().unwrap())
}

/// Counted from one.
fn lines(explanation: &Explanation) -> BTreeSet<Vec<usize>> {
    let justifications = explanation.justifications.iter();
    justifications.map(|premises| premises.iter().map(|premise| premise.citation.line + 1).collect()).collect()
}

fn doubling(levels: usize) -> String {
    (1..=levels).map(|level| format!("A{0} ⊑ B ⊓ A{level}\nA{0} ⊑ C ⊓ A{level}\n", level - 1)).collect()
}

#[test]
fn both_methods_give_every_justification() {
    for method in METHODS {
        let (_, found) = explain("A ⊑ B\nB ⊑ C\nA ⊑ C\nA ⊓ B ⊑ ⊥", "A ⊑ C", method, usize::MAX);
        assert_eq!(lines(&found), [vec![1, 2], vec![3], vec![1, 4]].into());
        assert_eq!((found.justifications.len(), found.completeness), (3, Completeness::Complete));

        let (_, found) = explain(&doubling(8), "A0 ⊑ A8", method, usize::MAX);
        assert_eq!((lines(&found).len(), found.justifications.len()), (256, 256));
        assert_eq!(found.completeness, Completeness::Complete);
        assert!(found.frequencies().values().all(|&frequency| frequency == 128));
    }
}

#[test]
fn a_limit_or_a_cancellation_stops_a_search_among_a_trillion() {
    for method in METHODS {
        let (_, found) = explain(&doubling(40), "A0 ⊑ A40", method, 20);
        assert_eq!((lines(&found).len(), found.completeness), (20, Completeness::Limited));

        let ((mut session, claim), cancellation) = (ask(&doubling(40), "A0 ⊑ A40"), Cancellation::default());
        session.budget = session.budget.with_cancellation(cancellation.clone());
        let exploration = Exploration { method, limit: usize::MAX, is_laconic: false };
        let found = session
            .explain(&claim, &exploration, |_, _| {
                cancellation.cancel();
                true
            })
            .unwrap()
            .unwrap();
        assert_eq!(
            (found.justifications.len(), found.completeness),
            (1, Completeness::Interrupted(Interrupt::Cancelled))
        );
    }
}

#[test]
fn every_kind_of_claim_is_justified_in_the_order_of_an_argument() {
    for (text, claim, expected) in [
        ("disjoint C, E\nD ⊑ E\nB ⊑ C\nA ⊑ B ⊓ D\nX ⊑ A", "A ⊑ ⊥", &[4, 3, 2, 1][..]),
        ("B ⊑ ¬C\nb : C\nrange r : B\nr(a, b)\nb : D", "⊤ ⊑ ⊥", &[2, 4, 3, 1]),
        ("A ⊑ B\nA(a)\nB(b)", "a : B", &[2, 1]),
        ("role s ⊑ t\nrole r ⊑ s\nrole r ⊑ u", "r ⊑ t", &[2, 1]),
        ("symmetric r\nr(a, b)", "r(b, a)", &[2, 1]),
        ("range age : xsd:integer[≥ 0]\nA ⊑ ∃age.xsd:integer[< 0]", "A ⊑ ⊥", &[2, 1]),
        ("unique names\nA(a)\nA(b)", "a ≠ b", &[1]),
        ("A ⊑ B", "A ⊓ B ⊑ A", &[]),
    ] {
        assert_eq!(lines(&explain(text, claim, Method::Sat, 1).1), [expected.to_vec()].into(), "{claim}");
    }
}

#[test]
fn an_axiom_outside_owl_dl_explains_nothing() {
    let text = "transitive r\nA ⊑ ≥2 r ⊓ ≤1 r\nA ⊑ B\nB ⊑ ⊥";
    for method in METHODS {
        assert_eq!(lines(&explain(text, "A ⊑ ⊥", method, usize::MAX).1), [vec![3, 4]].into());
    }
}

#[test]
fn roots_are_told_from_what_they_drag_down() {
    for (text, expected) in [
        ("R ⊑ X ⊓ ¬X\nA ⊑ R\nB ⊑ ∃r.A\nS ⊑ ⊥", &[("R", 2), ("S", 0)][..]),
        // Through a domain and a disjunction, which no stated parent shows.
        ("R ⊑ ⊥\ndomain r : R\nA ⊑ ∃r\nB ⊑ A ⊔ R", &[("R", 2)]),
        // The stated parent is the one that is derived.
        ("R ⊑ A\nR ⊑ X ⊓ ¬X\nA ⊑ ∃r\ndomain r : R", &[("R", 1)]),
        ("A ≡ R\nR ⊑ ⊥", &[("R", 1)]),
        // Repairing R would leave S unsatisfiable.
        ("disjoint X, Y\nR ⊑ X ⊓ Y\nS ⊑ R ⊓ X\nS ⊑ Y", &[("R", 0), ("S", 0)]),
    ] {
        let mut session = Session::from_text(text, &Options::default());
        let (defects, interrupt) = session.defects();
        let found = defects.iter().map(|defect| (session.snapshot.display_axiom(&defect.claim), defect.dragged));
        let expected = expected.iter().map(|(name, dragged)| (format!("{name} ⊑ ⊥"), *dragged));
        assert_eq!((found.collect::<BTreeSet<_>>(), interrupt), (expected.collect(), None), "{text}");
    }
}

const HERBIVORE: &str = "\
MadCow ≡ Cow ⊓ Sick ⊓ ∃eats.(Brain ⊓ Meat)
Cow ⊑ Animal ⊓ ∀eats.Plant
disjoint Stone, Meat, Plant
";

#[test]
fn the_laconic_form_keeps_only_what_matters() {
    let (mut session, found) = explain(HERBIVORE, "MadCow ⊑ ⊥", Method::Sat, 1);
    let parts = found.justifications[0].iter().flat_map(|premise| premise.laconic.as_ref().unwrap().parts());
    let parts: Vec<String> = parts.map(|part| session.snapshot.display_axiom(part)).collect();
    assert_eq!(parts, ["MadCow ⊑ Cow ⊓ ∃eats.Meat", "Cow ⊑ ∀eats.Plant", "disjoint Meat, Plant"]);

    let view = session.explanation_view(Query::Axiom(found.claim), ViewKind::Explanation).unwrap();
    let underlined: Vec<&str> = view.underlined.iter().map(|place| &HERBIVORE[place.range.clone()]).collect();
    assert_eq!(underlined, ["MadCow", "Cow", "∃eats.", "Meat", "Cow", "∀eats.Plant", "Meat", "Plant"]);
}

fn proof(text: &str, claim: &str) -> Vec<String> {
    let (session, found) = explain(text, claim, Method::Sat, 1);
    let inferred = session.prove(&found).unwrap().into_iter().filter(|step| !["stated", "part"].contains(&step.rule));
    inferred.map(|step| format!("{}: {}", step.rule, session.snapshot.display_axiom(&step.conclusion))).collect()
}

#[test]
fn a_proof_uses_the_rules_of_saturation_where_they_apply() {
    assert_eq!(
        proof("A ⊑ ∃r.B\nB ⊑ C\nr ⊑ s\nD ≡ ∃s.C", "A ⊑ D"),
        ["role-inclusion: A ⊑ ∃s.B", "existential: A ⊑ ∃s.C", "transitivity: A ⊑ D"]
    );
    assert_eq!(
        proof("r(a, b)\nrange r : B\nb : ¬B", "⊤ ⊑ ⊥"),
        ["range: b : B", "clash: b : ⊥", "contradiction: ⊤ ⊑ ⊥"]
    );
}

#[test]
fn a_proof_uses_small_lemmas_elsewhere() {
    let (session, found) =
        explain("A ⊑ B ⊔ C\nB ⊑ D\nC ⊑ D\nD ⊑ ≥2 r.E\nE ⊑ F\nA ⊑ G\nG ⊑ ≤1 r.F", "A ⊑ ⊥", Method::Sat, 1);
    let steps = session.prove(&found).unwrap();
    assert!(steps.iter().any(|step| step.rule == "lemma"));
    assert!(steps.iter().all(|step| step.premises.len() <= 3), "{steps:?}");
    assert_eq!(steps.iter().filter(|step| step.citation.is_some()).count(), 7);
}
