//! What is offered at a cursor, and how a name is written in place of another.

use dlsp_owl::Format;
use dlsp_reasoner::Kind;

use super::{Live, samples};

#[test]
fn the_place_tells_the_kind_and_the_form_of_a_name() {
    let rdf = |text: &str| {
        format!("<rdf:RDF xmlns:x='urn:x:'>\n  <owl:Class rdf:about='urn:x:A'>\n    {text}\n  </owl:Class>\n</rdf:RDF>")
    };
    let turtle = |text: &str| format!("@prefix : <urn:x:> .\n{text}\n:Z a owl:Class .");
    let ofn = |text: &str| format!("Prefix(:=<urn:x:>)\nOntology(\n{text}\n)");
    let omn = |text: &str| format!("Prefix: : <urn:x:>\nClass: A\n  {text}\n\nClass: Z");
    let owx = |text: &str| format!("<Ontology>\n  <SubClassOf>\n    {text}\n  </SubClassOf>\n</Ontology>");
    let obo = |text: &str| format!("idspace: x urn:x:\n[Term]\nid: x:A\n{text}\n");
    for (format, text, offer) in [
        (Format::Turtle, turtle(":A rdfs:subClassOf :b$c ."), Some((":b", Kind::Concept, ":B"))),
        (Format::Turtle, turtle(":A rdfs:subClassOf [ owl:onProperty $"), Some(("", Kind::Role, ":B"))),
        (
            Format::Turtle,
            turtle(":A owl:equivalentClass [ owl:oneOf ( :a <ur$"),
            Some(("<ur", Kind::Individual, "<urn:x:B>")),
        ),
        (Format::Turtle, turtle(":A rdfs:subClassOf 'saline la$"), Some(("'saline la", Kind::Concept, ":B"))),
        (Format::Turtle, turtle(":A rdfs:label \"b$\" ."), None),
        (Format::Turtle, turtle(":A a owl:Class . # b$"), None),
        (Format::Functional, ofn("SubClassOf(:A ObjectSomeValuesFrom(b$"), Some(("b", Kind::Role, ":B"))),
        (Format::Functional, ofn("ClassAssertion(ObjectComplementOf(:A) $)"), Some(("", Kind::Individual, ":B"))),
        (Format::Manchester, omn("SubClassOf: r some 'a b$"), Some(("'a b", Kind::Concept, "B"))),
        (Format::Manchester, omn("SubClassOf: r value $"), Some(("", Kind::Individual, "B"))),
        (Format::Obo, obo("is_a: saline la$"), Some(("saline la", Kind::Concept, "x:B"))),
        (Format::Obo, obo("relationship: pa$"), Some(("pa", Kind::Role, "x:B"))),
        (Format::Obo, obo("name: b$"), None),
        (Format::RdfXml, rdf("<rdfs:subClassOf rdf:resource=\"a b$\"/>"), Some(("a b", Kind::Concept, "urn:x:B"))),
        (Format::RdfXml, rdf("<rdfs:subClassOf rdf:resource=\"a$"), Some(("a", Kind::Concept, "urn:x:B"))),
        (Format::RdfXml, rdf("<x:b$"), Some(("x:b", Kind::Role, "x:B"))),
        (Format::OwlXml, owx("<ObjectProperty IRI='b$'/>"), Some(("b", Kind::Role, "urn:x:B"))),
    ] {
        let (offset, live) = (text.find('$').unwrap(), Live::new(&text.replace('$', ""), format));
        let found = live.document.cursor(offset).map(|cursor| {
            (&live.text[cursor.typed], cursor.kinds[0], live.document.speller(offset, cursor.form)("urn:x:B").unwrap())
        });
        assert_eq!(found, offer.map(|(typed, kind, name)| (typed, kind, name.to_owned())), "{text}");
    }
}

#[test]
fn a_name_is_respelled_wherever_it_is_written() {
    for (format, text) in samples() {
        let live = Live::new(&text, format);
        let mut names: Vec<_> = live.document.mentions_in(0..text.len()).map(|it| it.name).collect();
        names.sort_unstable();
        names.dedup();
        names.retain(|&name| ["zoo#", "zoo.owl#", "urn:x:", "/Z_"].iter().any(|it| live.names.iri(name).contains(it)));
        assert!(names.len() > 2);
        for name in names {
            let (old, new) = (live.names.iri(name), format!("{}New", live.names.iri(name)));
            let mentions = live.document.mentions_of(|own| own == name);
            let mut edits: Vec<_> = mentions.iter().flat_map(|it| live.document.respell(it, &new).unwrap()).collect();
            edits.sort_by_key(|edit| edit.range.start);
            edits.dedup();
            let renamed = live.after(&edits);
            let iris = |live: &Live| {
                let mut iris = Vec::new();
                live.document.to_document().for_each_entity(&mut |it| iris.push(live.names.iri(it.name).to_owned()));
                iris.retain(|iri| !iri.starts_with("_:"));
                iris.iter_mut().filter(|iri| *iri == old).for_each(|iri| iri.clone_from(&new));
                iris.sort_unstable();
                iris
            };
            assert_eq!(iris(&renamed), iris(&live), "{format:?}: {old}");
            renamed.document.to_document().for_each_entity(&mut |it| assert_ne!(it.name, name, "{format:?}: {old}"));
        }
    }
}
