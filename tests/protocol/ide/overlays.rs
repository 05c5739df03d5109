//! Semantic tokens, inlay hints and code lenses.

use serde_json::{Value, json};

use super::{Editor, FILE, list, strings};

/// Each token as its text, its type and its modifiers.
fn tokens(editor: &mut Editor, request: &str, mut params: Value) -> Option<Vec<String>> {
    params["textDocument"] = editor.document(FILE);
    let answer = editor.request(&format!("textDocument/semanticTokens/{request}"), params);
    let data: Vec<u64> = serde_json::from_value(answer["data"].clone()).ok()?;
    let legend = &editor.server_capabilities["semanticTokensProvider"]["legend"];
    let (mut line, mut start) = (0, 0);
    let token = |token: &[u64]| {
        (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
        let at = |character| json!({ "line": line, "character": character });
        let text = editor.text_in(FILE, &json!({ "start": at(start), "end": at(start + token[2]) }));
        let modifiers = (0..8).filter(|bit| token[4] >> bit & 1 == 1).map(|bit| &legend["tokenModifiers"][bit]);
        let words = [&legend["tokenTypes"][token[3] as usize]].into_iter().chain(modifiers);
        words.fold(text, |text, word| format!("{text} {}", word.as_str().unwrap()))
    };
    Some(data.chunks(5).map(token).collect())
}

const MARKED: &str = "concept Old @owl:deprecated true\n𝔸 ⊑ ∃r.Old ⊓ ⊥\nd(a, 1)\n";

#[test]
fn tokens_tell_kinds_and_mark_unsatisfiable_and_deprecated_names() {
    let mut editor = Editor::with_file(FILE, MARKED);
    let expected = [
        "Old class declaration deprecated",
        "owl:deprecated decorator defaultLibrary",
        "𝔸 class unsatisfiable",
        "r property",
        "Old class deprecated",
        "d parameter",
        "a variable",
    ];
    assert_eq!(tokens(&mut editor, "full", json!({})).unwrap(), expected);
    let params = json!({ "range": editor.range(FILE, "d(a, 1)") });
    assert_eq!(tokens(&mut editor, "range", params).unwrap(), expected[5..]);
}

#[test]
fn a_large_file_is_left_to_range_requests_or_gets_only_its_marks() {
    let text = format!("{MARKED}#{}\n", " ".repeat(1 << 20));
    let marks = tokens(&mut Editor::with_file(FILE, &text), "full", json!({})).unwrap();
    assert_eq!(marks, ["Old class declaration deprecated", "𝔸 class unsatisfiable", "Old class deprecated"]);
    let tokens_support =
        json!({ "requests": { "range": true }, "tokenTypes": [], "tokenModifiers": [], "formats": [] });
    let mut editor = Editor::with_capabilities(json!({ "textDocument": { "semanticTokens": tokens_support } }));
    editor.open(FILE, &text);
    assert_eq!(tokens(&mut editor, "full", json!({})), None);
}

#[test]
fn an_opaque_name_is_followed_by_its_label() {
    let text = "concept C_001 @label \"cell\\nwall\"\nconcept Vitamin_B12 @label \"vitamin B12\"\n\
                concept C_002 @label \"x\"\nVitamin_B12 ⊑ C_001 ⊓ 'x'\n";
    let mut editor = Editor::with_file(FILE, text);
    let params = json!({ "range": editor.range(FILE, &text[text.find("concept Vit").unwrap()..]) });
    let hints = list(&mut editor, "inlayHint", params);
    assert_eq!(strings(&hints, "/label"), ["cell wall"]);
    assert_eq!(hints[0]["position"], editor.at(FILE, "⊑ C_001‸")["position"]);
}

#[test]
fn a_lens_sums_up_each_defined_concept() {
    let text = "Parent ≡ ∃has.⊤\nGrandParent ≡ ∃has.Parent\nhas(a, b)\nOdd ⊑ GrandParent ⊓ ¬Parent\n";
    let mut editor = Editor::with_file(FILE, text);
    let lenses = list(&mut editor, "codeLens", json!({}));
    let expected = ["1 child · 1 direct instance · 2 uses", "1 parent · 1 use", "unsatisfiable"];
    assert_eq!(strings(&lenses, "/command/title"), expected);
    let view = editor.request("dlsp/view", lenses[1]["command"]["arguments"][0].clone());
    assert!(view["title"].as_str().unwrap().contains("GrandParent"), "{view}");
}

#[test]
fn lenses_come_for_a_range_and_only_with_something_to_say() {
    let mut editor = Editor::with_file(FILE, "concept Alone\nA ⊑ B\nC ⊑ A\n");
    assert_eq!(
        strings(&list(&mut editor, "codeLens", json!({})), "/command/title"),
        ["1 parent · 1 child · 1 use", "1 parent"]
    );
    let params = json!({ "textDocument": editor.document(FILE), "range": editor.range(FILE, "C ⊑") });
    assert_eq!(strings(editor.request("dlsp/lenses", params).as_array().unwrap(), "/command/title"), ["1 parent"]);
}

#[test]
fn a_label_is_on_a_line_once() {
    let labels = "concept C_1 @label \"water\"\nconcept C_2 @label \"water body\"\nconcept C_3 @label \"lake\"\n";
    for (line, expected) in [
        ("C_3 ⊑ C_2 ⊓ ∃r.C_1 # 'water body' ⊓ ∃r.'water'", &["lake"][..]),
        ("C_1 ⊑ ¬C_2 # ¬'water body'", &["water"]),
        ("C_3 ⊑ C_2 # water body", &["lake"]),
        ("C_3 ⊑ ∃r.C_1 ⊓ ∀r.C_1", &["lake", "water"]),
    ] {
        let mut editor = Editor::with_file(FILE, &format!("{labels}{line}\n"));
        let params = json!({ "range": editor.range(FILE, line) });
        assert_eq!(strings(&list(&mut editor, "inlayHint", params), "/label"), expected, "{line}");
    }
}

#[test]
fn lenses_and_each_kind_of_hint_have_a_setting() {
    let text = "concept C_1 @label \"seed\"\nEater ≡ ∃eats.⊤\nBird ⊑ ∃eats.C_1\nask Bird ⊑ Eater\n";
    let mut editor = Editor::with_file(FILE, text);
    for (settings, hints, has_lenses) in [
        (json!({ "lenses": false }), &["seed", "⇒ Bird ⊑ Eater", "⇒ yes"][..], false),
        (json!({ "hints": { "labels": false } }), &["⇒ Bird ⊑ Eater", "⇒ yes"], true),
        (json!({ "hints": { "parents": false } }), &["seed", "⇒ yes"], true),
        (json!({ "hints.answers": false }), &["seed", "⇒ Bird ⊑ Eater"], true),
    ] {
        editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "dlsp": settings } }));
        let params = json!({ "range": editor.range(FILE, text) });
        assert_eq!(strings(&list(&mut editor, "inlayHint", params), "/label"), hints);
        assert_eq!(!list(&mut editor, "codeLens", json!({})).is_empty(), has_lenses);
    }
}

#[test]
fn a_lens_goes_above_the_declaration_that_opens_the_paragraph_and_counts_it_as_no_use() {
    let mut editor = Editor::with_file(FILE, "concept A\n  @label \"a\"\nA ⊑ B\nconcept C, D\nC ⊑ B\n");
    let lenses = list(&mut editor, "codeLens", json!({}));
    let shown: Vec<_> =
        lenses.iter().map(|it| format!("{} {}", it["range"]["start"]["line"], it["command"]["title"])).collect();
    assert_eq!(shown, ["0 \"1 parent\"", "4 \"1 parent\""]);
}

#[test]
fn an_answer_names_what_the_ontology_lacks_and_what_was_left_out() {
    for (text, expected) in [
        ("Bird ⊑ Animal\nask Brid ⊑ Animal\n", "⇒ no (the ontology has no Brid)"),
        ("Bird ⊑ Animal\nAnimal ⊑ (Bird\nask Animal ⊑ Bird\n", "⇒ no (left out: a.dl:2)"),
    ] {
        let mut editor = Editor::with_file(FILE, text);
        let params = json!({ "range": editor.range(FILE, text) });
        assert_eq!(strings(&list(&mut editor, "inlayHint", params), "/label"), [expected]);
    }
}
