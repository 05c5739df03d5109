//! Writing OBO and OBO Graphs.

use dlsp_owl::Format;
use serde_json::json;

use crate::{EVERYTHING, Read, obo, read};

const USUAL: &str = r#"format-version: 1.2
data-version: releases/2030-01-01
date: 01:02:2030 10:30
subsetdef: slim "A slim"
synonymtypedef: ABBR "abbreviation" EXACT
default-namespace: zoo
idspace: dc http://purl.org/dc/elements/1.1/
remark: Made up.
import: http://example.org/habitats
ontology: zoo
property_value: dc:title "Zoo" xsd:string
property_value: http://purl.org/dc/terms/license http://example.org/licence

[Term]
id: Z:1
name: 5" fish \{big\}\! {source="me"}
alt_id: Z:9
def: "A \"fish\".\nReally." [PMID:1, url:http\://e/a\,b "a page"] {comment="old"}
comment: One.
comment: Two.
subset: slim
synonym: "cod" EXACT ABBR []
synonym: "Dab" RELATED [A:1]
xref: JA:with spaces "a name"
is_a: Z:2 {gci_filler="Z:3", gci_relation="part_of"} ! animal
intersection_of: Z:2 ! animal
intersection_of: part_of Z:3 {minCardinality="1", maxCardinality="2"}
disjoint_from: Z:3
relationship: part_of Z:2 {all_only="true"} ! animal
relationship: part_of Z:4 {cardinality="0"}
relationship: see Z:2 ! animal
relationship: Z:7 Z:2 ! eats animal
property_value: dc:date "2030-01-01T00:00:00Z" xsd:dateTime
property_value: seeAlso http://example.org/fish
created_by: me

[Term]
id: Z:2
name: animal
namespace: other
is_obsolete: true
replaced_by: Z:1

[Typedef]
id: Z:7
name: eats
domain: Z:2 ! animal
holds_over_chain: part_of Z:7
is_symmetric: false
transitive_over: part_of
equivalent_to_chain: Z:7 Z:8

[Typedef]
id: part_of
xref: BFO:0000050
is_transitive: true

[Typedef]
id: see
xref: Z:6
xref: A:6
is_metadata_tag: true

[Instance]
id: Z:10
instance_of: Z:2 ! animal
relationship: Z:7 Z:11 ! eats

"#;

#[test]
fn a_file_in_the_usual_order_comes_back_line_for_line() {
    assert_eq!(read(&read(USUAL).written(Format::Functional)).written(Format::Obo), USUAL);
}

/// With the header, and without plain declarations.
fn axioms(read: &Read) -> Vec<String> {
    let mut lines: Vec<_> = read.written(Format::Functional).lines().map(str::to_owned).collect();
    lines.retain(|line| !line.starts_with("Declaration(") || line.contains("Annotation("));
    lines
}

#[test]
fn nothing_is_lost_and_only_annotations_are_gained() {
    for text in [EVERYTHING, obo::SAMPLE, obo::RELATIONS] {
        let mut original = read(text);
        let mut back = read(&original.written(Format::Obo));
        (original.document.header.prefixes, back.document.header.prefixes) = Default::default();
        let (before, after) = (axioms(&original), axioms(&back));
        assert_eq!(Vec::from_iter(before.iter().filter(|it| !after.contains(it))), Vec::<&String>::new());
        let is_weaker = |line: &str| {
            let operands = line.split_once('(').map_or(line, |(_, operands)| operands);
            before.iter().any(|own| own.ends_with(operands))
        };
        let gained = after.iter().filter(|it| !it.starts_with("Annotation") && !is_weaker(it));
        assert_eq!(Vec::from_iter(gained), Vec::<&String>::new());
    }
}

#[test]
fn what_no_clause_says_exactly_is_in_owl_axioms() {
    let text = read(
        r#"Prefix(:=<http://purl.obolibrary.org/obo/Z_>) Ontology(<urn:x:o> <urn:x:v>
           AnnotationAssertion(rdfs:label :1 "Katze"@de) AnnotationAssertion(rdfs:label :1 "cat"@en)
           AnnotationAssertion(rdfs:seeAlso :1 "2030"^^xsd:gYear)
           SubClassOf(:1 ObjectHasValue(:7 :9)) SubClassOf(:1 ObjectExactCardinality(0 :7 :2)) SubClassOf(:1 :2)
           EquivalentClasses(:1 ObjectUnionOf(:2 :3)) EquivalentClasses(:1 ObjectUnionOf(:2 :4)))"#,
    )
    .written(Format::Obo);
    let (header, stanzas) = text.split_once("\n\n").unwrap();
    assert_eq!(stanzas, "[Term]\nid: Z:1\nname: cat\nis_a: Z:2\nunion_of: Z:2\nunion_of: Z:3\n\n");
    assert!(
        header.starts_with(
            "format-version: 1.4\nontology: urn:x:o\nproperty_value: owl:versionIRI urn:x:v\nowl-axioms: "
        )
    );
    read(header).has(&[
        r#"AnnotationAssertion(rdfs:label obo:Z_1 "Katze"@de)"#,
        r#"AnnotationAssertion(rdfs:label obo:Z_1 "cat"@en)"#,
        r#"AnnotationAssertion(rdfs:seeAlso obo:Z_1 "2030"^^xsd:gYear)"#,
        "SubClassOf(obo:Z_1 ObjectHasValue(obo:Z_7 obo:Z_9))",
        "SubClassOf(obo:Z_1 ObjectExactCardinality(0 obo:Z_7 obo:Z_2))",
        "EquivalentClasses(obo:Z_1 ObjectUnionOf(obo:Z_2 obo:Z_4))",
    ]);
}

