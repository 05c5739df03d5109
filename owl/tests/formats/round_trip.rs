//! What is written is read back the same.

use dlsp_owl::Format;

use crate::{EVERYTHING, Read, WRITTEN, read, try_read};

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
    ] {
        let original = read(&format!("Prefix(:=<urn:x:>) Ontology({axiom})"));
        read(&original.written(Format::Turtle)).has(&[axiom]);
        let error = dlsp_owl::write(original.document, format, &original.names).unwrap_err();
        assert!(error.message.contains(reason), "{error}");
    }
}

/// Whatever is accepted can also be written, and the functional syntax of that is read without complaint.
#[test]
fn damaged_files_are_refused_or_read_without_a_panic() {
    let mut random = fastrand::Rng::with_seed(7);
    let rounds = std::env::var("DLSP_DAMAGE_ROUNDS").map_or(40, |rounds| rounds.parse().unwrap());
    let texts = WRITTEN.map(|format| read(EVERYTHING).written(format));
    for text in texts.iter().map(String::as_str).chain([crate::obo::SAMPLE]) {
        let pieces: Vec<_> = text.split_inclusive(|it: char| !it.is_alphanumeric()).collect();
        for _ in 0..rounds {
            let mut damaged = pieces.clone();
            for _ in 0..random.usize(1..4) {
                let (at, other) = (random.usize(..damaged.len()), pieces[random.usize(..pieces.len())]);
                damaged[at] = ["", other, other, "é", "\\"][random.usize(..5)];
            }
            let Ok(accepted) = try_read(&damaged.concat()) else { continue };
            _ = dlsp_owl::write(accepted.document.clone(), WRITTEN[random.usize(1..6)], &accepted.names);
            read(&accepted.written(Format::Functional)).reports(&[]);
        }
    }
}
