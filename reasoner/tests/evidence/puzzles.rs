//! Schedules and colourings: guests that must each take one of a few places, written in the ways that people write them.

use std::fmt::Write;

use dlsp_reasoner::{Answer, Budget};

use crate::case::Case;
use crate::random::Random;
use crate::term::Term;

const ENCODINGS: usize = 8;

fn list(count: usize, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(" ")
}

/// The axioms, and how many guests there is room for. `:E` are the guests and `:F` the places.
fn seating(encoding: usize, guests: usize, places: usize) -> (String, usize) {
    let (all_places, all_guests) = (list(places, |at| format!(":a{at}")), list(guests, |at| format!(":g{at}")));
    let mut text = list(guests, |at| format!("ClassAssertion(:E :g{at})"));
    write!(text, " DifferentIndividuals({all_guests}) EquivalentClasses(:F ObjectOneOf({all_places})) ").unwrap();
    let colours = list(places, |at| format!(":A{at}"));
    let rivals = list(guests, |at| list(at, |other| format!("ObjectPropertyAssertion(:r :g{at} :g{other})")));
    let sits = "SubClassOf(:E ObjectSomeValuesFrom(:s :F))";
    text += &match encoding {
        0 => format!("{sits} InverseFunctionalObjectProperty(:s)"),
        1 => format!("{sits} SubClassOf(:F ObjectMaxCardinality(2 ObjectInverseOf(:s) :E))"),
        2 => format!(
            "SubClassOf(:E ObjectUnionOf({})) InverseFunctionalObjectProperty(:s)",
            list(places, |at| format!("ObjectHasValue(:s :a{at})"))
        ),
        3 => "SubClassOf(:E :F)".into(),
        4 => format!(
            "DisjointUnion(:E {colours}) {rivals} SymmetricObjectProperty(:r) {}",
            list(places, |at| format!("SubClassOf(:A{at} ObjectAllValuesFrom(:r ObjectComplementOf(:A{at})))"))
        ),
        5 => format!(
            "SubClassOf(:E ObjectUnionOf({colours})) {rivals} {}",
            list(places, |at| format!("DisjointClasses(:A{at} ObjectSomeValuesFrom(:r :A{at}))"))
        ),
        6 => format!(
            "SubClassOf(:E ObjectUnionOf({colours})) {} {}",
            list(guests, |at| format!("ObjectPropertyAssertion(:r :h :g{at})")),
            list(places, |at| format!("ClassAssertion(ObjectMaxCardinality(2 :r :A{at}) :h)"))
        ),
        _ => format!("ClassAssertion(ObjectMinCardinality({guests} :s :F) :h)"),
    };
    (text, if matches!(encoding, 1 | 6) { 2 * places } else { places })
}

/// A seating that is about full, with a few of its axioms left out or made conditional, and some wishes.
pub(crate) fn axioms(random: &mut Random, size: usize) -> Vec<Term> {
    let (encoding, places) = (random.below(ENCODINGS), random.between(2, 2 + size));
    let guests = (seating(encoding, 2, places).1.min(4 + size) + random.below(3)).saturating_sub(1).max(2);
    let mut axioms = Term::parse_all(&seating(encoding, guests, places).0);
    axioms.retain(|_| random.below(16) > 0);
    for axiom in &mut axioms {
        if let Some(rest) = axiom.to_string().strip_prefix("ClassAssertion(:E ").filter(|_| random.below(4) == 0) {
            *axiom = Term::parse_all(&format!("ClassAssertion(ObjectUnionOf(:E :B) {rest}")).remove(0);
        }
    }
    for _ in 0..random.below(5) {
        let (guest, other, place) = (random.below(guests), random.below(guests), random.below(places));
        let choice = match encoding {
            3 => format!("ObjectOneOf(:a{place})"),
            4..=6 => format!(":A{place}"),
            _ => format!("ObjectHasValue(:s :a{place})"),
        };
        axioms.extend(Term::parse_all(&match random.below(5) {
            0 => format!("ClassAssertion({choice} :g{guest})"),
            1 => format!("ClassAssertion(ObjectComplementOf({choice}) :g{guest})"),
            2 => format!("ClassAssertion(ObjectUnionOf(:C ObjectComplementOf({choice})) :g{guest})"),
            3 => format!("EquivalentClasses(:D {choice})"),
            _ => format!(
                "ObjectPropertyAssertion(:t :g{guest} :g{other}) SubClassOf({choice} ObjectAllValuesFrom(:t :C))"
            ),
        }));
    }
    axioms
}

#[test]
fn one_guest_too_many_is_found_by_counting() {
    for (encoding, surplus) in (0..ENCODINGS).flat_map(|encoding| [(encoding, 0), (encoding, 1)]) {
        let (_, room) = seating(encoding, 2, 13);
        let axioms = Term::parse_all(&seating(encoding, room + surplus, 13).0);
        let problem = Case { seed: 0, axioms, questions: Vec::new() }.read().unwrap();
        let budget = Budget::default().with_timeout(std::time::Duration::from_secs(60));
        let expected = if surplus == 0 { Answer::Yes } else { Answer::No };
        assert_eq!(problem.reasoner().is_consistent(&budget), expected, "encoding {encoding}");
    }
}
