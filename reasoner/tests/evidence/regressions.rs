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
    a_predecessor_takes_on_every_filler_of_a_limit_though_one_implies_the_other: "
        SubClassOf(:E ObjectUnionOf(:C :B))
        ObjectPropertyDomain(:r :A)
        SubClassOf(:D :C)
        SubClassOf(:C ObjectSomeValuesFrom(:r :D))
        SubClassOf(:F :C)
        SubClassOf(:F ObjectMaxCardinality(1 :r owl:Thing))
        SubClassOf(:C ObjectSomeValuesFrom(:r :E))
        SubClassOf(:B :F)
        SubClassOf(:A ObjectSomeValuesFrom(ObjectInverseOf(:r) :B))
        yes SubClassOf(:A ObjectIntersectionOf(:D :E))
        no SubClassOf(:A :B)"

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

    // The next five are reduced from disagreements with HermiT 1.4.3.
    a_neighbour_of_a_nominal_need_not_be_that_nominal: "
        EquivalentClasses(:B ObjectUnionOf(ObjectAllValuesFrom(:s ObjectComplementOf(:B)) ObjectOneOf(:a)))
        SymmetricObjectProperty(:s)
        ObjectPropertyAssertion(:s :a :b)
        no ClassAssertion(:B :b)"

    a_range_with_one_value_makes_an_attribute_functional: "
        DataPropertyRange(:q DatatypeRestriction(xsd:integer xsd:minInclusive \"2\"^^xsd:integer xsd:maxInclusive \"2\"^^xsd:integer))
        yes FunctionalDataProperty(:q)"

    a_union_with_an_empty_range_is_not_everything: "
        DataPropertyRange(:p xsd:boolean)
        no DataPropertyRange(:p DataUnionOf(
            DatatypeRestriction(xsd:nonNegativeInteger xsd:maxExclusive \"0\"^^xsd:integer)
            DatatypeRestriction(xsd:string xsd:maxLength \"0\"^^xsd:integer)))"

    a_chain_follows_because_a_range_is_a_nominal: "
        SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:r) :t) :t)
        SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:r) :r ObjectInverseOf(:r)) ObjectInverseOf(:t))
        ObjectPropertyRange(:t ObjectOneOf(:c))
        yes SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:r) :r) ObjectInverseOf(:t))"

    a_concept_listed_twice_as_disjoint_is_empty: "
        DisjointClasses(:A :B :B)
        yes SubClassOf(:B owl:Nothing)
        no SubClassOf(:A owl:Nothing)"
}

#[test]
fn a_parent_that_stands_for_two_elements_is_one_neighbour_to_its_child() {
    let axioms = Term::parse_all(
        "SubClassOf(:A ObjectHasValue(:r :a))
        ClassAssertion(ObjectMaxCardinality(2 ObjectInverseOf(:r) owl:Thing) :a)
        ObjectPropertyDomain(:t owl:Thing)
        EquivalentClasses(:A ObjectMaxCardinality(1 :r :A)
            ObjectSomeValuesFrom(ObjectInverseOf(:r) ObjectComplementOf(:C)))",
    );
    let questions = Term::parse_all("SubClassOf(:C owl:Nothing) SubObjectPropertyOf(:t :r)");
    let problem = Case { seed: 0, axioms, questions }.read().unwrap();
    let (mut reasoner, budget) = (problem.reasoner(), dlsp_reasoner::Budget::default());
    assert_eq!(reasoner.realise(&budget).interrupt, None);
    reasoner.classify_roles(&budget).unwrap();
    reasoner.add(problem.questions[0].1.clone());
    reasoner.classify_roles(&budget).unwrap();
    assert_eq!(reasoner.entails(&problem.questions[1].1, &budget).decided(), Ok(true));
}
