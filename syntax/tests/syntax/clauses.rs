//! Rules and queries.

use dlsp_syntax::ast::Purpose;
use dlsp_syntax::{Document, FormatOptions, Slot, Style, format};

fn restyled(text: &str, style: Style) -> String {
    format(text, &FormatOptions { style, ..FormatOptions::default() }).trim_end().to_owned()
}

#[test]
fn both_spellings_give_the_same_clause() {
    for (unicode, ascii, purpose, sizes) in [
        ("rule A(?x), p(?x, ?n), ?n ≥ 18 → B(?x)", "rule A(?x), p(?x, ?n), ?n >= 18 -> B(?x)", Purpose::Rule, (3, 1)),
        (
            "rule r⁻(?x, a), ?x ≠ a → ⊥ @label \"no\"",
            "rule inverse r(?x, a), ?x != a -> Nothing @label \"no\"",
            Purpose::Rule,
            (2, 0),
        ),
        (
            "rule (A ⊔ B)(?x) → ?x : ¬C, sameAs(?x, a)",
            "rule (A or B)(?x) -> ?x : not C, sameAs(?x, a)",
            Purpose::Rule,
            (1, 2),
        ),
        (
            "ask p(a, ?n), swrlb:add(?m, ?n, 1), 2 ≤ ?m",
            "ask p(a, ?n), swrlb:add(?m, ?n, 1), 2 <= ?m",
            Purpose::Ask,
            (3, 0),
        ),
        ("forbid range(?x, ?y), ?y < 3", "forbid range(?x, ?y), ?y < 3", Purpose::Forbid, (2, 0)),
    ] {
        assert_eq!((restyled(unicode, Style::Ascii), restyled(ascii, Style::Unicode)), (ascii.into(), unicode.into()));
        for text in [unicode, ascii] {
            let document = Document::new(text);
            let clause = document.statements().next().unwrap().clause().expect(text);
            assert_eq!((clause.purpose, (clause.body.len(), clause.head.len())), (purpose, sizes), "{text}");
        }
    }
}

#[test]
fn a_rule_is_read_as_protege_writes_it_and_over_several_lines() {
    let text = "rule A(?x)^differentFrom(?x,?y) ∧ B(?y)\n->C(?x)";
    assert_eq!(restyled(text, Style::Preserve), "rule A(?x), differentFrom(?x, ?y), B(?y)\n  -> C(?x)");
}

#[test]
fn a_broken_rule_says_what_it_lacks() {
    for (text, wanted) in [
        ("rule A(?x)", "`→`"),
        ("rule A(?x) →", "an atom"),
        ("rule p(?x, ?n), ?n → A(?x)", "a comparison"),
        ("rule r(?x, ) → A(?x)", "a variable"),
        ("A(?x) → B(?x)", "`rule`"),
    ] {
        let document = Document::new(text);
        let message = &document.statements().next().unwrap().error().expect(text).message;
        assert!(message.contains(wanted), "{text}: {message}");
    }
}

#[test]
fn any_name_can_start_an_atom() {
    for text in ["rule ", "rule A(?x), ", "rule A(?x) → ", "ask A(?x), "] {
        assert_eq!(Document::new(text).cursor(text.len(), |_| false).unwrap().slot, Slot::Subject, "{text}");
    }
}
