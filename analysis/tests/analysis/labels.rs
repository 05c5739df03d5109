//! Labels as names, and in messages.

use dlsp_analysis::{Options, Session};

use crate::fixture::{Fixture, MAIN, axioms, problems, resolve};

#[test]
fn a_label_is_a_name_however_it_is_typeset() {
    let labels = "concept X1 @label \"Crohn's disease, acute\"\nconcept X2 @rdfs:label \"Gro\u{308}ße\"@de\n";
    for axiom in ["'Crohn\\'s disease, acute' ⊑ 'Größe'", "‘Crohn’s\u{a0}disease, acute’ ⊑ 'Größe'"] {
        assert_eq!(axioms(&resolve(&format!("{labels}{axiom}"))), ["SubClassOf(X1 X2)"]);
    }
}

#[test]
fn a_label_must_name_one_entity() {
    let mut fixture = Fixture::new("concept X1, X2 @label \"cell\"\nA ⊑ 'cell'\nB ⊑ 'nucleus'\n");
    assert_eq!(fixture.problems(MAIN), ["unknown-name 'cell'", "unknown-name 'nucleus'"]);
    assert_eq!(fixture.diagnostic(MAIN, "unknown-name").message, "2 entities have the label 'cell': X1, X2");
    fixture.replace(MAIN, ", X2 @label \"cell\"", " @label \"cell\"\nconcept X2 @label \"nucleus\"");
    assert_eq!(problems(&fixture.snapshot(MAIN)), [""; 0]);
    assert_eq!(axioms(&fixture.snapshot(MAIN)), ["SubClassOf(A X1)", "SubClassOf(B X2)"]);
}

#[test]
fn messages_show_the_label_in_the_preferred_language() {
    let text = "concept X1 @label \"dog\"@en @label \"Hund\"@de-AT\nconcept Cat @label \"gato\"@pt";
    let shown = |language: &str| {
        let options = Options { language: Some(language.into()), ..Options::default() };
        let snapshot = Session::from_text(text, &options).snapshot;
        ["urn:dl:X1", "urn:dl:Cat"].map(|iri| snapshot.display(snapshot.names().get(iri).unwrap()))
    };
    assert_eq!(shown("de"), ["'Hund'", "Cat"]);
    assert_eq!(shown("pt"), ["'dog'", "'gato'"]);
}

#[test]
fn a_label_cannot_be_changed_to_nothing() {
    let fixture = Fixture::new("'cell' ⊑ A\nconcept X1 @label \"cell\"\n");
    let renamed = fixture.workspace.rename(&fixture.snapshot(MAIN), 1, " ");
    assert_eq!(renamed.err().as_deref(), Some("The new label is empty."));
}
