//! A statement that is half typed costs only itself, and is marked where it is.

use dlsp_owl::Format;
use dlsp_reasoner::Names;

use super::Live;
use crate::{EVERYTHING, obo, read};

const TYPED: [(Format, &str); 7] = [
    (Format::Functional, "SubClassOf(Annotation(rdfs:comment \"why\"@en) <urn:x:N> ObjectSomeValuesFrom(:eats :Seed))"),
    (
        Format::Turtle,
        "<urn:x:N> rdfs:subClassOf [ owl:unionOf ( :Bird :Fish ) ] ;\n  rdfs:label \"n\" , \"\"\"m\"\"\"@en .",
    ),
    (Format::NTriples, "<urn:x:N> <http://www.w3.org/2000/01/rdf-schema#label> \"n\" ."),
    (
        Format::Manchester,
        "Class: <urn:x:N>\n    Annotations: rdfs:label \"n\"\n    SubClassOf: :eats some (:Bird or :Fish)",
    ),
    (Format::Obo, "[Term]\nid: Z:7\ndef: \"new\" []\nis_a: Z:1 ! fish"),
    (
        Format::OwlXml,
        "  <SubClassOf>\n    <Class IRI=\"urn:x:N\"/>\n    <Class abbreviatedIRI=\":Bird\"/>\n  </SubClassOf>",
    ),
    (Format::RdfXml, "  <owl:Class rdf:about=\"urn:x:N\">\n    <rdfs:label>n &amp; m</rdfs:label>\n  </owl:Class>"),
];

#[test]
fn a_half_typed_statement_costs_only_itself() {
    for (format, typed) in TYPED {
        let text = if format == Format::Obo { obo::SAMPLE.to_owned() } else { read(EVERYTHING).written(format) };
        let mut live = Live::in_blocks(&text, format, Names::default(), 600);
        let start = live.document.units_in(text.len() / 3..text.len()).next().unwrap().end;
        let (before, flaws) = (live.document.clone(), live.flaws());
        for (at, key) in format!("\n{typed}").char_indices() {
            live.edit(start + at..start + at, &key.to_string());
            let (lost, _) = live.document.changes_since(&before);
            assert!(lost.is_empty(), "{format:?}: `{}` costs {:?}", &typed[..at], live.spell(lost[0].statement));
            let elsewhere =
                live.document.flaws().into_iter().filter(|it| it.range.start < start || it.range.end > start + at + 1);
            assert_eq!(elsewhere.count(), flaws.len(), "{format:?}: `{}` gives {:?}", &typed[..at], live.flaws());
        }
        assert_eq!(live.flaws(), flaws);
    }
}

#[test]
fn a_mistake_is_marked_where_it_is() {
    let rdf = |content: &str| {
        format!(
            "<rdf:RDF xmlns='urn:x:'>\n  <owl:Class rdf:about='urn:x:A'>\n    {content}\n    <rdfs:subClassOf rdf:resource='urn:x:B'/>\n  </owl:Class>\n</rdf:RDF>"
        )
    };
    let turtle =
        |content: &str| format!("@prefix : <urn:x:> .\n:A a owl:Class ;\n  {content} ;\n  rdfs:subClassOf :B .");
    let functional = |content: &str| format!("Prefix(:=<urn:x:>)\nOntology(\n{content}\nSubClassOf(:A :B)\n)");
    let manchester = |content: &str| format!("Prefix: : <urn:x:>\nClass: A\n  {content}\n  SubClassOf: B");
    for (format, text, flaw) in [
        (Format::Turtle, turtle("rdfs:label"), "; | expected an object, found `;`"),
        (Format::Turtle, turtle("rdfs:seeAlso y:C"), "y:C | the prefix `y:` is not declared"),
        (Format::Turtle, turtle(r#"rdfs:label "a\qb""#), r"\q | `\q` is no escape; write `\\` for a backslash"),
        (Format::RdfXml, rdf("<rdfs:seeAlso rdf:res"), "<rdfs:seeAlso rdf:res | this tag has no closing `>`"),
        (Format::Functional, functional("SubClassOf(:A :C"), "SubClassOf(:A :C | a `)` is missing at the end of this"),
        (Format::Functional, functional("SubClassOf(:A C)"), "C | left out: `C` is not a name; write `:C`"),
        (Format::Functional, functional("SubClassOf(:A :C))"), ") | this `)` closes nothing"),
        (Format::Manchester, manchester("Annotations: rdfs:label \"a"), "\"a | this string has no closing quote"),
    ] {
        let live = Live::new(&text, format);
        assert_eq!(live.flaws(), [flaw]);
        assert!(live.axioms().contains(&"SubClassOf(:A :B)".to_owned()), "{text}");
    }
}

#[test]
fn valid_text_is_never_taken_for_a_new_statement() {
    let flat = "<rdf:RDF xmlns='urn:x:'>\n<owl:Class rdf:about='urn:x:A'>\n<rdfs:subClassOf>\n<owl:Class rdf:about='urn:x:B'/>\n</rdfs:subClassOf>\n</owl:Class>\n</rdf:RDF>";
    for (format, text) in [
        (Format::RdfXml, flat),
        (Format::Turtle, "@prefix : <urn:x:> .\n:A\nrdfs:subClassOf\n:B ;\nrdfs:label '''\n:C a :D .\n''' ."),
        (
            Format::Functional,
            "Prefix(:=<urn:x:>) Ontology(\nSubClassOf(\n:A\n:B)\nAnnotationAssertion(rdfs:label :A \"\nSubClassOf(:C :D)\"))",
        ),
        (Format::Manchester, "Prefix: : <urn:x:>\nClass: A\nAnnotations: rdfs:label \"\nClass: C\n\"\nSubClassOf:\nB"),
    ] {
        let live = Live::in_blocks(text, format, Names::default(), 1);
        assert!(live.flaws().is_empty() && live.axioms().last().unwrap() == "SubClassOf(:A :B)", "{text}");
    }
}

#[test]
fn data_and_other_xml_are_no_ontologies() {
    for (format, text, is_ontology) in [
        (Format::Turtle, "<urn:a> a <urn:B> ; rdfs:label 'a' ; owl:sameAs <urn:c> .", false),
        (Format::Turtle, "<urn:A> rdfs:subClassOf <urn:B> .", true),
        (Format::Turtle, "<urn:a> a owl:Ontology .", true),
        (Format::RdfXml, "<project xmlns='urn:maven'><name/></project>", false),
    ] {
        assert_eq!(Live::new(text, format).document.is_ontology(), is_ontology, "{text}");
    }
}
