//! Parts and wholes, where a part has another label under every set of wholes above it.

use std::fmt::Write;
use std::time::Duration;

use dlsp_reasoner::{Answer, Budget, Interrupt, Reasoner};

use crate::case::{Case, Problem};
use crate::term::Term;

const LAYERS: usize = 24;

/// Two organs in each layer, each with both of the next layer as parts. `:C` are walls, and the last layer has one.
fn layers(more: &str, edits: &str) -> Problem {
    let mut text = format!("TransitiveObjectProperty(:t) InverseObjectProperties(:t :u) {more} ");
    for (layer, side) in (0..LAYERS).flat_map(|layer| [(layer, 'L'), (layer, 'R')]) {
        let parts = format!("ObjectSomeValuesFrom(:u :L{0}) ObjectSomeValuesFrom(:u :R{0})", layer + 1);
        write!(text, "SubClassOf(:{side}{layer} ObjectIntersectionOf(:O {parts}))").unwrap();
        write!(
            text,
            "EquivalentClasses(:C{side}{layer} ObjectIntersectionOf(:C ObjectSomeValuesFrom(:t :{side}{layer})))"
        )
        .unwrap();
    }
    write!(text, "SubClassOf(:L{LAYERS} ObjectSomeValuesFrom(:u :C))").unwrap();
    Case { seed: 0, axioms: Term::parse_all(&text), questions: Term::parse_all(edits) }.read().unwrap()
}

fn little_memory() -> Budget {
    Budget::default().with_memory(64 << 20)
}

#[test]
fn what_a_whole_pushes_to_its_parts_comes_back_to_it() {
    let mut problem = layers(
        "EquivalentClasses(:H ObjectSomeValuesFrom(:u :CL3)) SubClassOf(:O ObjectUnionOf(:A :B))",
        "DisjointClasses(:CL7 :CR20)",
    );
    let [l3, r3, r2, l7, l8, h] = [":L3", ":R3", ":R2", ":L7", ":L8", ":H"].map(|name| problem.reader.intern(name));
    let mut reasoner = problem.reasoner();
    let taxonomy = |reasoner: &mut Reasoner| {
        let classification = reasoner.classify(&little_memory());
        assert_eq!(classification.interrupt, None);
        classification.taxonomy
    };
    let before = taxonomy(&mut reasoner);
    assert_eq!([l3, r2, r3].map(|name| before.is_subsumed(name, h)), [true, true, false]);
    let disjointness = reasoner.add(problem.questions[0].1.clone());
    let after = taxonomy(&mut reasoner);
    assert_eq!([r3, l7, l8].map(|name| after.is_unsatisfiable(name)), [true, true, false]);
    reasoner.remove(disjointness);
    assert_eq!(taxonomy(&mut reasoner).unsatisfiable(), []);
}

#[test]
fn questions_need_no_classification_first() {
    let problem =
        layers("", "SubClassOf(:L0 ObjectSomeValuesFrom(:u :CR9)) SubClassOf(:L10 ObjectSomeValuesFrom(:u :CR9))");
    for ((_, question), expected) in problem.questions.iter().zip([Answer::Yes, Answer::No]) {
        assert_eq!(problem.reasoner().entails(question, &little_memory()), expected);
    }
}

#[test]
fn stated_parents_and_types_outlast_any_budget() {
    let mut problem = layers("SubClassOf(:O :B) ClassAssertion(:L5 :a)", "");
    let [l5, b, a] = [":L5", ":B", ":a"].map(|name| problem.reader.intern(name));
    let (mut reasoner, budget) = (problem.reasoner(), Budget::default().with_timeout(Duration::ZERO));
    let classification = reasoner.classify(&budget);
    assert_eq!(classification.interrupt, Some(Interrupt::Time));
    assert!(classification.taxonomy.is_subsumed(l5, b) && classification.undecided.contains(&l5));
    let realisation = reasoner.realise(&budget);
    assert_eq!((realisation.types(a), &realisation.undecided[..]), (&[l5][..], &[a][..]));
}

#[test]
fn what_el_implies_is_kept_when_the_assertions_are_too_hard() {
    let mut problem = layers(
        "SubClassOf(:E ObjectIntersectionOf(:C ObjectSomeValuesFrom(:t :F))) SubClassOf(:F ObjectSomeValuesFrom(:t :L2))
        ClassAssertion(ObjectIntersectionOf(:C ObjectSomeValuesFrom(:t :F)) :a)
        ClassAssertion(ObjectMinCardinality(100000000 :r owl:Thing) :b)
        ClassAssertion(ObjectMinCardinality(100000000 :r :A) :b)
        ClassAssertion(ObjectMaxCardinality(100000000 :r owl:Thing) :b)",
        "",
    );
    let [e, wall, a] = [":E", ":CL2", ":a"].map(|name| problem.reader.intern(name));
    let (mut reasoner, budget) = (problem.reasoner(), Budget::default().with_memory(1 << 20));
    let classification = reasoner.classify(&budget);
    assert_eq!(classification.consistent, Answer::Unknown(Interrupt::Memory));
    assert!(classification.taxonomy.is_subsumed(e, wall));
    assert_eq!(reasoner.realise(&budget).types(a), [wall]);
}
