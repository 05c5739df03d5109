//! The functional syntax and OWL/XML, and telling the formats apart.

use dlsp_owl::Format;

use crate::{error, read};

#[test]
fn formats_are_told_apart_by_content() {
    for (text, format) in [
        ("# note\nOntology (\n)", Some(Format::Functional)),
        ("Prefix: : <urn:x:>", Some(Format::Manchester)),
        ("Class: A", Some(Format::Manchester)),
        ("! note\nformat-version: 1.2", Some(Format::Obo)),
        ("PREFIX : <urn:x:>", Some(Format::Turtle)),
        ("prefix x: <urn:x:>\nx:A a x:B .", Some(Format::Turtle)),
        ("<urn:x:a> <urn:x:p> \"#\" . # note", Some(Format::NTriples)),
        ("<!-- note -->\n<Ontology xmlns='http://www.w3.org/2002/07/owl#'/>", Some(Format::OwlXml)),
        ("<rdf:RDF\n xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'/>", Some(Format::RdfXml)),
        ("@prefix: <urn:x:> .", Some(Format::Turtle)),
        ("prefix : <urn:x:>\n:A a\n  owl:Class .", Some(Format::Turtle)),
        ("<urn:x:a> <urn:x:p> '''two\nlines''' .", Some(Format::Turtle)),
        ("saved-by: someone\n[Term]", Some(Format::Obo)),
        ("prefix : <urn:y:>\nprefix x: <urn:x:>\nx:a : x:C\nx:b : x:C", None),
        ("prefix x: <urn:x:>\n(x:a, x:b) : x:r", None),
        ("prefix x: <urn:x:>\nx:A ⊑ ∃x:r.x:B", None),
        ("<urn:x:A> ⊑ <urn:x:B>", None),
        ("ontology <urn:x>", None),
        ("", None),
    ] {
        assert_eq!(Format::detect(text), format, "{text}");
    }
}

#[test]
fn a_senseless_axiom_is_left_out_with_its_line_and_count() {
    let read = read(
        "Prefix(:=<urn:x:>)\rOntology(\r\nSubClassOf(:A)\nSubClassOf(:A y:B)\nSubClassOf(:B)\nFrobnicate(:A)
         SubClassOf(:A ObjectMinCardinality(2147483648 :r))
         DataPropertyAssertion(:d :a \"x@en\"^^rdf:PlainLiteral))",
    );
    read.reports(&[
        "3: left out: SubClassOf has too few operands (and 1 more like it)",
        "4: left out: the prefix `y:` is not declared",
        "6: left out: Frobnicate(…) is not part of OWL 2",
        "7: left out: the cardinality `2147483648` is not a whole number up to 2147483647",
    ]);
    assert_eq!(read.located(), [(8, "DataPropertyAssertion(:d :a \"x\"@en)".to_owned())]);
}

#[test]
fn an_import_of_two_iris_is_reported() {
    read("Ontology(Import(<urn:a> <urn:b>))").reports(&["1: left out: Import has too many operands"]);
}

#[test]
fn any_unicode_space_parts_names() {
    read("Prefix(:=<urn:x:>) Ontology(DisjointClasses(:A\u{a0}:Größe\u{2003}:C))")
        .has(&["DisjointClasses(:A <urn:x:Größe> :C)"]);
}

#[test]
fn a_file_that_is_cut_short_or_runs_on_is_refused() {
    assert_eq!(error("Ontology(\nSubClassOf(<a>\n<b>"), "2: the file ends before a `)` that is needed here");
    assert_eq!(error("Ontology(\nAnnotation(<a> \"b)\n)"), "2: this string has no closing quote");
    assert_eq!(error("Ontology(\nSubClassOf(<a> <b>))\nSubClassOf(<b> <c>))"), "2: this `)` closes nothing");
    assert_eq!(error("<Ontology>\n<SubClassOf>"), "2: this element has no closing `</SubClassOf>`");
    assert_eq!(
        error("<Ontology>\n<SubClassOf>\n</Ontology>"),
        "3: `</Ontology>` comes before the end of the element on line 2"
    );
    assert_eq!(error("<Ontology></Ontology>\n<Ontology/>"), "2: there is more after the end of the document");
}

#[test]
fn owl_xml_puts_relative_iris_back_as_the_owl_api_cut_them() {
    let read = read(
        r##"<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://e/zoo">
        <SubClassOf><Class IRI="#A"/><Class IRI="/B"/></SubClassOf>
        <SubClassOf><Class IRI="#A"/><Datatype abbreviatedIRI="xsd:int"/></SubClassOf>
        </Ontology>"##,
    );
    assert_eq!(read.located(), [(2, "SubClassOf(<http://e/zoo#A> <http://e/zoo/B>)".to_owned())]);
    read.reports(&["3: left out: expected a class, found the Datatype <http://www.w3.org/2001/XMLSchema#int>"]);
}