#[test]
fn any_text_survives_as_any_value() {
    let mut random = fastrand::Rng::with_seed(1);
    let marks = ["\"", "\\", "{", "}", "!", " ", "\n", "\t", "[", "]", ",", ":", "=", "a", "k=\"v\"", "\u{a0}"];
    let properties = [
        "rdfs:label",
        "rdfs:comment",
        "obo:IAO_0000115",
        "oio:hasDbXref",
        "oio:hasExactSynonym",
        "oio:created_by",
        ":p",
    ];
    for _ in 0..300 {
        let mut text = || {
            let text: String = (0..random.usize(..6)).map(|_| marks[random.usize(..marks.len())]).collect();
            text.replace('\\', "\\\\").replace('"', "\\\"")
        };
        let (note, value) = (text(), text());
        let [outer, inner] = [(); 2].map(|()| properties[random.usize(..properties.len())]);
        let axiom = format!(r#"AnnotationAssertion(Annotation({inner} "{note}") {outer} :A "{value}")"#);
        let prefixes = format!("Prefix(:=<urn:x:>) Prefix(obo:=<{}>) Prefix(oio:=<{}>)", obo::FOUNDRY, obo::OBO_IN_OWL);
        let written = read(&format!("{prefixes} Ontology(Declaration(Class(:A)) {axiom})")).written(Format::Obo);
        assert!(read(&written).reports(&[]).located().iter().any(|(_, own)| *own == axiom), "{axiom} in\n{written}");
    }
}

#[test]
fn a_graph_has_the_simple_axioms_and_counts_the_others() {
    let original = read(
        "ontology: z\nidspace: x urn:x:\n[Term]\nid: x:A\nname: a\ndef: \"An a.\" [P:1]\nsynonym: \"b\" BROAD []\n\
         is_a: x:B {source=\"me\"}\nintersection_of: x:B\nintersection_of: x:r x:C\ndisjoint_from: x:C\nis_obsolete: true\n\
         [Typedef]\nid: x:r\ndomain: x:A\ntransitive_over: x:r",
    );
    let (text, problems) = dlsp_owl::write(original.document, Format::OboGraphs, &original.names).unwrap();
    assert_eq!(problems[0].to_string(), "left out: what OBO Graphs has no form for: 1 DisjointClasses");
    let document: serde_json::Value = serde_json::from_str(&text).unwrap();
    let (graph, source) = (&document["graphs"][0], format!("{}source", obo::OBO_IN_OWL));
    let meta = json!({
        "definition": { "val": "An a.", "xrefs": ["P:1"] },
        "synonyms": [{ "pred": "hasBroadSynonym", "val": "b" }],
        "deprecated": true,
    });
    let node = graph["nodes"].as_array().unwrap().iter().find(|node| node["id"] == "urn:x:A");
    assert_eq!(node, Some(&json!({ "id": "urn:x:A", "lbl": "a", "type": "CLASS", "meta": meta })));
    let meta = json!({ "basicPropertyValues": [{ "pred": source, "val": "me" }] });
    assert_eq!(graph["edges"], json!([{ "sub": "urn:x:A", "pred": "is_a", "obj": "urn:x:B", "meta": meta }]));
    let restrictions = json!([{ "propertyId": "urn:x:r", "fillerId": "urn:x:C" }]);
    assert_eq!(
        graph["logicalDefinitionAxioms"],
        json!([{ "definedClassId": "urn:x:A", "genusIds": ["urn:x:B"], "restrictions": restrictions }])
    );
    assert_eq!(graph["domainRangeAxioms"], json!([{ "predicateId": "urn:x:r", "domainClassIds": ["urn:x:A"] }]));
    assert_eq!(graph["propertyChainAxioms"][0]["chainPredicateIds"], json!(["urn:x:r", "urn:x:r"]));
}
