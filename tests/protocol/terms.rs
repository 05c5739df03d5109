//! The other trees of `dlsp/hierarchy`, `dlsp/path`, `dlsp/terms` and `dlsp/newSubclass`.

use lsp_types::Url;
use serde_json::{Value, json};

use super::Editor;

const ZOO: &str = r#"prefix skos: <http://www.w3.org/2004/02/skos/core#>
concept Bird @skos:altLabel "fowl"
concept Dodo, Old @owl:deprecated true
Bird ⊑ Animal ⊓ ∃flies.⊤
Mover ≡ ∃moves.⊤
Auk ⊑ Old
role flies, moves
flies ⊑ moves
tweety : ∃flies.⊤
polly : Bird
"#;

const FARM: &str = r#"format-version: 1.2
ontology: farm

[Term]
id: BFO:0000001
name: entity

[Term]
id: FARM:0000001
name: animal
def: "A living thing that moves." []
is_a: BFO:0000001 ! entity

[Term]
id: FARM:0000002
name: goat
alt_id: FARM:0000007
is_a: FARM:0000001 ! animal

[Typedef]
id: eats
"#;

const ANIMAL: &str = "http://purl.obolibrary.org/obo/FARM_0000001";

fn ask(editor: &mut Editor, method: &str, file: &str, mut params: Value) -> Result<Value, Value> {
    params["textDocument"] = editor.document(file);
    editor.try_request(method, params)
}

fn labels(list: &Value) -> Vec<String> {
    let label = |it: &Value| it["label"].as_str().unwrap().to_owned() + if it["inferred"] == true { "?" } else { "" };
    list.as_array().unwrap().iter().map(label).collect()
}

fn level(editor: &mut Editor, params: Value) -> Vec<String> {
    labels(&ask(editor, "dlsp/hierarchy", "a.dl", params).unwrap()["concepts"])
}

fn write_beside(editor: &Editor, file: &str, text: &str) {
    std::fs::write(Url::parse(&editor.uri(file)).unwrap().to_file_path().unwrap(), text).unwrap();
}

/// Adds the term, and gives its id.
fn add(editor: &mut Editor, file: &str, params: Value) -> String {
    let answer = ask(editor, "dlsp/newSubclass", file, params).unwrap();
    editor.apply(&answer["edit"]);
    editor.settle(file);
    answer["id"].as_str().unwrap().to_owned()
}

#[test]
fn deprecated_terms_are_hidden_on_request_unless_a_current_one_is_below() {
    let mut editor = Editor::with_file("a.dl", ZOO);
    assert_eq!(level(&mut editor, json!({})), ["Animal", "Dodo", "Mover", "Old"]);
    let top = ask(&mut editor, "dlsp/hierarchy", "a.dl", json!({ "hideDeprecated": true })).unwrap();
    assert_eq!(labels(&top["concepts"]), ["Animal", "Mover", "Old"]);
    assert_eq!((&top["hidden"], &top["concepts"][2]["deprecated"]), (&json!(1), &json!(true)));
}

#[test]
fn there_are_trees_of_roles_of_individuals_and_of_what_is_stated() {
    let mut editor = Editor::with_file("a.dl", ZOO);
    assert_eq!(level(&mut editor, json!({ "termKind": "role" })), ["moves"]);
    assert_eq!(level(&mut editor, json!({ "termKind": "role", "parent": "urn:dl:moves" })), ["flies"]);
    assert_eq!(level(&mut editor, json!({ "termKind": "individual" })), ["Bird", "Mover"]);
    assert_eq!(level(&mut editor, json!({ "termKind": "individual", "parent": "urn:dl:Mover" })), ["tweety?"]);
    assert_eq!(level(&mut editor, json!({ "termKind": "individual", "stated": true })), ["Bird", "⊤"]);
    assert_eq!(level(&mut editor, json!({ "parent": "urn:dl:Mover" })), ["Bird?"]);
    assert_eq!(level(&mut editor, json!({ "parent": "urn:dl:Mover", "stated": true })), [""; 0]);
    assert_eq!(level(&mut editor, json!({ "parent": "urn:dl:Animal", "stated": true })), ["Bird"]);
}

