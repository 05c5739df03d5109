//! Statements are added, removed and replaced by small edits, which change no others.

use dlsp_owl::live::Change;
use dlsp_owl::{Content, Format, Statement};
use dlsp_reasoner::{Axiom, Name};

use super::{Live, rounds, samples};

impl Live {
    fn changed(&self, changes: &[Change]) -> Option<Self> {
        let label = |name: Name| self.names.iri(name).ends_with("Z_2").then(|| "two".to_owned());
        Some(self.after(&self.document.edits(changes, &self.names, &label)?))
    }

    /// Without annotations and declarations, and with anonymous individuals made alike.
    fn contents(&self) -> Vec<String> {
        let mut all: Vec<_> = self.document.statements().map(|it| self.content(it.statement)).collect();
        all.retain(|axiom| !axiom.starts_with("Declaration") && !axiom.contains("oboInOwl#id"));
        all.sort_unstable();
        all
    }

    fn content(&self, statement: &Statement) -> String {
        let text = self.spell(&statement.content.clone().into());
        let words = text.split_inclusive([' ', '(', ')']);
        words.map(|word| if word.starts_with("_:") { &word[word.len() - 1..] } else { word }).collect()
    }

    fn parse(&mut self, axiom: &str) -> Statement {
        let text = format!("Prefix(:=<urn:x:>) Prefix(z:=<http://purl.obolibrary.org/obo/Z_>) Ontology({axiom})");
        dlsp_owl::read(&text, &Default::default(), &mut self.names).unwrap().0.statements.remove(0)
    }
}

#[test]
fn a_statement_can_be_taken_out_and_put_back() {
    for (format, text) in samples() {
        let live = Live::new(&text, format);
        let (all, errors) = (live.contents(), live.document.flaws().len());
        let mut random = fastrand::Rng::with_seed(1);
        for statement in live.document.statements().filter(|_| random.u64(..30) < rounds()) {
            let own = live.content(statement.statement);
            let is_logical =
                matches!(&statement.statement.content, Content::Axiom(it) if !matches!(**it, Axiom::Declaration(_)));
            // The kind of `:q` rests on its one logical use, and an individual that is written in place has no label.
            if !is_logical && !own.contains("rdfs:label")
                || own.contains(":q")
                || live.spell(statement.statement).contains("_:b") && text == super::SCATTERED
            {
                continue;
            }
            let without = live.changed(&[Change::Remove(statement.id)]).unwrap_or_else(|| panic!("{format:?}: {own}"));
            let mut rest = all.clone();
            rest.remove(rest.iter().position(|it| *it == own).unwrap());
            assert_eq!(without.contents(), rest, "{format:?}: {own}");
            assert!(without.document.flaws().len() <= errors, "{format:?}: {own}: {:?}", without.flaws());
            let Some(again) = without.changed(&[Change::Add { statement: statement.statement.clone(), near: None }])
            else {
                assert!(
                    format == Format::Obo && own.contains("Cardinality") || own.starts_with("SubClassOf(:A :B"),
                    "{format:?}: {own}"
                );
                continue;
            };
            assert_eq!(again.contents(), all, "{format:?}: {own}");
        }
    }
}

/// Makes the changes, each an axiom that goes, one that comes, or both.
#[track_caller]
fn check(format: Format, before: &str, changes: &[(&str, &str)], after: &str) {
    for line_end in ["\n", "\r\n"] {
        let mut live = Live::new(&before.replace('\n', line_end), format);
        let changes = changes.iter().map(|&(old, new)| {
            let [old, new] = [old, new].map(|axiom| (!axiom.is_empty()).then(|| live.parse(axiom)));
            let old =
                old.map(|old| live.document.statements().find(|it| it.statement.content == old.content).unwrap().id);
            match (old, new) {
                (Some(old), Some(new)) => Change::Replace(old, new.content),
                (None, Some(statement)) => Change::Add { statement, near: None },
                (old, None) => Change::Remove(old.unwrap()),
            }
        });
        let changes: Vec<_> = changes.collect();
        assert_eq!(live.changed(&changes).expect("there is an edit").text, after.replace('\n', line_end));
    }
}

const DEFINITION: &str = "EquivalentClasses(:A ObjectIntersectionOf(:B :C))";
const INCLUSION: &str = "SubClassOf(:A ObjectIntersectionOf(:B :C))";

#[test]
fn turtle_is_edited_clause_by_clause() {
    let turtle = |text: &str| {
        format!(
            "@prefix : <urn:x:> .\n@prefix owl: <http://www.w3.org/2002/07/owl#> .\n@prefix s: <http://www.w3.org/2000/01/rdf-schema#> .\n\n{text}\n"
        )
    };
    let check = |before: &str, changes: &[(&str, &str)], after: &str| {
        check(Format::Turtle, &turtle(before), changes, &turtle(after))
    };
    let both = ":A a owl:Class ;\n   s:subClassOf :B ,\n                :C ; # why\n   s:label 'a' .";
    check(both, &[("SubClassOf(:A :B)", "")], ":A a owl:Class ;\n   s:subClassOf :C ; # why\n   s:label 'a' .");
    check(
        both,
        &[("SubClassOf(:A :B)", ""), ("SubClassOf(:A :C)", "")],
        ":A a owl:Class ;\n   # why\n   s:label 'a' .",
    );
    check(
        ":A a owl:Class ;\n\ts:label 'a' .",
        &[("", "SubClassOf(:A :B)")],
        ":A a owl:Class ;\n\ts:label 'a' ;\n\ts:subClassOf :B .",
    );
    let definition = ":A owl:equivalentClass [ owl:intersectionOf ( :B :C ) ] .";
    check(definition, &[(DEFINITION, INCLUSION)], &definition.replace("owl:equivalentClass", "s:subClassOf"));
    check(
        ":A s:subClassOf [ owl:intersectionOf ( :B :C ) ] .",
        &[(INCLUSION, "SubClassOf(:A :C)")],
        ":A s:subClassOf :C .",
    );
    check(
        ":A a owl:Class ; s:subClassOf _:x .\n\n_:x owl:complementOf :B .\n\n[] owl:annotatedSource :A ; owl:annotatedProperty s:subClassOf ;\n  owl:annotatedTarget _:x ; s:comment 'c' .\n\n:B a owl:Class .",
        &[("SubClassOf(:A ObjectComplementOf(:B))", "")],
        ":A a owl:Class .\n\n:B a owl:Class .",
    );
}

