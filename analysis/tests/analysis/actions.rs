//! The actions on findings and inferred superclasses.

use crate::fixture::{Fixture, MAIN};

#[test]
fn commenting_out_an_axiom_ends_the_warning() {
    let mut fixture = Fixture::new("A ⊑ B # why\r\n  ⊓ C\r\ndisjoint B, C\r\n");
    fixture.apply(&fixture.action("A", "Comment out `A ⊑ B ⊓ C` (one cause; others may remain)"));
    assert_eq!(fixture.text(MAIN), "# A ⊑ B # why\r\n#   ⊓ C\r\ndisjoint B, C\r\n");
    assert_eq!(fixture.problems(MAIN), [""; 0]);
}

#[test]
fn an_inferred_superclass_is_written_in_the_style_of_the_file() {
    let (first, second) = ("G == r some P # note\r\n", "P == r some Thing\r\n");
    for (title, line) in
        [("State the inferred superclass: G ⊑ P", "G <= P"), ("Mark G ⊑ P as expected", "expect G <= P")]
    {
        let mut fixture = Fixture::new(&[first, second].concat());
        fixture.apply(&fixture.action("G", title));
        assert_eq!(fixture.text(MAIN), format!("{first}{line}\r\n{second}"));
        assert!(fixture.settled(MAIN).code_actions(0..0).iter().all(|action| action.title != title));
    }
}

#[test]
fn the_actions_follow_the_text_and_the_settings() {
    let mut fixture = Fixture::new("A ⊑ ¬A\n");
    let has_fix = |fixture: &Fixture| {
        fixture.settled(MAIN).code_actions(0..0).iter().any(|it| it.title.starts_with("Comment out"))
    };
    assert!(has_fix(&fixture));
    fixture.replace(MAIN, "¬A", "¬B");
    assert!(!has_fix(&fixture));
    fixture.replace(MAIN, "¬B", "¬A");
    assert!(has_fix(&fixture));
    fixture.write("dlsp.toml", "[levels]\nunsatisfiable = 'off'");
    fixture.workspace.changed_on_disk(&[fixture.file("dlsp.toml")]);
    assert!(!has_fix(&fixture));
}
