//! What an edit means, and why something does not follow.

use serde_json::{Value, json};

use super::editor::Editor;

const FILE: &str = "a.dl";
const FAMILY: &str = "\
Parent ≡ ∃hasChild.⊤
GrandParent ≡ ∃hasChild.Parent
hasChild(john, mary)
";
const VACUOUS: &str = "HappyParent ≡ ∀hasChild.Happy\nNotParent ≡ ¬∃hasChild.⊤\n";

/// The text under each diagnostic with this code, and its message.
fn found(editor: &Editor, code: &str) -> Vec<(String, String)> {
    let diagnostics = editor.diagnostics(FILE).into_iter().filter(|diagnostic| diagnostic["code"] == code);
    diagnostics.map(|it| (editor.text_in(FILE, &it["range"]), it["message"].as_str().unwrap().to_owned())).collect()
}

fn after_action(text: &str, selected: &str, title: &str) -> Editor {
    let mut editor = Editor::with_file(FILE, text);
    let action = editor.action(FILE, selected, title);
    editor.apply(&action["edit"]);
    editor
}

fn hints(editor: &mut Editor) -> Vec<(u64, String)> {
    let params = json!({ "textDocument": editor.document(FILE), "range": editor.range(FILE, &editor.text(FILE)) });
    let hint = |hint: &Value| (hint["position"]["line"].as_u64().unwrap(), hint["label"].as_str().unwrap().to_owned());
    editor.request("textDocument/inlayHint", params).as_array().unwrap().iter().map(hint).collect()
}

fn view(editor: &mut Editor, kind: &str, place: &str) -> Value {
    let mut params = editor.at(FILE, place);
    params["kind"] = kind.into();
    editor.request("dlsp/view", params)
}

#[track_caller]
fn assert_shows(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "expected {parts:?} in\n{text}");
}

#[test]
fn each_action_on_a_vacuous_subsumption_settles_it() {
    let editor = Editor::with_file(FILE, VACUOUS);
    assert_eq!(editor.codes(FILE), ["unexpected-subsumption"]);
    assert_eq!(editor.diagnostics(FILE)[0]["relatedInformation"].as_array().unwrap().len(), 2);

    let editor = after_action(VACUOUS, "NotParent", "Add ∃hasChild");
    assert_shows(&editor.text(FILE), &["HappyParent ≡ ∀hasChild.Happy ⊓ ∃hasChild.⊤\n"]);
    assert!(editor.codes(FILE).is_empty());
    let editor = after_action(VACUOUS, "NotParent", "as expected");
    assert_shows(&editor.text(FILE), &["\nexpect NotParent ⊑ HappyParent\n"]);
    assert!(editor.codes(FILE).is_empty());
    let editor = after_action(VACUOUS, "NotParent", "Forbid");
    assert!(editor.codes(FILE).contains(&"forbid-violated".to_owned()));
}

#[test]
fn the_missing_existential_is_added_in_the_files_spelling() {
    let text = "Vegan == Person and eats only Plant # strict\nFaster <= Person and eats max 0\n";
    let editor = after_action(text, "Faster", "Add ");
    assert_shows(&editor.text(FILE), &["eats only Plant and eats some Thing # strict\n"]);
    assert!(editor.codes(FILE).is_empty());
}

#[test]
fn a_gain_is_shown_on_the_statement_that_caused_it_until_the_file_is_saved() {
    let mut editor = Editor::with_file(FILE, "Parent ≡ ∃hasChild.⊤\nMother ⊑ Woman\nCat ⊑ Animal\n");
    editor.append(FILE, "Mother ⊑ ∃hasChild.Person\nDog ⊑ Animal\n");
    assert_eq!(
        found(&editor, "new-subsumption"),
        [("Mother ⊑ ∃hasChild.Person".into(), "Mother ⊑ Parent now follows".into())]
    );

    editor.folder.write(FILE, editor.text(FILE));
    let document = editor.document(FILE);
    editor.notify("textDocument/didSave", json!({ "textDocument": document }));
    editor.append(FILE, "Cow ⊑ Animal\n");
    assert_eq!(found(&editor, "new-subsumption"), []);
}

#[test]
fn a_loss_is_shown_on_the_edited_statement_or_else_on_the_concept() {
    let mut editor = Editor::with_file(FILE, &format!("{FAMILY}Cat ⊑ Animal\nconcept GrandParent\n"));
    editor.replace(FILE, "Animal", "Mammal");
    editor.replace(FILE, "Parent ≡ ∃hasChild.⊤", "Parent ≡ ∃hasChild.Human");
    let message = "GrandParent ⊑ Parent no longer follows".to_owned();
    assert_eq!(found(&editor, "lost-subsumption"), [("Parent ≡ ∃hasChild.Human".into(), message.clone())]);
    editor.replace(FILE, "Parent ≡ ∃hasChild.Human\n", "");
    assert_eq!(found(&editor, "lost-subsumption"), [("GrandParent".into(), message)]);
    editor.append(FILE, "Parent ≡ ∃hasChild.⊤\n");
    assert_eq!(found(&editor, "lost-subsumption"), []);
}

