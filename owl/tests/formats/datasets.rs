//! JSON-LD and TriG.

use dlsp_owl::Format;

use crate::{error, read};

pub(crate) const JSON_LD: &str = r#"{
  "@graph": [
    { "id": "x:A", "@type": "owl:Class",
      "rdfs:label": { "@value": "ä", "@language": "de" },
      "parent": [
        "x:B",
        { "owl:onProperty": { "id": "x:r" }, "owl:someValuesFrom": { "id": "x:C" } } ] },
    { "id": "x:r", "@type": "owl:ObjectProperty" },
    { "id": "x:named", "@graph": { "id": "x:B",
      "owl:equivalentClass": { "owl:unionOf": { "@list": [{ "id": "x:C" }, { "id": "x:D" }] } } } }
  ],
  "@context": {
    "id": "@id", "x": "urn:x:", "owl": "http://www.w3.org/2002/07/owl#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#", "parent": { "@id": "rdfs:subClassOf", "@type": "@id" }
  }
}"#;

pub(crate) const TRIG: &str = r#"@prefix : <urn:x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
:A a owl:Class ;
  rdfs:label "ä"@de ;
  rdfs:subClassOf :B .
GRAPH :one { :r a owl:ObjectProperty .
  :A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :C ] }
{
  :B owl:equivalentClass [ owl:unionOf (:C :D) ] .
}"#;

#[test]
fn all_graphs_are_read_as_one_and_each_axiom_has_its_line() {
    let axioms = [
        r#"AnnotationAssertion(rdfs:label :A "ä"@de)"#,
        "SubClassOf(:A :B)",
        "SubClassOf(:A ObjectSomeValuesFrom(:r :C))",
        "EquivalentClasses(:B ObjectUnionOf(:C :D))",
    ];
    for (text, format, lines) in [(JSON_LD, Format::JsonLd, [4, 6, 5, 10]), (TRIG, Format::TriG, [4, 5, 7, 9])] {
        assert_eq!(Format::detect(text), Some(format));
        let mut expected: Vec<_> = lines.into_iter().zip(axioms.map(str::to_owned)).collect();
        expected.sort();
        assert_eq!(read(text).reports(&[]).located(), expected);
    }
}

#[test]
fn what_cannot_be_read_is_refused_at_its_place() {
    let deep = format!("{}1{}", "{\"a\":".repeat(300), "}".repeat(300));
    for (text, expected) in [
        ("{\"@id\": \"urn:x:a\",\n\"@context\": [{}, \"urn:x:c\"]}", "2: the context <urn:x:c> is in another file"),
        ("{\"@context\": {\n\"@import\": \"c.jsonld\"}}", "2: the context <c.jsonld> is in another file"),
        ("{\"@id\": \"urn:x:a\",\n\n\"urn:x:p\" 1}", "3: this is not JSON: "),
        ("{\"@id\": \"urn:x:a\",\n\"urn:x:p\": [", "2: this is not JSON: "),
        ("{\"@id\": 1}", "1: this is not JSON-LD: "),
        ("{\"name\": \"a package\"}", "1: this JSON is not JSON-LD"),
        ("{\n\"graphs\": []}", "2: OBO Graphs JSON is written but not read"),
        (&deep, "1: this JSON is nested more than 256 deep"),
        ("<urn:x:g> { <urn:x:a> a <urn:x:A> .\n<urn:x:a> y:b 1 }", "2: "),
    ] {
        assert!(error(text).starts_with(expected), "{}", error(text));
    }
}

#[test]
fn braces_in_other_texts_open_no_graph() {
    for text in ["{a, b} ⊑ C", "{x:a} ⊑ C", "prefix x: <urn:x:>\n{x:a, x:b} ⊑ x:C"] {
        assert_eq!(Format::detect(text), None, "{text}");
    }
    assert_eq!(Format::detect("@prefix : <urn:x:> . :a :b \"{ :c :d :e }\" ."), Some(Format::Turtle));
}

#[test]
fn a_key_without_a_meaning_is_reported() {
    read("{\"@id\": \"urn:x:a\", \"@type\": \"urn:x:A\",\n\"knows\": {\"@type\": \"urn:x:B\"}}")
        .has(&["ClassAssertion(:A :a)"])
        .reports(&["2: left out: the key `knows`, to which no `@context` gives a meaning"]);
}
