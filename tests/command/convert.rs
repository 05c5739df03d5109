//! `dlsp convert`.

use super::{FAMILY, pigeonhole};
use crate::folder::Folder;

/// In the form that conversion gives, so it must come back byte for byte.
const ZOO: &str = r#"ontology <http://example.org/zoo> version <http://example.org/zoo/2>
  @comment "A zoo." [@comment "Small."]

prefix : <http://example.org/zoo#>
prefix obo: <http://purl.obolibrary.org/obo/>

annotation note
annotation note ⊑ rdfs:comment
annotation range note : xsd:string

datatype Adult
datatype Adult ≡ xsd:integer[≥ 18, < 150]

concept eats
role eats
concept eats ⊑ Animal
role eats ⊑ likes

role likes

role near
likes ∘ eats⁻ ⊑ near

attribute age
range age : Adult ⊔ {-1.50, "x"@de}

concept `4.0`
`4.0` ⊑ ∃likes.({tom}) ⊓ (∃likes.{tom} ⊓ ≤1 age)

concept Animal
  @note "two\nlines" [@note "one" [@note "two"]]
Animal ⊑ ∀likes.obo:Z_0001
  @note "on an axiom"

concept obo:Z_0001
  @label "keeper"

individual tom
¬age(tom, 3)

(=2 likes) ⊑ Animal
"#;

#[test]
fn a_file_comes_back_the_same_through_each_format() {
    let folder = Folder::with(&[("zoo.dl", ZOO)]);
    for middle in ["z.ofn", "z.owx", "z.owl.xml", "z.omn", "z.owl", "z.ttl.gz"] {
        folder.dlsp(&["convert", "zoo.dl", "-o", middle]).exits(0).prints("");
        // The format is told by content.
        std::fs::rename(folder.path().join(middle), folder.path().join("any.owl")).unwrap();
        folder.dlsp(&["convert", "any.owl", "-o", "back.dl"]).exits(0);
        assert_eq!(folder.read("back.dl"), ZOO, "{middle}");
    }
}

#[test]
fn rules_and_annotated_declarations_are_carried_through() {
    let rule =
        "DLSafeRule(Body(ClassAtom(:A Variable(<urn:swrl:var#x>))) Head(ClassAtom(:B Variable(<urn:swrl:var#x>))))";
    let declaration = "Declaration(Annotation(rdfs:label \"own\") Class(:A))";
    let stray = "AnnotationAssertion(rdfs:label :other \"stray\")";
    let folder = Folder::with(&[("a.ofn", &format!("Prefix(:=<urn:x:>) Ontology({rule} {declaration} {stray})"))]);
    folder.dlsp(&["convert", "a.ofn", "-o", "a.dl"]).exits(0);
    folder.dlsp(&["convert", "a.dl", "-o", "b.ofn"]).exits(0);
    let back = folder.read("b.ofn");
    assert!([rule, declaration, stray].iter().all(|axiom| back.contains(axiom)), "{back}");
}

#[test]
fn the_variables_of_a_rule_keep_their_iris() {
    for (x, y, is_readable) in [
        ("urn:swrl:var#x", "urn:swrl:var#y", true),
        ("urn:swrl#x", "urn:swrl#y", true),
        ("http://example.org/a#x", "http://example.org/b#x", false),
        ("urn:swrl:var#größe", "urn:swrl:var#y-", false),
    ] {
        let atom = |role| format!("ObjectPropertyAtom(:{role} Variable(<{x}>) Variable(<{y}>))");
        let rule = format!("DLSafeRule(Annotation(rdfs:label \"own\") Body({}) Head({}))", atom("r"), atom("s"));
        let folder = Folder::with(&[("a.ofn", &format!("Prefix(:=<urn:x:>) Ontology({rule})"))]);
        for (input, output) in [("a.ofn", "a.dl"), ("a.dl", "back.ofn"), ("a.ofn", "direct.ofn")] {
            folder.dlsp(&["convert", input, "-o", output]).exits(0);
        }
        assert!(folder.read("back.ofn").contains(x));
        assert_eq!(folder.read("back.ofn"), folder.read("direct.ofn"));
        assert_eq!(folder.read("a.dl").contains("rule r(?x, ?y) → s(?x, ?y)"), is_readable, "{x}");
        folder.dlsp(&["check", "a.dl"]).exits(0);
    }
}

#[test]
fn a_datatype_that_is_used_as_a_class_stays_one() {
    let axiom = "SubClassOf(:A ObjectSomeValuesFrom(:r xsd:string))";
    let folder = Folder::with(&[("a.ofn", &format!("Prefix(:=<urn:x:>) Ontology({axiom})"))]);
    folder.dlsp(&["convert", "a.ofn", "-o", "a.dl"]).exits(0);
    folder.dlsp(&["convert", "a.dl", "-o", "b.ofn"]).exits(0);
    assert!(folder.read("b.ofn").contains(axiom), "{}", folder.read("b.ofn"));
}

#[test]
fn what_owl_lacks_is_spelled_out_or_reported() {
    let folder = Folder::with(&[("a.dl", "unique names\n## Flies.\nconcept Bird\nBird(b)\nBird(a)\nexpect a ≠ b\n")]);
    folder.dlsp(&["convert", "a.dl", "-o", "a.ofn"]).exits(0).tells("`unique names`").tells("left out: `expect`");
    let text = folder.read("a.ofn");
    assert!(
        text.contains("DifferentIndividuals(:a :b)")
            && text.contains("AnnotationAssertion(rdfs:comment :Bird \"Flies.\")")
    );
}