#[test]
fn a_stated_cycle_is_in_the_tree() {
    let mut editor = Editor::with_file("a.dl", "A ⊑ B\nB ⊑ C\nC ⊑ B\n");
    assert_eq!(level(&mut editor, json!({ "stated": true })), ["B"]);
    let found = ask(&mut editor, "dlsp/path", "a.dl", json!({ "iri": "urn:dl:A", "stated": true })).unwrap();
    assert_eq!(found["path"], json!(["urn:dl:B", "urn:dl:A"]));
}

#[test]
fn a_path_leads_to_the_term_at_the_cursor_or_to_the_subject_of_its_stanza() {
    let mut editor = Editor::with_file("a.dl", ZOO);
    let place = editor.at("a.dl", "flies ⊑");
    let found = editor.request("dlsp/path", place);
    assert_eq!((&found["kind"], &found["path"]), (&json!("role"), &json!(["urn:dl:moves", "urn:dl:flies"])));
    let dodo = json!({ "iri": "urn:dl:Dodo", "hideDeprecated": true });
    assert_eq!(ask(&mut editor, "dlsp/path", "a.dl", dodo).unwrap()["hidden"], true);

    editor.open("farm.obo", FARM);
    let place = editor.at("farm.obo", "name: goat");
    let found = editor.request("dlsp/path", place);
    assert_eq!((&found["label"], &found["path"][1]), (&json!("goat"), &json!(ANIMAL)));
}

#[test]
fn terms_are_found_by_label_synonym_and_id() {
    let mut editor = Editor::with_file("a.dl", ZOO);
    let found = ask(&mut editor, "dlsp/terms", "a.dl", json!({ "query": "Fowl" })).unwrap();
    assert_eq!((labels(&found), &found[0]["synonym"]), (vec!["Bird".to_owned()], &json!("fowl")));
    editor.open("farm.obo", FARM);
    for query in ["anim", "FARM:0000001", "obo:FARM_0000001", ANIMAL] {
        let found = ask(&mut editor, "dlsp/terms", "farm.obo", json!({ "query": query })).unwrap();
        assert_eq!(labels(&found), ["animal"], "{query}");
    }
}

#[test]
fn a_new_subclass_gets_the_next_id_that_no_file_around_has() {
    let mut editor = Editor::with_file("farm.obo", FARM);
    let sheep = json!({ "parent": ANIMAL, "label": "sheep", "definition": "One with \"wool\"." });
    assert_eq!(add(&mut editor, "farm.obo", sheep.clone()), "FARM_0000008");
    let stanza = r#"[Term]
id: FARM:0000008
name: sheep
def: "One with \"wool\"." []
is_a: FARM:0000001 ! animal

[Typedef]"#;
    assert_eq!(editor.text("farm.obo"), FARM.replace("[Typedef]", stanza));
    let refusal = ask(&mut editor, "dlsp/newSubclass", "farm.obo", sheep).unwrap_err();
    assert_eq!(refusal["message"], "FARM_0000008 has that label already.");

    let module =
        "@prefix f: <http://purl.obolibrary.org/obo/FARM_> .\nf:0000020 a <http://www.w3.org/2002/07/owl#Class> .";
    write_beside(&editor, "module.ttl", module);
    assert_eq!(add(&mut editor, "farm.obo", json!({ "parent": ANIMAL, "label": "hen" })), "FARM_0000021");
}

#[test]
fn a_new_subclass_gets_an_id_from_the_range_of_its_author() {
    let ranges = r#"Prefix: obo: <http://purl.obolibrary.org/obo/>
Prefix: range: <http://example.org/range/>
Ontology: <http://example.org/farm-idranges.owl>
Annotations: obo:IAO_0000599 "http://purl.obolibrary.org/obo/FARM_", obo:IAO_0000596 7
Datatype: range:1
  Annotations: obo:IAO_0000597 "barn team"
  EquivalentTo: xsd:integer[>= 1, <= 2]
Datatype: range:2
  Annotations: obo:IAO_0000597 "field team"
  EquivalentTo: xsd:integer[> 500, <= 999]
"#;
    let mut editor = Editor::with_file("farm.obo", FARM);
    write_beside(&editor, "farm-idranges.owl", ranges);
    let term = |label: &str, owner: Option<&str>| json!({ "parent": ANIMAL, "label": label, "owner": owner });
    let answer = ask(&mut editor, "dlsp/newSubclass", "farm.obo", term("hen", None)).unwrap();
    assert_eq!(answer, json!({ "owners": ["barn team", "field team"] }));
    assert_eq!(add(&mut editor, "farm.obo", term("hen", Some("field team"))), "FARM_0000501");
    assert_eq!(add(&mut editor, "farm.obo", term("duck", Some("field team"))), "FARM_0000502");
    let full = ask(&mut editor, "dlsp/newSubclass", "farm.obo", term("cow", Some("barn team"))).unwrap_err();
    assert_eq!(full["message"], "All ids of barn team in farm-idranges.owl are in use.");

    write_beside(&editor, "farm-idranges.owl", "Ontology: <");
    let unread = ask(&mut editor, "dlsp/newSubclass", "farm.obo", term("cow", None)).unwrap_err();
    assert!(unread["message"].as_str().unwrap().starts_with("farm-idranges.owl cannot be followed"), "{unread}");
}

