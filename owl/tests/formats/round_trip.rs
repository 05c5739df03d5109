//! What is written is read back the same.

use std::collections::HashSet;

use dlsp_owl::{Document, Format, Problem};
use dlsp_reasoner::{Axiom, Concept, DataRange, Names};

use crate::{EVERYTHING, Read, WRITTEN, read};

/// Formats differ in the prefixes that they keep and the declarations that they need.
fn essence(read: &Read) -> Vec<String> {
    let mut document = read.document.clone();
    document.header.prefixes.clear();
    document.declare_missing(&read.names, |_| false);
    document.arrange(&read.names);
    dlsp_owl::write(document, Format::Functional, &read.names).unwrap().0.lines().map(str::to_owned).collect()
}

#[test]
fn every_kind_of_axiom_survives_every_format() {
    let original = read(EVERYTHING);
    assert_eq!(original.reports(&[]).document.statements.len(), 66);
    for format in WRITTEN {
        let text = original.written(format);
        assert_eq!(Format::detect(&text), Some(format));
        let (back, expected) = (essence(read(&text).reports(&[])), essence(&original));
        back.iter().zip(&expected).for_each(|(line, expected)| assert_eq!(line, expected, "{format:?}"));
        assert_eq!(back.len(), expected.len());
    }
}

#[test]
fn the_header_is_read_alone() {
    for format in WRITTEN {
        let header = dlsp_owl::header(&read(EVERYTHING).written(format), format).unwrap();
        assert_eq!(header.iri.as_deref(), Some("http://example.org/zoo"), "{format:?}");
        assert_eq!(header.version.as_deref(), Some("http://example.org/zoo/2"));
        assert_eq!(header.imports[0].iri, "http://example.org/habitats");
    }
}

#[test]
fn the_order_of_the_input_leaves_no_trace() {
    let triples = read(EVERYTHING).written(Format::NTriples);
    let mut lines: Vec<_> = triples.lines().collect();
    fastrand::Rng::with_seed(1).shuffle(&mut lines);
    assert_eq!(read(&lines.join("\n")).written(Format::Turtle), read(&triples).written(Format::Turtle));
}

