//! Definition, references, highlights and rename.

use serde_json::{Value, json};

use super::{Editor, FILE, list, list_at, strings};

const BASE: &str = "prefix f: <urn:dl:>\nconcept Person @label \"human\"@en\nf:Person ⊑ Animal\n";

/// `a.dl` imports `base.dl`, which the closed `other.dl` imports too. `unrelated.dl` has a `Person` of its own.
fn project() -> Editor {
    let mut editor = Editor::start();
    editor.folder.write("base.dl", BASE);
    editor.folder.write("other.dl", "import \"base.dl\"\nbob : Person ⊓ 'human'\nTaken ⊑ ⊤\n");
    editor.folder.write("unrelated.dl", "Person ⊑ Thing\n");
    editor.open(FILE, "import \"base.dl\"\nParent ⊑ Person ⊓ ∃has.<urn:dl:Person> # Person\nask 'human'\n");
    editor
}

fn rename(editor: &mut Editor, place: &str, name: &str) -> Result<Value, String> {
    let mut params = editor.at(FILE, place);
    params["newName"] = json!(name);
    editor.try_request("textDocument/rename", params).map_err(|error| error["message"].as_str().unwrap().to_owned())
}

#[test]
fn definition_and_links_lead_into_the_import() {
    let mut editor = project();
    let params = editor.at(FILE, "'hu‸man'");
    let definition = editor.request("textDocument/definition", params);
    assert_eq!((&definition["uri"], editor.text_at(&definition)), (&json!(editor.uri("base.dl")), "f:Person".into()));
    let links = list(&mut editor, "documentLink", json!({}));
    assert_eq!(links, [json!({ "range": editor.range(FILE, "\"base.dl\""), "target": editor.uri("base.dl") })]);
}

#[test]
fn references_reach_importers_and_highlights_stay_in_the_file() {
    let mut editor = project();
    let mut files = |with_declaration: bool| {
        let mut params = editor.at(FILE, "Person");
        params["context"] = json!({ "includeDeclaration": with_declaration });
        let found = list(&mut editor, "references", params);
        strings(&found, "/uri").iter().map(|uri| uri.rsplit('/').next().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(files(true), "a.dl a.dl a.dl base.dl base.dl other.dl other.dl");
    assert_eq!(files(false), "a.dl a.dl a.dl base.dl other.dl other.dl");
    let highlights = list_at(&mut editor, "documentHighlight", "Person");
    let texts: Vec<_> = highlights.iter().map(|it| editor.text_in(FILE, &it["range"])).collect();
    assert_eq!(texts, ["Person", "<urn:dl:Person>", "'human'"]);
}

#[test]
fn rename_changes_every_file_of_the_ontology_and_no_other() {
    let mut editor = project();
    let edit = rename(&mut editor, "Person", "Human being").unwrap();
    editor.apply(&edit);
    let expected =
        "import \"base.dl\"\nParent ⊑ `Human being` ⊓ ∃has.<urn:dl:Human\\u{20}being> # Person\nask 'human'\n";
    assert_eq!(editor.text(FILE), expected);
    assert_eq!(editor.text("base.dl"), BASE.replace("f:Person", "Person").replace("Person", "`Human being`"));
    assert!(editor.text("other.dl").contains("bob : `Human being` ⊓ 'human'"));
    assert_eq!(editor.text("unrelated.dl"), "Person ⊑ Thing\n");
}

#[test]
fn rename_from_a_label_changes_the_label() {
    let mut editor = project();
    let params = editor.at(FILE, "'human'");
    assert_eq!(editor.request("textDocument/prepareRename", params)["placeholder"], "human");
    let edit = rename(&mut editor, "'human'", "mortal").unwrap();
    editor.apply(&edit);
    assert!(editor.text(FILE).ends_with("ask 'mortal'\n") && editor.text("other.dl").contains("Person ⊓ 'mortal'"));
    assert_eq!(editor.text("base.dl"), BASE.replace("human", "mortal"));
}

#[test]
fn rename_refuses_what_would_change_the_meaning() {
    let mut editor = project();
    editor.folder.write("x.rdf", "<rdf:RDF xmlns:x='urn:dl:'><x:Parent/></rdf:RDF>");
    editor.append(FILE, "import \"x.rdf\"\nrange age : xsd:int\n");
    for (place, name, reason) in [
        ("Person", "Animal", "Animal is already in use in base.dl"),
        ("Person", "Taken", "Taken is already in use in other.dl"),
        ("Person", "owl:Thing", "already in use"),
        ("Person", "nope:X", "prefix of nope:X is not declared"),
        ("Person", "_:x", "anonymous"),
        ("Parent", "<urn:other:Carer>", "cannot be changed in x.rdf:1: it is the name of an element"),
        ("xsd:int", "Number", "built into OWL"),
    ] {
        let refusal = rename(&mut editor, place, name).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn rename_reaches_into_rules_and_broken_statements() {
    let text = "A ⊑ B\nA ⊓\nrule \"DLSafeRule(Body(ClassAtom(<urn:dl:A> Variable(<urn:x>))) Head())\"\n";
    let mut editor = Editor::with_file(FILE, text);
    let edit = rename(&mut editor, "A", "C").unwrap();
    editor.apply(&edit);
    assert_eq!(editor.text(FILE), text.replace("A ", "C ").replace(":A>", ":C>"));
}

#[test]
fn a_refusal_that_quotes_the_ontology_holds_no_link() {
    let mut editor =
        Editor::with_file(FILE, "concept A @label \"one\"\nconcept `[x](command:quit)` @label \"two\"\nask 'one'\n");
    let refusal = rename(&mut editor, "'one'", "two").unwrap_err();
    assert_eq!(refusal, "`[x]\u{2060}(command:quit)` already has that label.");
}
