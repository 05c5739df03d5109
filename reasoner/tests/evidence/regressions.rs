//! Reduced cases with known answers. Each also goes through every property.
//!
//! A case is written as the harness prints it, with `yes` or `no` in place of each `?`.

use crate::case::Case;
use crate::harness::{Fault, Trial};
use crate::term::Term;
use crate::{exhaustive, incremental, invariance, models, services};

fn check(text: &str) {
    let (mut case, mut expected) = (Case { seed: 0, axioms: Vec::new(), questions: Vec::new() }, Vec::new());
    let mut terms = Term::parse_all(text).into_iter();
    while let Some(term) = terms.next() {
        if matches!(term.head.as_str(), "yes" | "no") {
            expected.push(term.head == "yes");
            case.questions.extend(terms.next());
        } else {
            case.axioms.push(term);
        }
    }
    let problem = case.read().expect("an ill-formed axiom");
    let trial = || Trial::new(Some("regression".into()));
    for ((text, question), expected) in problem.questions.iter().zip(expected) {
        assert_eq!(problem.reasoner().entails(question, &trial().budget).decided(), Ok(expected), "{text}");
    }
    for property in
        [models::property, exhaustive::property, services::property, invariance::property, incremental::property]
    {
        match property(&case, &mut trial()) {
            Ok(()) => {}
            Err(Fault::Wrong(kind, particulars)) => panic!("{kind}: {particulars}"),
            Err(Fault::OutOfTime) => panic!("out of time"),
        }
    }
}

macro_rules! cases {
    ($($name:ident: $text:literal)*) => {
        $(#[test]
        fn $name() {
            check($text);
        })*
    };
}

cases! {
    a_concept_with_only_infinite_models_is_satisfiable: "
        SubClassOf(owl:Thing ObjectSomeValuesFrom(:r owl:Thing))
        InverseFunctionalObjectProperty(:r)
        SubClassOf(:A ObjectAllValuesFrom(ObjectInverseOf(:r) owl:Nothing))
        no SubClassOf(:A owl:Nothing)"

    a_nominal_that_counts_its_neighbours_cuts_an_infinite_chain_short: "
        SubClassOf(owl:Thing ObjectSomeValuesFrom(:r owl:Thing))
        InverseFunctionalObjectProperty(:r)
        SubClassOf(:A ObjectAllValuesFrom(ObjectInverseOf(:r) owl:Nothing))
        SubClassOf(owl:Thing ObjectHasValue(:s :a))
        ClassAssertion(ObjectMaxCardinality(3 ObjectInverseOf(:s) owl:Thing) :a)
        yes SubClassOf(:A owl:Nothing)
        no SubClassOf(owl:Thing owl:Nothing)"

    a_range_does_not_reach_a_filler_that_another_role_shares: "
        SubClassOf(:A ObjectSomeValuesFrom(:r :B))
        SubClassOf(:C ObjectSomeValuesFrom(:s :B))
        ObjectPropertyRange(:r :D)
        yes SubClassOf(:A ObjectSomeValuesFrom(:r :D))
        no SubClassOf(:C ObjectSomeValuesFrom(:s :D))
        no SubClassOf(:B :D)"

    a_clash_in_a_successor_depends_on_the_choice_that_made_it: "
        SubClassOf(:A ObjectUnionOf(ObjectSomeValuesFrom(:r owl:Thing) :B))
        SubClassOf(:A ObjectAllValuesFrom(:r :C))
        SubClassOf(:A ObjectAllValuesFrom(:r ObjectComplementOf(:C)))
        yes SubClassOf(:A :B)
        no SubClassOf(:A owl:Nothing)"
}
