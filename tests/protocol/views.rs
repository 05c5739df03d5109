//! `dlsp/hierarchy`, `dlsp/view` and `dlsp.show`.

use lsp_types::Url;
use serde_json::{Value, json};

use super::Editor;

const ZOO: &str = "Bird ⊑ Animal ⊓ ∃moves.Flying
Flier ≡ ∃moves.Flying
Penguin ⊑ Bird ⊓ ¬Flier
Gull ⊑ Bird
Fowl ≡ Bird
concept Animal, Flying
";

fn level(editor: &mut Editor, parent: Option<&str>) -> Value {
    let params = json!({ "textDocument": editor.document("a.dl"), "parent": parent });
    editor.request("dlsp/hierarchy", params)
}

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|entry| &entry[key]).collect()
}

fn view(editor: &mut Editor, kind: &str, place: &str) -> Result<Value, Value> {
    let mut params = editor.at("a.dl", place);
    params["kind"] = json!(kind);
    editor.try_request("dlsp/view", params)
}

fn lines(view: &Value) -> Vec<String> {
    let text = |parts| each(parts, "text").into_iter().map(|text| text.as_str().unwrap()).collect();
    each(&view["lines"], "parts").into_iter().map(text).collect()
}

#[test]
fn the_hierarchy_comes_a_level_at_a_time() {
    let mut editor = Editor::with_file("a.dl", ZOO);
    let top = level(&mut editor, None);
    assert_eq!(each(&top["concepts"], "label"), ["⊥", "Animal", "Flier", "Flying"]);
    assert_eq!(each(&top["concepts"], "children"), [1, 1, 1, 0]);
    assert_eq!(top.get("note"), None);

    let unsatisfiable = level(&mut editor, top["concepts"][0]["iri"].as_str())["concepts"].take();
    assert_eq!(
        (each(&unsatisfiable, "label"), each(&unsatisfiable, "unsatisfiable")),
        (vec![&json!("Penguin")], vec![&json!(true)])
    );
    assert_eq!(editor.text_at(&unsatisfiable[0]["location"]), "Penguin");

    for (parent, is_inferred) in [("urn:dl:Animal", false), ("urn:dl:Flier", true)] {
        let bird = level(&mut editor, Some(parent))["concepts"][0].take();
        assert_eq!(
            (&bird["label"], &bird["equivalents"], &bird["inferred"]),
            (&json!("Bird"), &json!(["Fowl"]), &json!(is_inferred))
        );
    }
    assert_eq!(level(&mut editor, Some("urn:dl:Unknown"))["concepts"], json!([]));
}

#[test]
fn a_hierarchy_that_is_not_the_whole_truth_says_so() {
    for (extra, note) in [("import \"missing.dl\"\n", "unresolved"), ("pingu : Penguin\n", "inconsistent")] {
        let mut editor = Editor::with_file("a.dl", &format!("{ZOO}{extra}"));
        assert!(level(&mut editor, None)["note"].as_str().unwrap().contains(note));
    }
}

