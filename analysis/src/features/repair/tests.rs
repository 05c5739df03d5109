//! Finding, ranking and making repairs.

use std::sync::Arc;

use dlsp_reasoner::Axiom;

use crate::features::explain::Completeness;
use crate::features::repair::Repair;
use crate::reasoning::session::Session;
use crate::source::resolve::Query;
use crate::source::settings::Options;

fn load(text: &str, claim: &str) -> (Session, [Axiom; 1]) {
    let mut session = Session::from_text(text, &Options::default());
    let Ok(Query::Axiom(claim)) = session.snapshot.parse_query(claim) else { panic!("{claim} is no axiom") };
    (session, [claim])
}

fn repaired(session: &Session, repair: &Repair) -> String {
    session.snapshot.repaired_texts(repair).unwrap().remove(0).1
}

/// The lines of each repair, counted from one, best first.
fn ranking(text: &str, claim: &str) -> Vec<Vec<usize>> {
    let (mut session, claims) = load(text, claim);
    let found = session.repairs(&claims, usize::MAX);
    assert_eq!(found.completeness, Completeness::Complete);
    found.repairs.iter().map(|repair| repair.changes.iter().map(|change| change.citation.line + 1).collect()).collect()
}

#[test]
fn every_minimal_repair_is_listed_once() {
    assert_eq!(ranking("A ⊑ B\nB ⊑ C\nA ⊑ C\nA ⊓ B ⊑ ⊥", "A ⊑ C").into_iter().min(), Some(vec![1, 3]));
    assert_eq!(ranking("A ⊑ B\nB ⊑ C\nA ⊑ C\nA ⊓ B ⊑ ⊥", "A ⊑ C").len(), 2);
    assert!(ranking("A ⊑ B", "A ⊑ A").is_empty());
}

#[test]
fn repairs_are_ranked_by_expectations_then_fixes_then_losses() {
    let shared = "disjoint X, Y\nA ⊑ X\nA ⊑ Y\nB ⊑ X\nB ⊑ Y\n";
    assert_eq!(ranking(shared, "A ⊑ ⊥")[0], [1]);
    assert_eq!(ranking(&format!("{shared}expect disjoint X, Y\nexpect A ⊑ Y"), "A ⊑ ⊥")[0], [2]);
    assert_eq!(ranking("A ⊑ B\nB ⊑ C\nD ⊑ B\nE ⊑ B", "A ⊑ C"), [[1], [2]]);
    assert_eq!(ranking("A ⊑ B\nB ⊑ C\nD ⊑ A\nB ⊑ E\nB ⊑ F", "A ⊑ C"), [[2], [1]]);
}

#[test]
fn a_removal_that_admits_a_worse_axiom_is_no_repair() {
    let text = "transitive r\nr(a, b)\nr(b, c)\n¬r(a, c)\nd : ≥2 r ⊓ ≤1 r";
    assert!(!ranking(text, "⊤ ⊑ ⊥").contains(&vec![1]));
    assert_eq!(ranking(text, "⊤ ⊑ ⊥").len(), 3);
}

#[test]
fn a_gentle_repair_is_a_small_edit_that_keeps_comments() {
    for (before, after) in [
        ("A ⊑ X ⊓ ¬Bad ⊓ Y # kept", "A ⊑ X ⊓ Y # kept"),
        ("A <= not Bad and X and Y", "A <= X and Y"),
        ("A ⊑ ∃r.(X ⊓ ⊥)", "A ⊑ ∃r.X"),
        ("A ⊑ X # one\r\n  ⊓ ¬Bad # two", "A ⊑ X # one\r\n     # two"),
        ("A ⊑ ¬Bad # one\n⊓ X", "A ⊑  # one\n  X"),
        ("disjoint X, A, Bad", "disjoint X, Bad"),
        ("¬Bad == A", "¬Bad <= A"),
        ("A ≡ ¬Bad", "¬Bad ⊑ A"),
        ("equivalent ¬Bad, A", "¬Bad ⊑ A"),
    ] {
        let rest = "\nA ⊑ B\nB ⊑ Bad\n";
        let (mut session, claims) = load(&format!("{before}{rest}"), "A ⊑ ⊥");
        let found = session.repairs_in_all_forms(&claims, usize::MAX, None, None).repairs;
        assert!(found[0].is_gentle(), "{before}");
        let texts: Vec<String> = found.iter().map(|repair| repaired(&session, repair)).collect();
        assert!(texts.contains(&format!("{after}{rest}")), "{texts:?}");
        for (repair, text) in found.iter().zip(&texts).filter(|(repair, _)| repair.is_gentle()) {
            let edited = Session::from_text(text, &Options::default());
            let shown = |session: &Session, axiom: &Arc<Axiom>| session.snapshot.display_axiom(axiom);
            let verified = shown(&session, &repair.changes[0].weakening.as_ref().unwrap().1);
            assert!(edited.reasoner.ontology().iter().any(|(_, axiom)| shown(&edited, axiom) == verified), "{text}");
        }
    }
}

#[test]
fn the_top_repair_applied_again_and_again_ends_in_coherence() {
    let mut text =
        "disjoint X, Y, Z\nA ⊑ X ⊓ Y\nB ⊑ A\nC ≡ ∃r.B ⊓ ∀r.Z\nD ⊑ Y ⊓ ¬Y\nd : D\nE ⊑ ≥2 r\nfunctional r\n".to_owned();
    for _ in 0..8 {
        let mut session = Session::from_text(&text, &Options::default());
        let claims: Vec<Axiom> = session.defects().0.into_iter().map(|defect| defect.claim).collect();
        if claims.is_empty() {
            return;
        }
        let best = session.repairs(&claims, 40).repairs.remove(0);
        text = repaired(&session, &best);
    }
    panic!("still incoherent:\n{text}");
}

#[test]
fn losses_are_counted_through_chains_equivalents_and_several_parents() {
    let (mut session, claims) = load("A ⊑ B\nB ≡ E\nB ⊑ C\nC ⊑ D\nF ⊑ A ⊓ G\nH ⊑ F", "A ⊑ C");
    let found = session.repairs(&claims, usize::MAX).repairs;
    let losses: Vec<_> = found.iter().map(|it| (it.changes[0].citation.line + 1, it.effect.lost)).collect();
    // Five concepts lose C and D, or three lose B, E, C and D. The claim is not counted.
    assert_eq!(losses, [(3, 9), (1, 11)]);
}
