//! The code actions that rewrite a correct ontology.

use super::{Editor, FILE, strings};

/// The text after the action, which must then be gone from the list unless it can be done again.
#[track_caller]
fn after(text: &str, selected: &str, title: &str) -> (String, bool) {
    let mut editor = Editor::with_file(FILE, text);
    let action = editor.action(FILE, selected, title);
    editor.apply(&action["edit"]);
    assert_eq!(editor.codes(FILE), [""; 0]);
    let text = editor.text(FILE);
    let actions = if text.contains(selected) { editor.actions(FILE, selected) } else { Vec::new() };
    (text, strings(&actions, "/title").iter().any(|offered| offered.contains(title)))
}

#[test]
fn a_name_is_declared_with_its_kind() {
    let declared = after("  # why\r\n  A ⊑ ∃has.B\r\n", "has.", "Declare the role has");
    assert_eq!(declared, ("  role has\r\n  # why\r\n  A ⊑ ∃has.B\r\n".into(), false));
}

#[test]
fn an_expression_or_some_of_its_operands_get_a_name() {
    let extracted = |text, selected| after(text, selected, "Extract").0;
    assert_eq!(extracted("A ⊑ ∃r.(B ⊔ C)\n", "B ⊔ C"), "A ⊑ ∃r.NewConcept\nNewConcept ≡ B ⊔ C\n");
    assert_eq!(extracted("A <= not(r some B)", "r some B"), "A <= not NewConcept\nNewConcept == r some B");
    assert_eq!(extracted("A ⊑ NewConcept ⊓ C ⊓ D\n", "C ⊓ D"), "A ⊑ NewConcept ⊓ NewConcept2\nNewConcept2 ≡ C ⊓ D\n");
}

#[test]
fn primitive_siblings_are_made_disjoint() {
    let text = "Dog ⊑ Animal\nCat ⊑ Animal ⊓ Small\nKitten ⊑ Animal ⊓ Cat\nPet ≡ Animal ⊓ ∃owner\n";
    let expected = text.replacen('\n', "\ndisjoint Cat, Dog\n", 1);
    assert_eq!(after(text, "Dog", "2 siblings under Animal"), (expected, false));
}

#[test]
fn a_closure_axiom_allows_just_the_required_fillers() {
    let text = "Margherita <= topping some Tomato\nMargherita <= Pizza and topping min 2 Cheese\n";
    let expected = text.replacen('\n', "\nMargherita <= topping only (Cheese or Tomato)\n", 1);
    assert_eq!(after(text, "Tomato", "closure axiom for topping"), (expected, false));
}

#[test]
fn selected_statements_change_their_spelling() {
    assert_eq!(after("A ⊑ ∃r.B\nC ⊑ D\n", "A", "to ASCII"), ("A <= r some B\nC ⊑ D\n".into(), false));
    assert_eq!(after("A <= r some B\n", "A", "to Unicode"), ("A ⊑ ∃r.B\n".into(), false));
}