#[test]
fn a_neighbourhood_has_parents_children_and_related_concepts() {
    let mut editor = Editor::with_file("a.dl", ZOO);
    let view = view(&mut editor, "neighbourhood", "Bird").unwrap();
    assert_eq!(view["title"], "Neighbourhood of Bird");
    let page =
        "Equivalent to|- Fowl||Parents|- Animal|- Flier (inferred)||Children|- Gull||Related to|- moves → Flying";
    assert_eq!(lines(&view).join("|"), page);

    let nodes = &view["graph"]["nodes"];
    let title = |index: &Value| nodes[index.as_u64().unwrap() as usize]["title"].as_str().unwrap();
    let edge =
        |edge: &Value| format!("{} {} {} {}", title(&edge["from"]), edge["label"], title(&edge["to"]), edge["dashed"]);
    let edges: Vec<String> = view["graph"]["edges"].as_array().unwrap().iter().map(edge).collect();
    assert_eq!(
        edges,
        [r#"Bird "" Animal false"#, r#"Bird "" Flier true"#, r#"Gull "" Bird false"#, r#"Bird "moves" Flying false"#]
    );
    for node in nodes.as_array().unwrap() {
        assert_eq!(editor.text_at(&node["location"]), node["title"]);
    }
}

#[test]
fn a_large_family_is_cut_with_a_count() {
    let mut editor = Editor::with_file("a.dl", &(0..600).map(|index| format!("C{index} ⊑ Root\n")).collect::<String>());
    let view = view(&mut editor, "neighbourhood", "Root").unwrap();
    assert_eq!(*each(&view["graph"]["nodes"], "title").last().unwrap(), "588 more");
    assert_eq!(lines(&view).last().unwrap(), "- and 100 more");
}

#[test]
fn a_view_of_nothing_says_why() {
    let mut editor = Editor::with_file("a.dl", ZOO);
    let refusal = view(&mut editor, "neighbourhood", "moves").unwrap_err();
    assert_eq!(refusal, json!({ "code": -32803, "message": "Put the cursor on the name of a concept." }));
    assert_eq!(view(&mut editor, "painting", "Bird").unwrap_err()["code"], -32602);
    editor.close("a.dl");
    assert_eq!(view(&mut editor, "proof", "Bird").unwrap_err()["message"], "The document is not open.");
}

#[test]
fn explain_why_is_offered_on_a_finding_and_on_an_inferred_parent() {
    let mut editor = Editor::with_file("a.dl", ZOO);
    for (place, title) in [("Penguin", "Explain why Penguin ⊑ ⊥"), ("Bird", "Explain why Bird ⊑ Flier")] {
        let params = editor.action("a.dl", place, title)["command"]["arguments"][0].take();
        let view = editor.request("dlsp/view", params);
        assert!(lines(&view).iter().any(|line| line.contains("Flier ≡ ∃moves.Flying")), "{view}");
    }
}

#[test]
fn an_editor_with_no_plugin_is_shown_a_file_that_goes_at_shutdown() {
    let mut editor = Editor::with_file("a.dl", ZOO);
    let command = editor.action("a.dl", "Penguin", "Explain why")["command"].take();
    editor.request("workspace/executeCommand", command);
    let shown =
        Url::parse(editor.seen("window/showDocument")[0]["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap();
    let (text, place) =
        (std::fs::read_to_string(&shown).unwrap(), format!("{}:2", editor.folder.path().join("a.dl").display()));
    assert!(text.lines().any(|line| line.contains("Flier ≡ ∃moves.Flying") && line.ends_with(&place)), "{text}");
    editor.request("shutdown", Value::Null);
    assert!(!shown.exists());
}

#[test]
fn markup_and_escapes_in_a_label_stay_text() {
    use pulldown_cmark::{Event, Parser, Tag};

    let label = "**b** <img src=x> [c](command:quit) `d` \u{1b}[31m ::error::";
    let literal = label.replace('\u{1b}', "\\u{1b}");
    let text = format!("concept A\n  @label \"{label}\"\n  @comment \"# {label}\"\nB ⊑ A\n");
    let mut editor = Editor::with_file("a.dl", &text);
    for place in ["concept ‸A", "B ⊑"] {
        let mut shown = String::new();
        for event in Parser::new(&editor.hover("a.dl", place)) {
            match event {
                Event::Text(text) | Event::Code(text) => shown += &text,
                Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Link { .. } | Tag::Image { .. }) => {
                    panic!("{event:?}")
                }
                _ => {}
            }
        }
        assert!(shown.to_lowercase().contains(&literal) && !shown.contains('\u{1b}'), "{shown}");
    }
    let neighbourhood = lines(&view(&mut editor, "neighbourhood", "B ⊑").unwrap());
    assert!(neighbourhood.iter().any(|line| line.to_lowercase().contains(&literal)), "{neighbourhood:?}");
}

#[test]
fn a_hover_shows_nothing_from_a_file_that_is_no_ontology() {
    for name in ["notes.txt", "notes", "notes.owl", "notes.ttl", "notes.omn", "notes.obo"] {
        let mut editor = Editor::start();
        editor.folder.write(name, "## secret words\nconcept A\n  @label \"secret words\"\nsecret words\n");
        editor.open("a.dl", &format!("import \"{name}\"\nA ⊑ B\n"));
        editor.hover("a.dl", "notes");
        assert!(editor.hover("a.dl", "A ⊑").contains('B'));
        assert_eq!(editor.codes("a.dl"), ["unresolved-import"]);
        assert!(!json!(editor.log).to_string().contains("secret"), "{name}");
    }
}