#[test]
fn imports_still_lead_to_their_files() {
    let folder = Folder::with(&[
        ("src/a.dl", "import \"b.dl\" # kept\nimport \"c.dl\"\nA ⊑ B\n"),
        ("src/b.dl", "ontology <http://example.org/b>\nB ⊑ C\n"),
        ("src/c.dl", "C ⊑ D\n"),
    ]);
    for (input, output) in [("src/a.dl", "moved.dl"), ("src/a.dl", "a.ofn"), ("a.ofn", "back.dl")] {
        folder.dlsp(&["convert", input, "-o", output]).exits(0);
        folder.dlsp(&["ask", output, "A ⊑ D"]).exits(0).shows("yes");
    }
    assert!(folder.read("moved.dl").starts_with("import \"src/b.dl\" # kept\n"));
    assert!(folder.read("back.dl").starts_with("import \"src/c.dl\"\nimport <http://example.org/b>\n"));
}

#[test]
fn the_inferred_hierarchy_is_added_once() {
    let folder = Folder::with(&[("a.dl", FAMILY)]);
    folder.dlsp(&["convert", "a.dl", "-o", "b.dl", "--inferred"]).exits(0);
    let expected = format!("{FAMILY}\n# Inferred\nGrandParent ⊑ Parent\nMother ⊑ Parent\nMother ⊑ Woman\n");
    assert_eq!(folder.read("b.dl"), expected);
    folder.dlsp(&["convert", "b.dl", "-o", "b.dl", "--inferred"]).exits(0);
    assert_eq!(folder.read("b.dl"), expected);
    folder.dlsp(&["convert", "a.dl", "-o", "b.ofn", "--inferred"]).exits(0);
    assert!(folder.read("b.ofn").contains("SubClassOf(:GrandParent :Parent)"));
}

#[test]
fn a_refusal_leaves_the_old_output_alone() {
    let hard = pigeonhole();
    for (text, options, status, reason) in [
        ("A ⊑ B\nB ⊑ (\n", &[][..], 2, "a.dl:2: nothing was written"),
        ("A ⊑ x:B\n", &[], 2, "a.dl:1: nothing was written"),
        ("A ⊑ ⊥\n", &["--inferred"], 2, "A is unsatisfiable"),
        ("a : ⊥\n", &["--inferred"], 2, "inconsistent"),
        ("import \"gone.dl\"\n", &["--inferred"], 2, "an import is unresolved"),
        (&hard, &["--inferred", "--timeout", "0"], 3, "the time ran out"),
    ] {
        let folder = Folder::with(&[("a.dl", text), ("out.owl", "old")]);
        folder.dlsp(&[&["convert", "a.dl", "-o", "out.owl"], options].concat()).exits(status).tells(reason);
        assert_eq!(folder.read("out.owl"), "old");
    }
    Folder::with(&[("a.dl", "")]).dlsp(&["convert", "a.dl", "-o", "a.trig"]).exits(2).tells("the extension must be");
}

#[test]
fn nesting_of_500_is_converted_and_reasoned_over() {
    let text = format!("A ⊑ {}⊥{}\n", "∃r.(B ⊓ ".repeat(500), ")".repeat(500));
    let folder = Folder::with(&[("a.dl", &text)]);
    for middle in ["a.owl", "a.omn", "a.owx"] {
        folder.dlsp(&["convert", "a.dl", "-o", middle]).exits(0);
        folder.dlsp(&["convert", middle, "-o", "back.dl"]).exits(0);
        folder.dlsp(&["classify", "back.dl"]).exits(0).prints("⊤\n  B\n⊥\n  ≡ A\n");
    }
}

#[test]
fn obo_comes_back_through_dl_and_is_written_as_a_graph() {
    let text = "format-version: 1.2\ndefault-namespace: plant\nontology: tt\n\n\
        [Term]\nid: TT:1\nname: leaf\nalt_id: TT:9\nrelationship: part_of TT:2 ! shoot\n\n\
        [Term]\nid: TT:2\nname: shoot\n\n[Typedef]\nid: part_of\nxref: BFO:0000050\n\n";
    let folder = Folder::with(&[("a.obo", text)]);
    for (from, to) in [("a.obo", "a.dl"), ("a.dl", "b.obo"), ("a.dl", "a.json")] {
        folder.dlsp(&["convert", from, "-o", to]).exits(0);
    }
    assert_eq!(folder.read("b.obo"), text);
    assert!(folder.read("a.json").contains(r#""pred": "http://purl.obolibrary.org/obo/BFO_0000050""#));
    folder.dlsp(&["classify", "a.json"]).exits(2).tells("a.json:2: OBO Graphs JSON is written but not read");
}

#[test]
fn a_file_of_another_kind_does_not_pass_for_dl() {
    for (name, text, reason) in [
        ("a.jsonld", "{\n\"@context\": \"other.jsonld\"}", "a.jsonld:2: the context <other.jsonld> is in another file"),
        ("package.json", r#"{"name": "a"}"#, "this JSON is not JSON-LD"),
        ("a.yaml", "name: a\n", "neither a .dl file"),
        ("a.txt", "Some words, and more.\n", "neither a .dl file"),
    ] {
        Folder::with(&[(name, text)]).dlsp(&["classify", name]).exits(2).tells(reason);
    }
    let folder = Folder::with(&[("a.txt", "A ⊑ B\nimport \"empty.owl\"\n"), ("empty.owl", "")]);
    folder.dlsp(&["classify", "a.txt"]).exits(0).prints("⊤\n  B\n    A\n");
}