#[test]
fn a_new_subclass_is_named_and_annotated_as_its_neighbours_are() {
    let dl = "concept SeaBird @label \"sea bird\"@en\nSeaBird ⊑ Bird\n\nFish ⊑ Animal\n";
    let mut editor = Editor::with_file("a.dl", dl);
    add(&mut editor, "a.dl", json!({ "parent": "urn:dl:SeaBird", "label": "great auk", "definition": "Extinct." }));
    let added = "concept GreatAuk\n  @label \"great auk\"@en\n  @comment \"Extinct.\"@en\nGreatAuk ⊑ SeaBird\n\nFish";
    assert_eq!(editor.text("a.dl"), dl.replace("\nFish", added));
    let taken = ask(&mut editor, "dlsp/newSubclass", "a.dl", json!({ "parent": "urn:dl:Bird", "label": "fish" }));
    assert_eq!(taken.unwrap_err()["message"], "The name Fish is in use.");

    editor.open("b.dl", "Boeing737 ⊑ Jet\nBoeing747 ⊑ Jet\n");
    assert_eq!(add(&mut editor, "b.dl", json!({ "parent": "urn:dl:Jet", "label": "glider" })), "Glider");

    let turtle = r#"@prefix : <http://example.org/zoo#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .

:sea_bird a owl:Class ;
  skos:prefLabel "sea bird" ;
  skos:definition "A bird of the sea." .
"#;
    editor.open("zoo.ttl", turtle);
    let auk = json!({ "parent": "http://example.org/zoo#sea_bird", "label": "Great auk", "definition": "Extinct." });
    add(&mut editor, "zoo.ttl", auk);
    let text = editor.text("zoo.ttl");
    let added = text.strip_prefix(turtle).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    let wanted = r#"skos:prefLabel "Great auk" ; skos:definition "Extinct." ; rdfs:subClassOf :sea_bird ."#;
    assert_eq!(added, format!(":great_auk a owl:Class ; {wanted}"));
}

#[test]
fn a_bare_definition_is_a_warning_with_a_fix() {
    let mut editor = Editor::with_file("a.dl", "concept Auk @definition \"A sea bird.\" @keeper \"the zoo\"\n");
    assert_eq!(editor.codes("a.dl"), ["missing-prefix"]);
    let fix = editor.action("a.dl", "definition", "skos:definition");
    editor.apply(&fix["edit"]);
    editor.settle("a.dl");
    assert_eq!(editor.codes("a.dl"), [""; 0]);
    assert!(editor.hover("a.dl", "Auk").contains("A sea bird"));

    editor.open("b.dl", "annotation definition\nconcept Auk @definition \"A sea bird.\"\n");
    assert_eq!(editor.codes("b.dl"), [""; 0]);
}

#[test]
fn a_distant_fix_is_told_with_labels() {
    let labels = "concept Z_001 @label \"bird\"\nconcept Z_002 @label \"flier\"\nconcept Z_003 @label \"animal\"\n";
    let text = format!("Z_001 ⊑ Z_002 ⊓ Z_003\n{labels}{}Z_001 ⊑ ¬Z_002\n", "\n".repeat(9));
    let mut editor = Editor::with_file("a.dl", &text);
    let actions = editor.actions("a.dl", "Z_001 ⊑ ¬");
    let messages: Vec<_> = actions.iter().filter_map(|it| it["command"]["arguments"][0]["message"].as_str()).collect();
    let wanted = "Changed line 1 from “'bird' ⊑ 'flier' ⊓ 'animal'” to “'bird' ⊑ 'animal'”";
    assert!(messages.contains(&wanted), "{messages:?}");
}
