//! How names are shown, and what is said of those that are likely not the ones meant.

use dlsp_analysis::{Level, Snapshot};

use crate::fixture::{Fixture, MAIN, resolve};

const SKOS: &str = "prefix skos: <http://www.w3.org/2004/02/skos/core#>\n";

fn shown(snapshot: &Snapshot, iri: &str) -> String {
    snapshot.display(snapshot.names().get(iri).unwrap())
}

#[test]
fn one_rule_names_a_concept_in_messages_and_in_the_tree() {
    for (declaration, iri, expected) in [
        ("concept IceCream @label \"Sorvete\"@pt", "urn:dl:IceCream", "IceCream"),
        ("concept Topping2 @label \"Cobertura2\"@pt", "urn:dl:Topping2", "Topping2"),
        ("concept T_0042 @label \"Sorvete\"@pt", "urn:dl:T_0042", "'Sorvete'"),
        ("concept T_1 @skos:prefLabel \"goat\"@en @label \"Ziege\"@de", "urn:dl:T_1", "'goat'"),
        ("annotation a ⊑ b\nannotation b ⊑ rdfs:label\nconcept T_1 @a \"goat\"", "urn:dl:T_1", "'goat'"),
        ("annotation a ⊑ rdfs:label\nconcept T_1 @a \"billy\"@en @label \"goat\"", "urn:dl:T_1", "'goat'"),
        ("concept <http://example.org/a#Goat>", "http://example.org/a#Goat", "Goat"),
        ("concept <urn:a#Goat>\nconcept <urn:b#Goat>", "urn:a#Goat", "<urn:a#Goat>"),
    ] {
        let snapshot = Fixture::new(&format!("{SKOS}{declaration}\n")).settled(MAIN);
        assert_eq!(shown(&snapshot, iri), expected);
        let entry = snapshot.hierarchy_level(None).into_iter().find(|entry| entry.iri == iri).unwrap();
        assert_eq!(entry.label, expected.trim_matches('\''));
    }
}

#[test]
fn labels_follow_an_edit_to_their_property() {
    let mut fixture = Fixture::new("concept T_1 @name \"goat\"\nKid ⊑ 'goat'\n");
    assert_eq!(fixture.problems(MAIN), ["unknown-name 'goat'"]);
    fixture.append(MAIN, "annotation name ⊑ rdfs:label\n");
    assert_eq!(fixture.problems(MAIN), [""; 0]);
    fixture.replace(MAIN, "rdfs:label", "rdfs:comment");
    assert_eq!(fixture.problems(MAIN), ["unknown-name 'goat'"]);
}

#[test]
fn a_quoted_label_keeps_to_rdfs_label_where_there_is_one() {
    let snapshot =
        resolve(&format!("{SKOS}concept A @label \"bank\"\nconcept B @skos:prefLabel \"bank\"\nC ⊑ 'bank'\n"));
    assert_eq!(crate::fixture::axioms(&snapshot), ["SubClassOf(C A)"]);
    assert_eq!(shown(&snapshot, "urn:dl:B"), "'bank' (B)");
}

#[test]
fn a_question_about_a_name_that_the_ontology_lacks_names_the_nearest() {
    for question in ["ask Margarita ⊑ Pizza", "forbid Margarita ⊑ Pizza", "ask Margarita"] {
        let mut fixture = Fixture::new(&format!("Margherita ⊑ Pizza\n{question}\n"));
        let found = fixture.diagnostic(MAIN, "absent-name");
        assert_eq!(found.message, "the ontology has no Margarita; the nearest that it has is Margherita");
        fixture.apply(&found.fixes[0]);
        assert!(fixture.text(MAIN).ends_with(&format!("{}\n", question.replace("Margarita", "Margherita"))));
    }
    let exercise = Fixture::new("Margherita ⊑ Pizza\nask X ⊓ ¬X\n");
    assert_eq!(exercise.diagnostic(MAIN, "absent-name").level, Level::Information);
    assert_eq!(Fixture::new("ask X ⊓ ¬X\n").settled(MAIN).diagnostics(), []);
}

#[test]
fn a_question_in_a_file_takes_an_obo_id() {
    let text = "prefix obo: <http://purl.obolibrary.org/obo/>\nobo:TT_1 ⊑ obo:TT_2\nexpect TT:1 ⊑ TT:2\n";
    assert_eq!(Fixture::new(text).settled(MAIN).diagnostics(), []);
}

#[test]
fn a_bare_name_that_an_import_has_under_another_namespace_gets_its_prefix() {
    let farm = "prefix : <http://example.org/farm#>\nGoat ⊑ Animal\n";
    let mine = "import \"farm.dl\"\nDwarf ⊑ Goat\nNanny ⊑ Goat\n";
    let mut fixture = Fixture::with_files(&[("farm.dl", farm), (MAIN, mine)]);
    fixture.open(MAIN);
    assert_eq!(fixture.problems(MAIN), ["missing-prefix Goat"]);
    fixture.apply(&fixture.diagnostic(MAIN, "missing-prefix").fixes[0]);
    let mended = "import \"farm.dl\"\nprefix farm: <http://example.org/farm#>\nDwarf ⊑ farm:Goat\nNanny ⊑ farm:Goat\n";
    assert_eq!((fixture.text(MAIN), fixture.problems(MAIN)), (mended.to_owned(), Vec::new()));
    fixture.append(MAIN, "concept Animal\nPet ⊑ Animal\n");
    assert_eq!(fixture.problems(MAIN), [""; 0]);
}
