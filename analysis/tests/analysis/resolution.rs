//! Names and kinds.

use dlsp_analysis::{Options, Query, Session};

use crate::fixture::{Fixture, MAIN, axioms, problems, resolve};

/// The axiom is there in either order of the lines.
#[track_caller]
fn gives(text: &str, axiom: &str) {
    for text in [text.to_owned(), text.lines().rev().collect::<Vec<_>>().join("\n")] {
        let snapshot = resolve(&text);
        assert_eq!(problems(&snapshot), [""; 0], "{text}");
        assert!(axioms(&snapshot).contains(&axiom.to_owned()), "{text}\ngives {:#?}", axioms(&snapshot));
    }
}

#[test]
fn an_inclusion_takes_its_kind_from_other_statements() {
    gives("r ⊑ s", "SubClassOf(r s)");
    gives("r ⊑ s\nA ⊑ ∃s.B", "SubObjectPropertyOf(r s)");
    gives("r ⊑ s\ns ⊑ t\nt ≡ u\nu(a, b)", "SubObjectPropertyOf(r s)");
    gives("r ⊑ s\ns ⊑ t\nt(a, 1)", "SubDataPropertyOf(r s)");
    gives("role r ⊑ s", "SubObjectPropertyOf(r s)");
    gives("disjoint r, s\nattribute s", "DisjointDataProperties(r s)");
    gives("r ⊑ owl:topObjectProperty\nq ⊑ r", "SubObjectPropertyOf(q r)");
}

#[test]
fn a_restriction_takes_its_kind_from_its_filler_or_its_role() {
    gives("A ⊑ ∃r.B", "SubClassOf(A ObjectSomeValuesFrom(r B))");
    gives("A ⊑ ∃r.xsd:date", "SubClassOf(A DataSomeValuesFrom(r xsd:date))");
    gives("A ⊑ ∃r.Adult\ndatatype Adult\nfunctional r", "FunctionalDataProperty(r)");
    gives("range age : xsd:integer\ndomain age : Person", "DataPropertyDomain(age Person)");
    gives("key Person : parent, ssn\nssn(a, \"1\")", "HasKey(Person (parent) (ssn))");
    gives("A ⊑ ∀r∘s.B", "SubClassOf(A ObjectAllValuesFrom(r ObjectAllValuesFrom(s B)))");
}

#[test]
fn punning_is_allowed() {
    gives("Eagle ⊑ Bird\nEagle : Species", "ClassAssertion(Species Eagle)");
    gives("role r\nconcept xsd:string\nA ⊑ ∃r.xsd:string", "SubClassOf(A ObjectSomeValuesFrom(r xsd:string))");
    gives("concept xsd:date\nA ⊑ xsd:date", "SubClassOf(A xsd:date)");
    gives("concept A, B\nrole A\nA ⊑ B", "SubClassOf(A B)");
    gives("concept A, B\nrole A, B\nconcept A ⊑ B", "SubClassOf(A B)");
}

#[test]
fn statement_words_are_names_elsewhere() {
    gives("role ⊑ range\nA ⊑ ∃domain.range", "SubClassOf(role range)");
}

#[test]
fn all_spellings_of_a_name_are_one_name() {
    let text = "prefix : <urn:x#>\nprefix x: <urn:x#>\ndisjoint Gro\u{308}ße, x:Größe, <urn:x#Größe>, `Größe`";
    gives(text, "DisjointClasses(urn:x#Größe urn:x#Größe urn:x#Größe urn:x#Größe)");
}

#[test]
fn kinds_that_exclude_each_other_are_reported() {
    for (text, problem) in [
        ("age(a, 3)\nage(b, 4)\nage(a, b)", "kind-conflict age"),
        ("concept A\nrole r\nA ⊑ r", "kind-conflict A"),
        ("role r\nattribute d\nr ⊑ d", "kind-conflict d"),
        ("attribute d\nconcept B\nA ⊑ ∃d.B", "kind-conflict B"),
        ("role r\ndatatype D\nA ⊑ ∃r.D", "kind-conflict r"),
        ("A ⊑ ∃d.({1} ⊓ ∃r.B)", "syntax ∃r.B"),
        ("A ⊑ _:x", "kind-conflict _:x"),
    ] {
        assert_eq!(problems(&resolve(text)), [problem], "{text}");
    }
}

#[test]
fn an_equals_sign_between_concepts_is_a_slip() {
    gives("a = b", "SameIndividual(a b)");
    let mut fixture = Fixture::new("Human = Person\nPerson ⊑ Animal\n");
    assert_eq!(fixture.problems(MAIN), ["syntax ="]);
    fixture.apply(&fixture.action("=", "Replace `=` with `≡`"));
    assert_eq!(fixture.text(MAIN), "Human ≡ Person\nPerson ⊑ Animal\n");
}

#[test]
fn an_unknown_prefix_leaves_out_one_statement() {
    let mut fixture = Fixture::new("A ⊑ obo:B\nC ⊑ D\nask john:Parent\n");
    assert_eq!(axioms(&fixture.snapshot(MAIN)), ["SubClassOf(C D)"]);
    fixture.apply(&fixture.action("john", "Write `john : Parent`"));
    fixture.apply(&fixture.action("obo", "Add `prefix obo: <http://purl.obolibrary.org/obo/>`"));
    assert_eq!(fixture.problems(MAIN), [""; 0]);
}

#[test]
fn a_prefix_has_one_namespace() {
    assert_eq!(problems(&resolve("prefix a: <urn:1>\nprefix a: <urn:2>")), ["syntax prefix a: <urn:2>"]);
}

#[test]
fn a_query_is_read_with_the_kinds_and_names_of_the_file() {
    let text = "prefix p: <urn:p#>\ntransitive r\np:Pizza ⊑ Food";
    let mut snapshot = Session::from_text(text, &Options::default()).snapshot;
    let mut read = |query| match snapshot.parse_query(query)? {
        Query::Axiom(axiom) => Ok(dlsp_owl::axiom_to_functional(&axiom, snapshot.names())),
        Query::Concept(concept) => Ok::<_, String>(snapshot.display_concept(&concept)),
    };
    assert_eq!(read("new <= r").unwrap(), "SubObjectPropertyOf(<urn:dl:new> <urn:dl:r>)");
    assert_eq!(read("r some Pizza").unwrap(), "∃r.p:Pizza");
    assert_eq!(read("'none' ⊑ Food").unwrap_err(), "no entity has the label 'none'");
    assert_eq!(read("A\nB").unwrap_err(), "give one axiom or concept");
}

#[test]
fn a_prefix_is_declared_with_the_indentation_of_its_neighbours() {
    for text in ["  A ⊑ obo:B\n", "  ontology <urn:o>\n  A ⊑ obo:B\n"] {
        let mut fixture = Fixture::new(text);
        fixture.apply(&fixture.action("obo", "Add `prefix obo: <http://purl.obolibrary.org/obo/>`"));
        assert_eq!(fixture.problems(MAIN), [""; 0], "{}", fixture.text(MAIN));
    }
}
