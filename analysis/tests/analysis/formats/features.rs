//! Each format gets the same features.

use dlsp_analysis::{Block, TextEdit};

use super::{opened, zoos};
use crate::fixture::{axioms, marked};

#[test]
fn hovers_symbols_and_navigation_know_the_terms() {
    for (name, fixture) in zoos() {
        let (snapshot, heron) = (fixture.settled(name), fixture.term(name, 5, false));
        assert_eq!(fixture.problems(name), [""; 0], "{name}");
        let Some(Block::Bullets(facts)) = snapshot.hover(heron).unwrap().page.0.pop() else { panic!("{name}") };
        let facts: Vec<_> = facts.iter().map(|it| it.text.plain()).collect();
        assert_eq!(facts[0], "Superclasses: 'bird', 'predator' (inferred)", "{name}");
        assert!(facts.last().unwrap().contains("'heron' ⊑ ∃'eats'.'fish'"), "{name}: {facts:?}");

        let definition = snapshot.definition_at(fixture.term(name, 3, true)).unwrap();
        assert!(marked(&snapshot, &definition).trim_end_matches('>').ends_with('3'), "{name}");
        let (symbols, _) = snapshot.document_symbols();
        assert_eq!(symbols.iter().filter(|it| it.iri.contains("/Z_")).count(), 6, "{name}");
        let hints = snapshot.inlay_hints(0..fixture.text(name).len());
        assert!(
            hints.iter().any(|it| it.text == "eats") && hints.iter().any(|it| it.text.contains("⊑ 'predator'")),
            "{name}"
        );
        assert_eq!(snapshot.lenses().len(), 5, "{name}");
        assert!(snapshot.format(None).is_empty());
    }
}

#[test]
fn a_name_is_completed_by_its_label_its_synonym_or_its_id() {
    for (name, mut fixture) in zoos() {
        let before = fixture.text(name);
        let mut range = fixture.snapshot(name).hover(fixture.term(name, 3, true)).unwrap().range;
        for typed in ["bir", "fow", "Z:2"] {
            fixture.edit(name, range.clone(), typed);
            let completions = fixture.snapshot(name).completions(range.start + typed.len()).unwrap();
            let text = &completions.items.first().unwrap_or_else(|| panic!("{name}: {typed}")).text;
            fixture.edit(name, completions.replaced, text);
            range = range.start..range.start + text.len();
            let snapshot = fixture.snapshot(name);
            let definition = snapshot.definition_at(range.start + 1).unwrap_or_else(|| panic!("{name}: {text}"));
            assert!(
                marked(&snapshot, &definition).trim_end_matches('>').ends_with('2'),
                "{name}: {typed} gives {text}"
            );
            assert!(fixture.text(name).len().abs_diff(before.len()) < 40 && snapshot.is_read_whole());
        }
    }
}

#[test]
fn a_term_is_renamed_everywhere() {
    for (name, mut fixture) in zoos() {
        let (snapshot, before) = (fixture.settled(name), fixture.text(name));
        let (old, new) = if name == "z.obo" { ("Z:3", "Z:7") } else { ("Z_3", "Z_7") };
        let groups = fixture.workspace.rename(&snapshot, fixture.term(name, 3, true), new).unwrap();
        let mut edits: Vec<TextEdit> = groups.into_iter().flat_map(|(_, edits)| edits).collect();
        edits.sort_by_key(|edit| std::cmp::Reverse(edit.location.range.start));
        edits.iter().for_each(|edit| fixture.edit(name, edit.location.range.clone(), &edit.text));
        assert_eq!(fixture.text(name), before.replace(old, new));
    }
}

#[test]
fn a_name_is_declared_in_the_files_own_syntax() {
    let text = "Prefix(:=<urn:x:>)\nOntology(\nDeclaration(Class(:A))\nSubClassOf(:A :Other)\n)\n";
    let mut fixture = super::Fixture::with_files(&[("a.ofn", text)]);
    fixture.open("a.ofn");
    let action = fixture.action_in("a.ofn", text.find(":Other").unwrap(), "Declare the concept");
    fixture.apply(&action);
    assert_eq!(fixture.text("a.ofn").replacen("Declaration(Class(:Other))\n", "", 1), text);
    assert_ne!(fixture.text("a.ofn"), text);
}

#[test]
fn an_inferred_superclass_is_stated_in_the_files_own_syntax() {
    for (name, mut fixture) in zoos() {
        let mut expected = axioms(&fixture.settled(name));
        let action = fixture.action_in(name, fixture.term(name, 5, false), "State the inferred superclass");
        assert!(action.edits.iter().all(|edit| edit.location.range.is_empty()), "{name}");
        fixture.apply(&action);
        expected.push("SubClassOf(http://purl.obolibrary.org/obo/Z_5 http://purl.obolibrary.org/obo/Z_4)".into());
        expected.sort();
        assert_eq!((axioms(&fixture.settled(name)), fixture.problems(name)), (expected, vec![]), "{name}");
    }
}

#[test]
fn a_miscased_element_is_mended_in_both_its_tags() {
    let text =
        "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:owl='http://www.w3.org/2002/07/owl#'>
      <owl:Ontology/><owl:class rdf:about='urn:A'></owl:class></rdf:RDF>";
    let mut fixture = opened("a.owl", text);
    fixture.apply(&fixture.action_in("a.owl", text.find("owl:class").unwrap(), "Change to"));
    assert_eq!(fixture.text("a.owl"), text.replace("owl:class", "owl:Class"));
}

#[test]
fn two_kinds_in_one_statement_are_not_said_to_be_in_two_places() {
    let conflict = |between| {
        let text = format!(
            "@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix : <urn:x:> .
             :p a owl:ObjectProperty {between} owl:DatatypeProperty ."
        );
        let diagnostic = opened("a.ttl", &text).diagnostic("a.ttl", "kind-conflict");
        (diagnostic.message.contains("elsewhere"), diagnostic.related.len())
    };
    assert_eq!([",", ".\n:p a"].map(conflict), [(false, 0), (true, 1)]);
}

#[test]
fn rdf_or_xml_that_is_no_ontology_is_left_alone() {
    for (name, text) in [("pom.xml", "<project xmlns='urn:x'><a></b></project>"), ("data.ttl", "<urn:a> <urn:p> y:b")] {
        let fixture = opened(name, text);
        assert!(fixture.workspace.snapshot(&fixture.file(name)).is_none());
    }
    let mut fixture = opened("new.ttl", "");
    fixture.edit("new.ttl", 0..0, "@prefix : <urn:x:> .\n:A rdfs:subClassOf owl:Nothing , y:B .");
    assert!(fixture.problems("new.ttl").contains(&"syntax y:B".to_owned()));
}
