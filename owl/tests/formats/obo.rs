//! OBO, with the loose lines that published files have.

use crate::read;

pub(crate) const FOUNDRY: &str = "http://purl.obolibrary.org/obo/";
pub(crate) const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

pub(crate) const SAMPLE: &str = r#"format-version: 1.4
data-version: 2030-01-01
ontology: zoo
import: ro
idspace: x urn:x:
owl-axioms: Ontology(\nSubClassOf(<urn:x:A> <urn:x:B>)\n)

[Term]
id: Z:1
name: 5" fish {big}! really ! a comment
def: "A \"fish\"." [PMID:1, url:http\://e/a\,b "a page"] {source="me"}
synonym: "cod" EXACT []
xref: JA:with spaces
is_a: Z:2 ! animal
relationship: part_of Z:3 {cardinality="2", comment="two"}
relationship: part_of Z:4 {gci_relation="part_of", gci_filler="Z:5"}
relationship: see x:C
intersection_of: Z:2
intersection_of: part_of Z:3
is_obsolete: true
a stray line

[Typedef]
id: part_of
xref: BFO:0000050
is_transitive: true
transitive_over: Z:9

[Typedef]
id: see
is_metadata_tag: true

[Instance]
id: x:nemo
instance_of: Z:1

[Term]
name: nameless
"#;

#[test]
fn clauses_become_axioms_and_annotations() {
    let read = read(SAMPLE);
    let see = format!("<{FOUNDRY}zoo#see>");
    read.has(&[
        "SubClassOf(:A :B)",
        r#"AnnotationAssertion(oio:id obo:Z_1 "Z:1")"#,
        r#"AnnotationAssertion(rdfs:label obo:Z_1 "5\" fish {big}! really")"#,
        "AnnotationAssertion(Annotation(oio:source \"me\") Annotation(oio:hasDbXref \"PMID:1\") \
         Annotation(Annotation(rdfs:label \"a page\") oio:hasDbXref \"url:http://e/a,b\") \
         obo:IAO_0000115 obo:Z_1 \"A \\\"fish\\\".\")",
        r#"AnnotationAssertion(oio:hasExactSynonym obo:Z_1 "cod")"#,
        r#"AnnotationAssertion(oio:hasDbXref obo:Z_1 "JA:with spaces")"#,
        "SubClassOf(obo:Z_1 obo:Z_2)",
        r#"SubClassOf(Annotation(rdfs:comment "two") obo:Z_1 ObjectExactCardinality(2 obo:BFO_0000050 obo:Z_3))"#,
        "SubClassOf(ObjectIntersectionOf(obo:Z_1 ObjectSomeValuesFrom(obo:BFO_0000050 obo:Z_5)) \
         ObjectSomeValuesFrom(obo:BFO_0000050 obo:Z_4))",
        &format!("AnnotationAssertion({see} obo:Z_1 :C)"),
        "EquivalentClasses(obo:Z_1 ObjectIntersectionOf(obo:Z_2 ObjectSomeValuesFrom(obo:BFO_0000050 obo:Z_3)))",
        r#"AnnotationAssertion(owl:deprecated obo:Z_1 "true"^^xsd:boolean)"#,
        r#"AnnotationAssertion(oio:id obo:BFO_0000050 "part_of")"#,
        r#"AnnotationAssertion(oio:shorthand obo:BFO_0000050 "part_of")"#,
        r#"AnnotationAssertion(oio:hasDbXref obo:BFO_0000050 "BFO:0000050")"#,
        "TransitiveObjectProperty(obo:BFO_0000050)",
        "SubObjectPropertyOf(ObjectPropertyChain(obo:BFO_0000050 obo:Z_9) obo:BFO_0000050)",
        &format!(r#"AnnotationAssertion(oio:id {see} "see")"#),
        &format!(r#"AnnotationAssertion(oio:is_metadata_tag {see} "true"^^xsd:boolean)"#),
        r#"AnnotationAssertion(oio:id :nemo "x:nemo")"#,
        "ClassAssertion(obo:Z_1 :nemo)",
    ]);
    read.reports(&["21: left out: a line that is not `tag: value`", "37: left out: a stanza with no `id`"]);
    let header = &read.document.header;
    assert_eq!(header.iri, Some(format!("{FOUNDRY}zoo.owl")));
    assert_eq!(header.version, Some(format!("{FOUNDRY}zoo/2030-01-01/zoo.owl")));
    assert_eq!(header.imports[0].iri, format!("{FOUNDRY}ro.owl"));
}

#[test]
fn a_comment_may_touch_an_identifier_and_a_flag_has_any_case() {
    let read = read("[Term]\nid: Z:1!fish\nis_a: Z:2!animal\n[Typedef]\nid: Z:3\nis_transitive: True\nunion_of: Z:4");
    read.has(&[
        r#"AnnotationAssertion(oio:id obo:Z_1 "Z:1")"#,
        "SubClassOf(obo:Z_1 obo:Z_2)",
        r#"AnnotationAssertion(oio:id obo:Z_3 "Z:3")"#,
        "TransitiveObjectProperty(obo:Z_3)",
        r#"AnnotationAssertion(oio:union_of obo:Z_3 "Z:4")"#,
    ]);
    read.reports(&["7: read as an annotation, since OWL 2 has no such axiom about a relation: `union_of`"]);
}

#[test]
fn embedded_axioms_keep_their_imports_and_annotations() {
    let document =
        read("ontology: z\nowl-axioms: Ontology(Import(<urn:x:o>) Annotation(rdfs:label <urn:x:a>))").document;
    assert_eq!((&*document.header.imports[0].iri, document.annotations.len()), ("urn:x:o", 1));
}

#[test]
fn the_clauses_of_a_damaged_stanza_do_not_go_to_the_one_before() {
    read("[Term]\nid: Z:1\n\u{200b}is_a: Z:2\nTerm]\nid: Z:3\nis_a: Z:4")
        .has(&[r#"AnnotationAssertion(oio:id obo:Z_1 "Z:1")"#])
        .reports(&[
            "3: left out: a line that is not `tag: value` (and 1 more like it)",
            "5: left out: the rest of a stanza from its second `id`; a line such as `[Term]` is missing",
        ]);
}

#[test]
fn a_default_namespace_and_an_alternative_id_become_annotations() {
    read("default-namespace: farm\n[Term]\nid: Z:1\nalt_id: Z:9\n[Typedef]\nid: Z:2\nnamespace: own").has(&[
        r#"AnnotationAssertion(oio:id obo:Z_1 "Z:1")"#,
        r#"AnnotationAssertion(oio:hasOBONamespace obo:Z_1 "farm")"#,
        r#"AnnotationAssertion(oio:hasAlternativeId obo:Z_1 "Z:9")"#,
        r#"AnnotationAssertion(owl:deprecated obo:Z_9 "true"^^xsd:boolean)"#,
        "AnnotationAssertion(obo:IAO_0100001 obo:Z_9 obo:Z_1)",
        "AnnotationAssertion(obo:IAO_0000231 obo:Z_9 obo:IAO_0000227)",
        r#"AnnotationAssertion(oio:id obo:Z_2 "Z:2")"#,
        r#"AnnotationAssertion(oio:hasOBONamespace obo:Z_2 "own")"#,
    ]);
}

pub(crate) const RELATIONS: &str = r#"default-namespace: zoo
idspace: x urn:x:

[Term]
id: x:A
alt_id: x:Old
relationship: x:see x:B
relationship: x:level x:b

[Instance]
id: x:a
property_value: x:near x:b
property_value: x:size "4" xsd:integer
property_value: x:note x:b
relationship: x:knows x:b
property_value: x:knows x:c

[Typedef]
id: see
xref: x:see
is_metadata_tag: true

[Typedef]
id: level
xref: x:level
is_class_level: true

[Typedef]
id: x:near

[Typedef]
id: x:size
is_functional: true

[Typedef]
id: x:mass
range: xsd:float
"#;

#[test]
fn a_relation_has_one_kind_however_it_is_named() {
    let mut axioms: Vec<_> = read(RELATIONS).reports(&[]).located().into_iter().map(|(_, axiom)| axiom).collect();
    axioms.retain(|axiom| !axiom.contains("oio:") && !axiom.contains(":Old"));
    let expected = [
        "AnnotationAssertion(:see :A :B)",
        "SubClassOf(:A ObjectHasValue(:level :b))",
        "ObjectPropertyAssertion(:near :a :b)",
        r#"DataPropertyAssertion(:size :a "4"^^xsd:integer)"#,
        "AnnotationAssertion(:note :a :b)",
        "ObjectPropertyAssertion(:knows :a :b)",
        "ObjectPropertyAssertion(:knows :a :c)",
        "FunctionalDataProperty(:size)",
        "DataPropertyRange(:mass xsd:float)",
    ];
    assert_eq!(axioms, expected);
}

#[test]
fn a_lone_quote_in_free_text_does_not_hide_the_qualifiers() {
    read("[Term]\nid: Z:1\ncomment: 5\" long {source=\"me\"} ! note").has(&[
        r#"AnnotationAssertion(oio:id obo:Z_1 "Z:1")"#,
        r#"AnnotationAssertion(Annotation(oio:source "me") rdfs:comment obo:Z_1 "5\" long")"#,
    ]);
}
