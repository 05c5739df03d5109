//! Small files that stand for huge or deep things.

use dlsp_owl::{Document, MAX_NAMESPACE_LENGTH, MAX_NESTING};
use dlsp_reasoner::{Axiom, Concept, Names};

use crate::rdf::turtle;
use crate::{WRITTEN, error, read, with_large_stack};

fn nested(depth: usize) -> String {
    format!("SubClassOf(:A {}:B{})", "ObjectSomeValuesFrom(:r ".repeat(depth), ")".repeat(depth))
}

fn xml(doctype: &str, content: &str) -> String {
    format!("<!DOCTYPE a [{doctype}]>\n<rdf:RDF><owl:Class><rdfs:label>{content}</rdfs:label></owl:Class></rdf:RDF>")
}

/// Axioms that are `depth` constructors deep, for each way to nest.
fn deep_axioms(depth: usize) -> Vec<String> {
    let around = |open: &str, inner: &str, count| [&open.repeat(count), inner, &")".repeat(count)].concat();
    let class = |open, inner| format!("SubClassOf(:A {})", around(open, inner, depth - 1));
    let facet = r#"DatatypeRestriction(xsd:string xsd:pattern "a")"#;
    let annotations = "Annotation(".repeat(depth) + &"rdfs:label :A) ".repeat(depth);
    vec![
        nested(depth),
        class("ObjectComplementOf(", "ObjectOneOf(:a)"),
        class("ObjectUnionOf(:B ", "ObjectHasSelf(:r)"),
        class("ObjectMinCardinality(2 ObjectInverseOf(:r) ", ":B"),
        format!("DataPropertyRange(:d {})", around("DataComplementOf(", facet, depth - 1)),
        format!("SubClassOf({annotations}:A :B)"),
    ]
}

fn ontology(axiom: &str) -> String {
    format!("Prefix(:=<urn:x:>) Ontology({axiom})")
}

#[test]
fn nesting_at_the_limit_survives_every_format() {
    with_large_stack(|| {
        for axiom in deep_axioms(MAX_NESTING) {
            let original = read(&ontology(&axiom));
            for format in WRITTEN {
                read(&original.written(format)).has(&[&axiom]).reports(&[]);
            }
        }
    });
}

#[test]
fn one_level_more_is_neither_read_nor_written() {
    with_large_stack(|| {
        let too_deep = format!("1: this is nested more than {MAX_NESTING} deep");
        for axiom in deep_axioms(MAX_NESTING + 1) {
            assert_eq!(error(&ontology(&axiom)), too_deep);
        }
        let around = |open: &str, inner: &str, close: &str| {
            [&open.repeat(MAX_NESTING + 1), inner, &close.repeat(MAX_NESTING + 1)].concat()
        };
        let complements = around("<ObjectComplementOf>", "<Class IRI='B'/>", "</ObjectComplementOf>");
        let nodes =
            around("<owl:Class><owl:complementOf>", "<owl:Class rdf:ID='B'/>", "</owl:complementOf></owl:Class>");
        for text in [
            format!("<Ontology><SubClassOf><Class IRI='A'/>{complements}</SubClassOf></Ontology>"),
            format!(
                "<rdf:RDF xmlns='urn:x:'><owl:Class rdf:ID='A'><rdfs:subClassOf>{nodes}</rdfs:subClassOf></owl:Class></rdf:RDF>"
            ),
            turtle(&format!(":A rdfs:subClassOf {} .", around("[ owl:complementOf ", ":B", "]"))),
            format!("Class: A SubClassOf: {}", around("not ", "B", "")),
            format!("Class: A SubClassOf: {}", around("B or (", "B", ")")),
        ] {
            assert_eq!(error(&text), too_deep);
        }

        let mut names = Names::default();
        let name = Concept::Named(names.intern("urn:x:A"));
        let deep = (0..=MAX_NESTING).fold(name.clone(), |inner, _| Concept::Not(inner.into()));
        let document = Document { statements: vec![Axiom::SubConcept(name, deep).into()], ..Document::default() };
        for format in WRITTEN {
            let refusal = dlsp_owl::write(document.clone(), format, &names).unwrap_err();
            assert_eq!(refusal.message, "an axiom would be nested more than 2000 deep, which is the limit");
        }
    });
}

#[test]
fn the_number_in_a_restriction_has_the_limit_of_the_language() {
    let axiom = "SubClassOf(:A ObjectMinCardinality(2147483647 :r))";
    for format in WRITTEN {
        let text = read(&ontology(axiom)).written(format);
        read(&text).has(&[axiom]);
        let past = read(&text.replace("2147483647", "2147483648"));
        let problem = &past.has(&[]).problems[0];
        assert!(
            problem.is_loss && problem.to_string().ends_with("is not a whole number up to 2147483647"),
            "{problem}"
        );
    }
}

#[test]
fn nesting_far_past_the_limit_is_refused() {
    with_large_stack(|| {
        let around = |open: &str, inner: &str, close: &str| {
            [&open.repeat(5 * MAX_NESTING), inner, &close.repeat(5 * MAX_NESTING)].concat()
        };
        for text in [
            format!("Prefix(:=<urn:x:>) Ontology({})", nested(5 * MAX_NESTING)),
            format!("<Ontology>{}</Ontology>", around("<ObjectComplementOf>", "", "</ObjectComplementOf>")),
            format!("Class: A SubClassOf: {}", around("(", "B", ")")),
            format!("Class: A SubClassOf: {}", around("(r) some ", "B", "")),
            format!("Class: A SubClassOf: {} Self", around("inverse (", "r", ")")),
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
fn the_subject_of_a_frame_cannot_multiply_a_file() {
    let text = format!("Class: A{} SubClassOf: B{}", " or A".repeat(2000), ", B".repeat(2000));
    assert_eq!(error(&text), "1: the subject of this frame makes its axioms far larger than the file");
}

#[test]
fn an_inherited_language_tag_cannot_multiply_a_file() {
    let text = format!("<rdf:RDF xmlns='urn:x:' xml:lang='{}'/>", "x".repeat(MAX_NAMESPACE_LENGTH + 1));
    assert_eq!(error(&text), format!("1: a language tag is longer than {MAX_NAMESPACE_LENGTH} bytes"));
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
        format!("Prefix: : <{long}>"),
    ] {
        assert_eq!(error(&text), format!("1: a namespace or base is longer than {MAX_NAMESPACE_LENGTH} bytes"));
    }
}
