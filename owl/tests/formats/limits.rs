//! Small files that stand for huge or deep things.

use dlsp_owl::{MAX_NAMESPACE_LENGTH, MAX_NESTING};

use crate::rdf::turtle;
use crate::{WRITTEN, error, read, with_large_stack};

fn nested(depth: usize) -> String {
    format!("SubClassOf(:A {}:B{})", "ObjectSomeValuesFrom(:r ".repeat(depth), ")".repeat(depth))
}

fn xml(doctype: &str, content: &str) -> String {
    format!("<!DOCTYPE a [{doctype}]>\n<rdf:RDF><owl:Class><rdfs:label>{content}</rdfs:label></owl:Class></rdf:RDF>")
}

#[test]
fn deep_nesting_survives_every_format() {
    with_large_stack(|| {
        let original = read(&format!("Prefix(:=<urn:x:>) Ontology({})", nested(900)));
        for format in WRITTEN {
            read(&original.written(format)).has(&[&nested(900)]);
        }
    });
}

#[test]
fn nesting_past_the_limit_is_refused() {
    with_large_stack(|| {
        let around = |open: &str, inner: &str, close: &str| {
            [&open.repeat(5 * MAX_NESTING), inner, &close.repeat(5 * MAX_NESTING)].concat()
        };
        for text in [
            format!("Prefix(:=<urn:x:>) Ontology({})", nested(5 * MAX_NESTING)),
            format!("<Ontology>{}</Ontology>", around("<ObjectComplementOf>", "", "</ObjectComplementOf>")),
            format!("Class: A SubClassOf: {}", around("(", "B", ")")),
            format!("Class: A Annotations: {}", around("Annotations: ", "", "p q ")),
            turtle(&format!(":A rdfs:subClassOf {} .", around("[ owl:complementOf ", ":B", "]"))),
        ] {
            assert_eq!(error(&text), format!("1: this is nested more than {MAX_NESTING} deep"));
        }
    });
}

#[test]
fn entities_cannot_multiply_a_file_or_read_another() {
    let doubling: String =
        (1..15).map(|level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10))).collect();
    let too_much = "2: the entities expand to more than 10 times the size of the file";
    assert_eq!(error(&xml(&format!("<!ENTITY e0 ''>{doubling}"), "&e14;")), too_much);
    assert_eq!(error(&xml(&format!("<!ENTITY e '{}'>", "x".repeat(10_000)), &"&e;".repeat(10_000))), too_much);
    assert!(error(&xml("<!ENTITY e '&e;'>", "&e;")).contains("defined through itself"));
    assert_eq!(
        error(&xml("<!ENTITY e SYSTEM 'note.txt'>", "&e;")),
        "2: the entity &e; is in another file, which is never read"
    );
}

#[test]
fn shared_blank_nodes_cannot_multiply_a_file() {
    let doubling: String =
        (0..60).map(|level| format!("_:n{level} owl:unionOf (_:n{0} _:n{0}) . ", level + 1)).collect();
    let text = turtle(&format!(":A rdfs:subClassOf _:n0 . {doubling} _:n60 owl:complementOf :B ."));
    assert_eq!(error(&text), "1: shared blank nodes make the axioms far larger than the file");
}

#[test]
fn a_long_namespace_cannot_multiply_a_file() {
    let long = format!("urn:{}", "x".repeat(MAX_NAMESPACE_LENGTH));
    for text in [
        format!("Prefix(:=<{long}>) Ontology()"),
        format!("@prefix : <{long}> . :a :b :c ."),
        format!("<rdf:RDF xmlns='{long}'/>"),
        format!("<Ontology><Prefix name='' IRI='{long}'/></Ontology>"),
        format!("ontology: {long}"),
    ] {
        assert_eq!(error(&text), format!("1: a namespace or base is longer than {MAX_NAMESPACE_LENGTH} bytes"));
    }
}
