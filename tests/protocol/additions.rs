//! Why something does not follow, and additions as quick fixes.

use serde_json::Value;

use super::Editor;

const MENU: &str = "\
Vegetarian ≡ Pizza ⊓ ∀hasTopping.¬Meat
Funghi ⊑ Pizza ⊓ ∃hasTopping.Mushroom
disjoint Meat, Mushroom
";

fn titles(actions: &[Value]) -> Vec<&str> {
    actions.iter().map(|action| action["title"].as_str().unwrap()).collect()
}

#[test]
fn the_first_quick_fix_mends_a_failed_expectation_beside_the_definition() {
    let mut editor = Editor::with_file("a.dl", &format!("{MENU}expect Funghi ⊑ Vegetarian\n"));
    let actions = editor.actions("a.dl", "expect");
    assert_eq!(titles(&actions)[0], "Add `Funghi ⊑ ∀hasTopping.Mushroom` (a missing closure axiom)");
    assert_eq!(titles(&actions)[2], "Explain why Funghi ⊑ Vegetarian does not follow");
    editor.apply(&actions[0]["edit"]);
    assert_eq!(editor.text("a.dl").lines().nth(2), Some("Funghi ⊑ ∀hasTopping.Mushroom"));
    assert_eq!(editor.codes("a.dl"), [""; 0]);
}

#[test]
fn an_inclusion_becomes_the_definition_in_the_style_of_the_file() {
    let text = "Parent <= hasChild some Thing # kept\nhasChild(a, b)\nhasChild(b, c)\nexpect a : Parent\n";
    let mut editor = Editor::with_file("a.dl", text);
    let first = editor.actions("a.dl", "expect").remove(0);
    assert_eq!(first["title"], "Define `Parent ≡ ∃hasChild.⊤` (⊑ where ≡ was meant; implies 1 other fact)");
    editor.apply(&first["edit"]);
    assert_eq!(editor.text("a.dl"), text.replace("<=", "=="));
}

#[test]
fn a_question_answered_no_is_explained_mended_and_has_a_counter_model() {
    let mut editor = Editor::with_file("a.dl", &format!("{MENU}ask Funghi ⊑ Vegetarian\nask Funghi ⊑ Pizza\n"));
    let sentence = "Funghi is a Pizza, but nothing keeps it from having a topping that is Meat.";
    assert!(editor.hover("a.dl", "a‸sk").contains(sentence.trim_end_matches('.')));
    let explain = editor.action("a.dl", "ask", "Explain why")["command"]["arguments"][0].clone();
    let mut at_cursor = explain.clone();
    at_cursor.as_object_mut().unwrap().remove("question");
    for params in [explain, at_cursor] {
        let view = editor.request("dlsp/view", params);
        assert_eq!(view["title"], "Why Funghi ⊑ Vegetarian does not follow");
        assert_eq!(view["lines"][0]["parts"][0]["text"], sentence);
        assert!(view.to_string().contains("A missing closure axiom") && view["graph"]["nodes"].is_array(), "{view}");
    }
    let model = editor.action("a.dl", "ask", "Show a counter-model")["command"]["arguments"][0].clone();
    assert!(editor.request("dlsp/view", model)["title"].as_str().unwrap().contains("counter-model"));
    assert_eq!(titles(&editor.actions("a.dl", "ask Funghi ⊑ Pizza")), ["Convert to ASCII", "Show tableau"]);
    let first = editor.actions("a.dl", "ask").remove(0);
    assert_eq!(first["kind"], "quickfix");
    editor.apply(&first["edit"]);
    assert!(editor.hover("a.dl", "a‸sk").contains("Yes"));
}

const OBO: &str =
    "format-version: 1.4\nontology: z\n\n[Term]\nid: Z:1\n\n[Term]\nid: Z:2\n\n[Term]\nid: Z:3\nis_a: Z:2\n";

#[test]
fn a_file_of_tests_mends_the_ontology_that_it_imports_in_that_syntax() {
    const PREFIX: &str = "prefix : <http://purl.obolibrary.org/obo/>\n";
    for name in ["z.ttl", "z.omn", "z.ofn", "z.rdf", "z.owx", "z.obo"] {
        let mut editor = Editor::start();
        editor.folder.write("z.dl", format!("{PREFIX}concept Z_1, Z_2, Z_3\nZ_3 ⊑ Z_2\n"));
        match name {
            "z.obo" => _ = editor.folder.write(name, OBO),
            _ => _ = editor.folder.dlsp(&["convert", "z.dl", "-o", name]).exits(0),
        }
        let tests = format!("{PREFIX}import \"{name}\"\nexpect Z_3 ⊑ Z_1\n");
        editor.open("tests.dl", &tests);
        let first = editor.actions("tests.dl", "expect").remove(0);
        assert!(first["title"].as_str().unwrap().starts_with(&format!("Add `Z_2 ⊑ Z_1` in {name}:")), "{first}");
        editor.apply(&first["edit"]);
        editor.folder.write(name, editor.text(name));
        editor.folder.dlsp(&["check", "tests.dl"]).exits(0);
        assert_eq!(editor.text("tests.dl"), tests);
    }
}

#[test]
fn an_ontology_keeps_additions_about_what_it_imports_to_itself() {
    let mut editor = Editor::start();
    editor.folder.write("z.obo", OBO);
    editor
        .open("a.dl", "prefix : <http://purl.obolibrary.org/obo/>\nimport \"z.obo\"\nMine ⊑ Z_2\nexpect Mine ⊑ Z_1\n");
    let first = editor.actions("a.dl", "expect").remove(0);
    editor.apply(&first["edit"]);
    assert!(editor.text("a.dl").contains("\nZ_2 ⊑ Z_1") && editor.text("z.obo") == OBO, "{first}");
}

#[test]
fn a_lost_subsumption_is_brought_back_in_an_owl_file() {
    let defined = "\n[Term]\nid: Z:4\nintersection_of: Z:1\nintersection_of: Z:2\n";
    let mut editor = Editor::with_file("z.obo", &format!("{OBO}is_a: Z:1\n{defined}"));
    editor.replace("z.obo", "is_a: Z:1\n", "");
    let actions = editor.actions("z.obo", "Z:3");
    assert!(titles(&actions)[0].starts_with("Add `"), "{:?}", titles(&actions));
    editor.apply(&actions[0]["edit"]);
    assert!(editor.text("z.obo").contains("is_a: Z:1"));
    assert!(editor.diagnostics("z.obo").iter().all(|it| it["code"] != "lost-subsumption"));
}

#[test]
fn an_expected_query_is_mended_through_the_one_fact_that_it_lacks() {
    let text = "hasChild(ann, bob)\nbob : Surgeon\nconcept Doctor\nexpect hasChild(ann, ?x), Doctor(?x)\n";
    let mut editor = Editor::with_file("a.dl", text);
    let actions = editor.actions("a.dl", "expect");
    assert!(titles(&actions).contains(&"Explain why bob : Doctor does not follow"), "{:?}", titles(&actions));
    editor.apply(&actions[0]["edit"]);
    assert_eq!(editor.codes("a.dl"), [""; 0]);
}