#[test]
fn what_a_format_cannot_hold_is_written_another_way_or_reported() {
    let original = read(
        "Prefix(:=<urn:x:>) Ontology(
         SubClassOf(ObjectSomeValuesFrom(:r :A) ObjectComplementOf(:B))
         ObjectPropertyDomain(ObjectInverseOf(:r) :A)
         SubObjectPropertyOf(ObjectPropertyChain(:r :s) ObjectInverseOf(:t))
         EquivalentClasses(:A :B :C)
         AnnotationAssertion(rdfs:label :nothing \"stray\"))",
    );
    let write = |format| {
        let (text, problems) = dlsp_owl::write(original.document.clone(), format, &original.names).unwrap();
        (read(&text), problems.iter().map(|problem| (problem.is_loss, problem.count)).collect::<Vec<_>>())
    };
    let (manchester, problems) = write(Format::Manchester);
    manchester.has(&[
        "DisjointClasses(ObjectSomeValuesFrom(:r :A) ObjectComplementOf(ObjectComplementOf(:B)))",
        "ObjectPropertyRange(:r :A)",
        "SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:s) ObjectInverseOf(:r)) :t)",
        "EquivalentClasses(:A :B :C)",
    ]);
    assert_eq!(problems, [(false, 3), (true, 1)]);
    let (turtle, problems) = write(Format::Turtle);
    turtle.has(&[
        "SubClassOf(ObjectSomeValuesFrom(:r :A) ObjectComplementOf(:B))",
        "ObjectPropertyDomain(ObjectInverseOf(:r) :A)",
        "SubObjectPropertyOf(ObjectPropertyChain(:r :s) ObjectInverseOf(:t))",
        "EquivalentClasses(:A :B)",
        "EquivalentClasses(:B :C)",
        "AnnotationAssertion(rdfs:label :nothing \"stray\")",
    ]);
    assert_eq!(problems, [(false, 1)]);
}

#[test]
fn xml_refuses_what_it_cannot_spell() {
    for (axiom, format, reason) in [
        ("AnnotationAssertion(rdfs:label :A \"\u{1b}\")", Format::OwlXml, "U+001B"),
        ("AnnotationAssertion(rdfs:label :A \"\u{1b}\")", Format::RdfXml, "U+001B"),
        ("ObjectPropertyAssertion(:123 :a :b)", Format::RdfXml, "cannot name the property <urn:x:123>"),
        ("AnnotationAssertion(rdf:li :a :b)", Format::RdfXml, "cannot name the property"),
    ] {
        let original = read(&format!("Prefix(:=<urn:x:>) Ontology({axiom})"));
        read(&original.written(Format::Turtle)).has(&[axiom]);
        let error = dlsp_owl::write(original.document, format, &original.names).unwrap_err();
        assert!(error.message.contains(reason), "{error}");
    }
}

fn written_with_problems(axiom: Axiom, names: &Names, format: Format) -> (String, Vec<Problem>) {
    let document = Document { statements: vec![axiom.into()], ..Document::default() };
    dlsp_owl::write(document, format, names).unwrap()
}

#[test]
fn a_data_range_without_operands_keeps_its_meaning() {
    let mut names = Names::default();
    let attribute = names.intern("urn:x:d");
    for (range, expected) in [
        (DataRange::And([].into()), "DataPropertyRange(:d rdfs:Literal)"),
        (DataRange::Or([].into()), "DataPropertyRange(:d DataComplementOf(rdfs:Literal))"),
        (DataRange::OneOf([].into()), "DataPropertyRange(:d DataComplementOf(rdfs:Literal))"),
    ] {
        for format in WRITTEN {
            let (text, _) = written_with_problems(Axiom::AttributeRange(attribute, range.clone()), &names, format);
            read(&text).has(&[expected]).reports(&[]);
        }
    }
}

#[test]
fn a_repeated_operand_is_reported_since_owl_counts_it_once() {
    let mut names = Names::default();
    let operands = ["urn:x:A", "urn:x:B", "urn:x:B"].map(|iri| Concept::Named(names.intern(iri)));
    let (_, problems) = written_with_problems(Axiom::DisjointConcepts(operands.into()), &names, Format::Functional);
    assert!(matches!(&problems[..], [problem] if problem.is_loss && problem.to_string().contains("listed twice")));
}

#[test]
fn rdf_xml_makes_up_a_free_prefix_for_each_namespace() {
    let axioms = ["<urn:a:p>", "<urn:b:p>", "<urn:c:p>"].map(|it| format!("ObjectPropertyAssertion({it} :i :j)"));
    let text = read(&format!("Prefix(:=<urn:x:>) Prefix(ns2:=<urn:b:>) Ontology({})", axioms.concat()));
    let text = text.written(Format::RdfXml);
    assert!(text.contains("xmlns:ns1=\"urn:a:\"") && text.contains("xmlns:ns3=\"urn:c:\""), "{text}");
    read(&text).has(&axioms.each_ref().map(String::as_str));
}

#[test]
fn anonymous_individuals_with_odd_labels_stay_apart() {
    let original = read("Ontology(DifferentIndividuals(_: _:1 _:a.b _:_:a _:a))");
    for format in WRITTEN {
        let [(_, axiom)] = &read(&original.written(format)).reports(&[]).located()[..] else { panic!("one axiom") };
        let labels: HashSet<_> = axiom.split(['(', ' ', ')']).filter(|word| word.starts_with("_:")).collect();
        assert_eq!(labels.len(), 5, "{format:?}: {axiom}");
    }
}

#[test]
fn iris_that_are_not_valid_are_read_back() {
    let original = read("Prefix(p:=<http://e x#>) Ontology(SubClassOf(p:A <1st>) SubClassOf(p:A <\"B>))");
    for format in WRITTEN {
        let axioms = read(&original.written(format)).reports(&[]).located();
        assert_eq!(axioms.len(), 2, "{format:?}");
        assert!(axioms.iter().all(|(_, axiom)| axiom.starts_with("SubClassOf(<http://e x#A> <")), "{axioms:?}");
    }
}
