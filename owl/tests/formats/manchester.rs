//! The Manchester syntax as people and Protégé write it.

use dlsp_owl::Format;

use crate::{EVERYTHING, error, read};

#[test]
fn operators_bind_as_in_the_specification() {
    read(
        "Prefix: : <urn:x:>
         ObjectProperty: r  DataProperty: d
         Class: A
           SubClassOf: r some B and not C or inverse r only Thing, B that r min 2 and r some Self,
             d some xsd:double[>= 1,<2.5e0], d value 1.5f  # a comment
         Class: r some A
           SubClassOf: {a,b}",
    )
    .has(&[
        "SubClassOf(:A ObjectUnionOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:r :B) ObjectComplementOf(:C)) \
         ObjectAllValuesFrom(ObjectInverseOf(:r) owl:Thing)))",
        "SubClassOf(:A ObjectIntersectionOf(:B ObjectMinCardinality(2 :r) ObjectHasSelf(:r)))",
        "SubClassOf(:A DataSomeValuesFrom(:d DatatypeRestriction(xsd:double \
         xsd:minInclusive \"1\"^^xsd:double xsd:maxExclusive \"2.5e0\"^^xsd:double)))",
        "SubClassOf(:A DataHasValue(:d \"1.5\"^^xsd:float))",
        "SubClassOf(ObjectSomeValuesFrom(:r :A) ObjectOneOf(:a :b))",
    ])
    .reports(&[]);
}

#[test]
fn a_mistake_costs_one_section_and_never_yields_half_an_axiom() {
    let read = read(
        "Prefix: : <urn:x:>
         Class: A
           EquivalentTo: B adn C
           SubClassOf: D
         DisjointClasses: A, B adn C
         Class: E SubClassOf: A",
    );
    assert_eq!(read.located(), [(4, "SubClassOf(:A :D)".to_owned()), (6, "SubClassOf(:E :A)".to_owned())]);
    read.reports(&[
        "3: left out: the rest of a section: expected a comma or a heading, found `adn` (and 1 more like it)",
    ]);
    assert_eq!(error("Class: A\n Annotations: rdfs:label \"open"), "2: this string has no closing quote");
}

#[test]
fn the_output_avoids_what_the_owl_api_misreads() {
    let text = read(EVERYTHING).written(Format::Manchester);
    assert!(text.rfind("\nDifferentIndividuals:").unwrap() < text.find("\nIndividual:").unwrap());
    assert!(text.contains("rdfs:seeAlso <http://example.org/zoo#Bird>"));
}

#[test]
fn a_fact_needs_no_declaration() {
    read("Prefix: : <urn:x:> Individual: a Facts: r b, d 1")
        .has(&["ObjectPropertyAssertion(:r :a :b)", "DataPropertyAssertion(:d :a \"1\"^^xsd:integer)"])
        .reports(&[]);
}

#[test]
fn the_sections_of_a_misspelt_frame_do_not_go_to_the_one_before() {
    for misspelt in ["class C", "Clas: C", "Class:C", "Class C"] {
        let read = read(&format!(
            "Prefix: : <urn:x:>
             Class: A SubClassOf: B, B adn B
             {misspelt}
               SubClassOf: D
             Class: E SubClassOf: A"
        ));
        read.has(&["SubClassOf(:A :B)", "SubClassOf(:E :A)"]);
        let last = read.problems.last().unwrap().to_string();
        assert_eq!(last, "left out: the rest of a section: `SubClassOf:` stands in no frame");
    }
}

#[test]
fn a_prefix_alone_is_a_name() {
    read("Prefix: p: <urn:x:p> AnnotationProperty: p: Class: <urn:x:A> Annotations: p: 7, p: p:")
        .has(&["AnnotationAssertion(:p :A \"7\"^^xsd:integer)", "AnnotationAssertion(:p :A :p)"])
        .reports(&[]);
}

#[test]
fn a_keyword_may_be_in_any_case_and_onlysome_is_spelled_out() {
    read("Prefix: : <urn:x:> objectproperty: r class: A SUBCLASSOF: r SOME B AND C, r onlysome [B, C]").has(&[
        "SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :B) :C))",
        "SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :B) ObjectSomeValuesFrom(:r :C) \
         ObjectAllValuesFrom(:r ObjectUnionOf(:B :C))))",
    ]);
}

#[test]
fn a_top_property_gets_the_frame_that_other_tools_need() {
    let text = read("Ontology(SubDataPropertyOf(<urn:x:d> owl:topDataProperty))").written(dlsp_owl::Format::Manchester);
    assert!(text.contains("\nDataProperty: owl:topDataProperty\n"), "{text}");
}

#[test]
fn an_undeclared_predicate_over_data_is_a_built_in() {
    read("Prefix: : <urn:x:> DataProperty: d Rule: A(?x), e(?x, 1), d(?x, ?v), odd(?v), twice(?w, ?v) -> d(?x, ?w)")
        .has(&["DLSafeRule(Body(ClassAtom(:A Variable(:x)) DataPropertyAtom(:e Variable(:x) \"1\"^^xsd:integer) \
         DataPropertyAtom(:d Variable(:x) Variable(:v)) BuiltInAtom(:odd Variable(:v)) \
         BuiltInAtom(:twice Variable(:w) Variable(:v))) Head(DataPropertyAtom(:d Variable(:x) Variable(:w))))"]);
}
