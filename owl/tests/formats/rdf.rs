//! RDF as people publish it.

use dlsp_owl::{Draft, Format, ReadOptions};
use dlsp_reasoner::Names;

use crate::{Read, error, read};

pub(crate) const EARLY_XML: &str = r##"<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE rdf:RDF [ <!-- <!ENTITY w "wrong"> --> <!ENTITY w 'http://www.w3.org'> <!ENTITY owl "&w;/2002/07/owl#"> ]>
<rdf:RDF xmlns:rdf="&w;/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="&w;/2000/01/rdf-schema#" xmlns:owl="&owl;" xml:lang="de_CH">
  <owl:Ontology about=""><owl:imports rdf:resource="sub/../other.owl"/></owl:Ontology>
  <owl:Class rdf:ID="A" rdfs:label="Tier">
    <rdfs:subClassOf rdf:resource="urn:x:with space"/>
    <rdfs:comment rdf:parseType="Literal">a <b>bold</b> one</rdfs:comment>
    <rdfs:comment xml:lang="">x &lt; <![CDATA[<y>]]>&#x21;</rdfs:comment>
    <rdfs:subClassOf rdf:parseType="Resource"><owl:complementOf><owl:Class rdf:about="#B"/></owl:complementOf></rdfs:subClassOf>
  </owl:Class>
</rdf:RDF>"##;

/// The statements begin on line 1.
pub(crate) fn turtle(statements: &str) -> String {
    format!("@prefix : <urn:x:> . {statements}")
}

