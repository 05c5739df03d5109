//! `possible-typo`.

use crate::fixture::{Fixture, MAIN, problems, resolve};

fn is_flagged(known: &str, once: &str) -> bool {
    problems(&resolve(&format!("concept {known}\n{once} ⊑ ⊤"))) == [format!("possible-typo {once}")]
}

#[test]
fn one_slip_is_a_typo() {
    for slip in ["GandParent", "GrandParrent", "GrandParnet", "GrandPsrent", "Grandparent", "randParent", "GranPdarent"]
    {
        assert!(is_flagged("GrandParent", slip), "{slip}");
    }
    assert!(is_flagged("Größe", "Gröse"));
}

#[test]
fn a_series_or_another_word_is_none() {
    let pairs = [("C1", "C2"), ("Level10", "Level11"), ("TypeA", "TypeB"), ("PhaseI", "PhaseII"), ("Mouse", "House")];
    for (known, once) in pairs.into_iter().chain([("Cat", "Car"), ("Male", "Female"), ("哺乳动物类", "哺乳植物类")])
    {
        assert!(!is_flagged(known, once), "{once}");
    }
}

#[test]
fn a_name_that_is_declared_or_repeated_or_of_another_kind_is_none() {
    for text in ["concept Parent, Parant", "concept Parent\nParant ⊑ A\nB ⊑ Parant", "concept Parent\nparent(a, b)"]
    {
        assert_eq!(problems(&resolve(text)), [""; 0], "{text}");
    }
}

#[test]
fn of_two_names_written_once_the_later_is_the_typo() {
    assert_eq!(problems(&resolve("GrandParent ⊑ A\nGandParent ⊑ B")), ["possible-typo GandParent"]);
}

#[test]
fn either_fix_ends_the_warning() {
    for title in ["Change to `hasChild`", "Keep it, and declare `role hasChlid`"] {
        let mut fixture = Fixture::new("hasChild(a, b)\nhasChild(b, c)\nhasChlid(c, d)");
        fixture.apply(&fixture.action("hasChlid", title));
        assert_eq!(fixture.problems(MAIN), [""; 0]);
    }
}