#[test]
fn many_gains_are_summed_up() {
    let mut editor = Editor::with_file(FILE, &(1..=6).map(|n| format!("A{n} ⊑ ∃r.B\n")).collect::<String>());
    editor.append(FILE, "C ≡ ∃r.⊤\n");
    let message = "6 subsumptions now follow: A1 ⊑ C, A2 ⊑ C, A3 ⊑ C and 3 more";
    assert_eq!(found(&editor, "new-subsumption"), [("C ≡ ∃r.⊤".into(), message.into())]);
}

#[test]
fn answers_and_inferred_parents_stand_beside_their_lines() {
    let questions = "ask john : Parent\nask Parent ⊑ GrandParent\nask ∃hasChild.⊤\nask Parent ⊓ ∀hasChild.⊥\n";
    let mut editor = Editor::with_file(FILE, &format!("{FAMILY}{questions}"));
    let expected = [
        (1, "GrandParent ⊑ Parent"),
        (3, "yes"),
        (4, "no"),
        (5, "≡ Parent; ⊑ ⊤; ⊒ GrandParent; ∋ john"),
        (6, "unsatisfiable"),
    ];
    assert_eq!(hints(&mut editor), expected.map(|(line, text)| (line, format!("⇒ {text}"))));
    editor.append(FILE, "john : ¬Parent\n");
    assert!(hints(&mut editor).contains(&(4, "⇒ the ontology is inconsistent".to_owned())));
}

#[test]
fn hovers_answer_questions_in_full() {
    let mut editor =
        Editor::with_file(FILE, &format!("ontology\n{FAMILY}ask john : Parent\nask Parent ⊑ GrandParent\n"));
    assert_shows(&editor.hover(FILE, "a‸sk john"), &["Yes", "hasChild(john, mary)", "Parent ≡ ∃hasChild.⊤"]);
    assert_shows(&editor.hover(FILE, "a‸sk Parent"), &["No", "counter-model", "`x0` is in `Parent`", "Checked"]);
    assert_shows(&editor.hover(FILE, "‸∃hasChild.Parent"), &["Equivalent to", "GrandParent", "Parents"]);
    assert_shows(&editor.hover(FILE, "onto‸logy"), &["EL", "polynomial", "acyclic", "OWL 2 QL"]);
}

#[test]
fn a_failed_expectation_has_a_counter_model_and_a_tableau() {
    let mut editor = Editor::with_file(FILE, &format!("{FAMILY}expect Parent ⊑ GrandParent\n"));
    assert_shows(&found(&editor, "expect-failed")[0].1, &["A counter-model: x0 : Parent, hasChild(x0, x1)"]);
    let graph = &view(&mut editor, "model", "ex‸pect")["graph"];
    assert_eq!((&graph["nodes"][0]["details"], &graph["edges"][0]["label"]), (&json!(["Parent"]), &json!("hasChild")));
    assert_shows(&view(&mut editor, "tableau", "ex‸pect").to_string(), &["∃ rule", "does not follow"]);
}

#[test]
fn a_selection_is_rewritten_with_the_parentheses_that_it_needs() {
    let rewritten = |text: &str, selected, title| after_action(text, selected, title).text(FILE);
    let nnf = "negation normal form";
    assert_eq!(rewritten("A ⊑ ¬(B ⊓ ∃r.¬C)\n", "¬(B ⊓ ∃r.¬C)", nnf), "A ⊑ ¬B ⊔ ∀r.C\n");
    assert_eq!(rewritten("A ⊑ D ⊓ ¬(B ⊓ ≥2 r)\n", "¬(B ⊓ ≥2 r)", nnf), "A ⊑ D ⊓ (¬B ⊔ ≤1 r)\n");
    assert_shows(&rewritten(FAMILY, "∃hasChild.Parent", "Unfold"), &["GrandParent ≡ ∃hasChild.∃hasChild.⊤\n"]);
    assert_shows(&rewritten("A(a)\nA ≡ ∃r.B\nB ≡ C ⊓ D\n", "A", "Unfold"), &["(∃r.(C ⊓ D))(a)\n"]);
}

#[test]
fn a_name_is_not_unfolded_in_its_own_definition_or_round_a_cycle() {
    let mut editor = Editor::with_file(FILE, "A ≡ ∃r.C\nB ≡ ∃r.B\nask ¬B\n");
    for selected in ["A", "¬B"] {
        assert!(!Value::from(editor.actions(FILE, selected)).to_string().contains("Unfold"));
    }
}