#[test]
fn xml_may_have_entities_relative_iris_and_early_habits() {
    let read = read(EARLY_XML);
    let expected = [
        (5, r#"AnnotationAssertion(rdfs:label <file:///zoo.owl#A> "Tier"@de-CH)"#),
        (6, "SubClassOf(<file:///zoo.owl#A> <urn:x:with space>)"),
        (7, r#"AnnotationAssertion(rdfs:comment <file:///zoo.owl#A> "a <b>bold</b> one"^^rdf:XMLLiteral)"#),
        (8, r#"AnnotationAssertion(rdfs:comment <file:///zoo.owl#A> "x < <y>!")"#),
        (9, "SubClassOf(<file:///zoo.owl#A> ObjectComplementOf(<file:///zoo.owl#B>))"),
    ];
    assert_eq!(read.reports(&[]).located(), expected.map(|(line, axiom)| (line, axiom.to_owned())));
    assert_eq!(read.document.header.iri.as_deref(), Some("file:///zoo.owl"));
    assert_eq!(read.document.header.imports[0].iri, "file:///other.owl");
}

#[test]
fn other_xml_and_broken_turtle_are_refused() {
    assert_eq!(error("<!DOCTYPE html>\n<html/>"), "2: this XML is neither RDF/XML nor OWL/XML: its root is `html`");
    assert!(error(&turtle(":a :b :c .\n:a y:b :c .")).starts_with("2: "));
}

#[test]
fn owl_1_habits_are_understood() {
    read(&turtle(
        ":A owl:intersectionOf (:B [ owl:onProperty :r ; owl:minCardinality '1' ; owl:maxCardinality 2 ]) .
         :r a owl:ObjectProperty . :d a owl:DatatypeProperty ; rdfs:range [ a owl:DataRange ; owl:oneOf (1) ] .
         :C a owl:DeprecatedClass ; rdfs:subClassOf [ owl:unionOf (:A) ] .
         [ a owl:AllDifferent ; owl:distinctMembers (:a :b) ] .",
    ))
    .has(&[
        "EquivalentClasses(:A ObjectIntersectionOf(:B \
         ObjectIntersectionOf(ObjectMinCardinality(1 :r) ObjectMaxCardinality(2 :r))))",
        "DataPropertyRange(:d DataOneOf(\"1\"^^xsd:integer))",
        "AnnotationAssertion(owl:deprecated :C \"true\"^^xsd:boolean)",
        "SubClassOf(:C :A)",
        "DifferentIndividuals(:a :b)",
    ])
    .reports(&[]);
}

#[test]
fn an_undeclared_property_is_judged_by_its_uses() {
    read(&turtle(
        ":p rdfs:subPropertyOf :q . :q rdfs:range xsd:int . :a :p 1 .
         :r a owl:TransitiveProperty . :a :r :b .
         :a :note :b .",
    ))
    .has(&[
        "SubDataPropertyOf(:p :q)",
        "DataPropertyRange(:q xsd:int)",
        "DataPropertyAssertion(:p :a \"1\"^^xsd:integer)",
        "TransitiveObjectProperty(:r)",
        "ObjectPropertyAssertion(:r :a :b)",
        "AnnotationAssertion(:note :a :b)",
    ])
    .reports(&[
        "1: read as a data property, for want of a declaration: <urn:x:p> (and 1 more like it)",
        "2: read as an object property, for want of a declaration: <urn:x:r>",
        "3: read as an annotation property, for want of a declaration: <urn:x:note>",
    ]);
}

#[test]
fn declarations_may_live_in_an_import() {
    let mut names = Names::default();
    let mut parse = |text| Draft::parse(&turtle(text), Format::Turtle, &ReadOptions::default(), &mut names).unwrap();
    let main = parse(":a :r :b . :A rdfs:subClassOf [ owl:onProperty :d ; owl:cardinality 1 ] .");
    let import = parse(":r a owl:ObjectProperty . :d a owl:DatatypeProperty .");
    let (document, problems) = main.finish(&import.entities(), &names);
    Read { document, problems, names }
        .has(&["ObjectPropertyAssertion(:r :a :b)", "SubClassOf(:A DataExactCardinality(1 :d))"])
        .reports(&[]);
}

#[test]
fn an_annotating_node_may_repeat_the_expression() {
    let restriction = "[ owl:onProperty :r ; owl:someValuesFrom :B ]";
    let read = read(&turtle(&format!(
        ":r a owl:ObjectProperty . :A rdfs:subClassOf {restriction} .
         [ a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
           owl:annotatedTarget {restriction} ; rdfs:comment 'why' ] ."
    )));
    let axiom = "SubClassOf(Annotation(rdfs:comment \"why\") :A ObjectSomeValuesFrom(:r :B))";
    assert_eq!(read.reports(&[]).located(), [(1, axiom.to_owned())]);
}

#[test]
fn nothing_is_dropped_silently() {
    read(&turtle(
        ":A rdfs:subClassOf [ owl:someValuesFrom :B ] .
         :A rdfs:subClassOf _:x . _:x owl:complementOf _:x .
         :A owl:disjointUnionOf _:l . _:l rdf:first :B ; rdf:rest _:m . _:m rdf:first :C ; rdf:rest _:l .
         :d a owl:DatatypeProperty, owl:InverseFunctionalProperty .
         :A owl:onClass :B .
         [ owl:complementOf :B ] .
         :a :d :b .
         :A rdfs:subclassOf :B .
         :choices rdf:first :A .",
    ))
    .has(&["AnnotationAssertion(:d :a :b)", "AnnotationAssertion(rdfs:subclassOf :A :B)"])
    .reports(&[
        "1: left out: a node that lacks its <http://www.w3.org/2002/07/owl#onProperty>",
        "2: left out: an expression that contains itself",
        "3: left out: a list that runs in a circle",
        "4: left out: OWL 2 DL has no InverseFunctionalObjectProperty for data properties",
        "5: left out: a triple with <http://www.w3.org/2002/07/owl#onClass> that forms no axiom of OWL 2",
        "6: passed over, since it is part of no axiom: <http://www.w3.org/2002/07/owl#complementOf> (and 1 more like it)",
        "7: read as an annotation, since the value does not suit the property: <urn:x:d>",
        "8: left out: any meaning of <http://www.w3.org/2000/01/rdf-schema#subclassOf>, which OWL 2 does not have; \
         it is read as an annotation property",
    ]);
}

#[test]
fn an_empty_list_in_a_data_range_stays_a_data_range() {
    read(&turtle(
        ":d a owl:DatatypeProperty ; rdfs:range [ a rdfs:Datatype ; owl:oneOf () ] .
         :e a owl:DatatypeProperty ; rdfs:range [ a rdfs:Datatype ; owl:intersectionOf () ] .",
    ))
    .has(&["DataPropertyRange(:d DataComplementOf(rdfs:Literal))", "DataPropertyRange(:e rdfs:Literal)"]);
}

#[test]
fn a_qualified_count_without_its_class_is_reported() {
    read(&turtle(":r a owl:ObjectProperty . :A rdfs:subClassOf [ owl:onProperty :r ; owl:qualifiedCardinality 1 ] ."))
        .has(&["SubClassOf(:A ObjectExactCardinality(1 :r))"])
        .reports(&["1: read as unqualified, for want of owl:onClass or owl:onDataRange: \
                    <http://www.w3.org/2002/07/owl#qualifiedCardinality>"]);
}

#[test]
fn turtle_is_read_as_another_parser_reads_it() {
    let text = r#"@base <http://e/a/b> . PREFIX p: <c/> prefix : <#>
        <../x> p:a.b p:1a, p:a\,b\., :, <\u0041> ; ; :n 1, -1.5, +.5e-3, 1.e2, 2.
        :é :s 'a"b', "a\tb\u00e9\U0001F600"@en-GB, '''a'b''c
        d''', """"a" ""b""", "1"^^p:t, true. :x a p:%41 .
        :y :s false # a comment
        ; ."#;
    let triples = oxttl::TurtleParser::new().for_slice(text).map(|triple| format!("{} .\n", triple.unwrap()));
    let (own, other) = (read(text), read(&triples.collect::<String>()));
    let expected: Vec<_> = other.located().into_iter().map(|(_, axiom)| axiom).collect();
    assert!(expected.len() > 12);
    own.has(&Vec::from_iter(expected.iter().map(String::as_str)));
}

fn xml(descriptions: &str) -> String {
    format!(
        r#"<!DOCTYPE r [<!ENTITY e "x &amp; y">]><rdf:RDF xmlns:h="urn:h" xml:base="urn:x:o">{descriptions}</rdf:RDF>"#
    )
}

#[test]
fn an_xml_literal_stands_without_its_file() {
    let datatype = r#"rdf:datatype="http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral""#;
    for (attribute, content, expected) in [
        (
            r#"rdf:parseType="Literal""#,
            "&e; <h:b><h:i k='&e;'/></h:b>",
            r#"x &amp; y <h:b xmlns:h=\"urn:h\"><h:i k=\"x &amp; y\"></h:i></h:b>"#,
        ),
        (datatype, "<item>&e;</item>", "<item>x &amp; y</item>"),
        (datatype, "&e;", "x &amp; y"),
        (datatype, "&lt;br/&gt;", "<br/>"),
    ] {
        let expected = format!(r#"AnnotationAssertion(rdfs:comment :A "{expected}"^^rdf:XMLLiteral)"#);
        let own = read(&xml(&format!(
            r#"<owl:Class rdf:about="urn:x:A"><rdfs:comment {attribute}>{content}</rdfs:comment></owl:Class>"#
        )));
        read(&own.has(&[&expected]).reports(&[]).written(Format::RdfXml)).has(&[&expected]);
    }
}

#[test]
fn an_id_on_a_property_names_its_triple() {
    read(&xml(r#"<owl:Class rdf:about="urn:x:A"><rdfs:subClassOf rdf:ID="s" rdf:resource="urn:x:B"/></owl:Class>"#))
        .has(&[
            "SubClassOf(:A :B)",
            "ClassAssertion(rdf:Statement <urn:x:o#s>)",
            "AnnotationAssertion(rdf:subject <urn:x:o#s> :A)",
            "AnnotationAssertion(rdf:predicate <urn:x:o#s> rdfs:subClassOf)",
            "AnnotationAssertion(rdf:object <urn:x:o#s> :B)",
        ]);
}

#[test]
fn a_datatype_is_known_by_its_definition() {
    read(&turtle(":p rdfs:range :d . [ owl:oneOf (1) ] owl:equivalentClass :d . :e owl:equivalentClass xsd:int . :f owl:equivalentClass :e ."))
        .has(&[
            "DataPropertyRange(:p :d)",
            "DatatypeDefinition(:d DataOneOf(\"1\"^^xsd:integer))",
            "DatatypeDefinition(:e xsd:int)",
            "DatatypeDefinition(:f :e)",
        ]);
}

#[test]
fn the_ontology_is_the_one_that_no_other_refers_to() {
    for statements in [":old a owl:Ontology . :new a owl:Ontology ; owl:priorVersion :old .", ":new owl:imports :old ."]
    {
        assert_eq!(read(&turtle(statements)).document.header.iri.as_deref(), Some("urn:x:new"));
    }
}

#[test]
fn owl_xml_puts_back_a_base_that_was_cut_anywhere() {
    read(r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://e/a/shop"><SubClassOf><Class IRI=".owl#A"/><Class IRI="../B"/></SubClassOf></Ontology>"#)
        .has(&["SubClassOf(<http://e/a/shop.owl#A> <http://e/B>)"]);
}