#[test]
fn rdf_xml_keeps_what_is_described_inside_a_removed_axiom() {
    let rdf = |text: &str| {
        format!(
            "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:rdfs='http://www.w3.org/2000/01/rdf-schema#'>\n{text}\n</rdf:RDF>\n"
        )
    };
    let check =
        |before: &str, changes: &[(&str, &str)], after: &str| check(Format::RdfXml, &rdf(before), changes, &rdf(after));
    let inner = "<owl:Class rdf:about='urn:x:B'><rdfs:label>b</rdfs:label></owl:Class>";
    check(
        &format!("  <owl:Class rdf:about='urn:x:A'>\n    <rdfs:subClassOf>{inner}</rdfs:subClassOf>\n  </owl:Class>"),
        &[("SubClassOf(:A :B)", "")],
        &format!("  <owl:Class rdf:about='urn:x:A'>\n  </owl:Class>\n  {inner}"),
    );
    check(
        "  <owl:Class rdf:about='urn:x:A' />",
        &[("", "SubClassOf(:A :B)")],
        "  <owl:Class rdf:about='urn:x:A'>\n      <rdfs:subClassOf rdf:resource=\"urn:x:B\"/>\n  </owl:Class>",
    );
}

#[test]
fn manchester_is_edited_item_by_item() {
    let frame = |text: &str| format!("Prefix: : <urn:x:>\n\nClass: A\n{text}\n\nClass: B\n");
    let check = |before: &str, changes: &[(&str, &str)], after: &str| {
        check(Format::Manchester, &frame(before), changes, &frame(after))
    };
    let two = "  SubClassOf:\n    B,\n    C";
    check(two, &[("SubClassOf(:A :C)", "")], "  SubClassOf:\n    B");
    check(
        two,
        &[("", "SubClassOf(:A :D)"), ("", "DisjointClasses(:A :E)")],
        &format!("{two},\n    D\n  DisjointWith:\n    E"),
    );
    check("  EquivalentTo: B and C", &[(DEFINITION, INCLUSION)], "  SubClassOf: B and C");
    let reversed = "SubClassOf(ObjectIntersectionOf(:B :C) :A)";
    check("  EquivalentTo: B and C", &[(DEFINITION, reversed)], "  SuperClassOf: B and C");
    check("  SubClassOf: B and C", &[(INCLUSION, "SubClassOf(:A :C)")], "  SubClassOf: C");
}

#[test]
fn obo_is_edited_line_by_line() {
    let term = |text: &str| format!("ontology: z\n\n[Term]\nid: Z:1\nname: one\n{text}\n");
    let check =
        |before: &str, changes: &[(&str, &str)], after: &str| check(Format::Obo, &term(before), changes, &term(after));
    check("is_a: Z:3 ! three\nis_a: Z:4", &[("SubClassOf(z:1 z:3)", "")], "is_a: Z:4");
    check("disjoint_from: Z:3", &[("", "SubClassOf(z:1 z:2)")], "is_a: Z:2 ! two\ndisjoint_from: Z:3");
    let genus = "z:1 ObjectIntersectionOf(z:2 ObjectSomeValuesFrom(z:9 z:3))";
    check(
        "intersection_of: Z:2\nintersection_of: Z:9 Z:3 ! three",
        &[(&format!("EquivalentClasses({genus})"), &format!("SubClassOf({genus})"))],
        "is_a: Z:2\nrelationship: Z:9 Z:3 ! three",
    );
    let new = ["Declaration(Class(z:5))", "SubClassOf(z:5 z:2)", "AnnotationAssertion(rdfs:label z:5 \"five!\")"];
    check("is_a: Z:4", &new.map(|it| ("", it)), "is_a: Z:4\n\n[Term]\nid: Z:5\nname: five\\!\nis_a: Z:2 ! two");
}

#[test]
fn the_functional_syntax_and_owl_xml_are_edited_operand_by_operand() {
    let ofn = |text: &str| format!("Prefix(:=<urn:x:>)\nOntology(\n{text}\n)\n");
    let three = "DisjointClasses(:A :B :C)";
    check(
        Format::Functional,
        &ofn("DisjointClasses(<urn:x:A>  :B :C) # why"),
        &[(three, "DisjointClasses(:A :C)")],
        &ofn("DisjointClasses(<urn:x:A>  :C) # why"),
    );
    let reversed = "SubClassOf(ObjectIntersectionOf(:B :C) :A)";
    check(Format::Functional, &ofn(DEFINITION), &[(DEFINITION, reversed)], &ofn(reversed));
    let owx = |names: &[&str]| {
        let members: String = names.iter().map(|name| format!("\t\t<Class IRI='urn:x:{name}'/>\n")).collect();
        format!("<Ontology>\n\t<DisjointClasses>\n{members}\t</DisjointClasses>\n</Ontology>\n")
    };
    check(Format::OwlXml, &owx(&["A", "B", "C"]), &[(three, "DisjointClasses(:A :B)")], &owx(&["A", "B"]));
}
