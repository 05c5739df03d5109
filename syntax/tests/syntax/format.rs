//! What the formatter changes, and what it keeps.

use dlsp_syntax::{Document, FormatOptions, MAX_NESTING, Style, format};

use crate::grammar::CASES;
use crate::invariants::check_format;

const STYLES: [Style; 3] = [Style::Preserve, Style::Unicode, Style::Ascii];

#[track_caller]
fn check(style: Style, width: usize, text: &str, expected: &str) {
    let options = FormatOptions { style, width };
    assert_eq!(format(text, &options), expected);
    assert_eq!(format(expected, &options), expected);
}

#[test]
fn spacing_is_mended_and_spelling_kept() {
    let text =
        "\n\n  prefix  p:<a:b>\n  A⊆B∩ ∃ r . C  and not( D )   #why  \n\n\n\n  r( a,b )\n    # under\n  a:  { b,c }";
    let expected = "prefix p: <a:b>\nA ⊆ B ∩ ∃r.C and not (D) #why\n\nr(a, b)\n  # under\na : {b, c}\n";
    check(Style::Preserve, 100, text, expected);
}

#[test]
fn spellings_convert_both_ways() {
    let unicode = "A ≡ ∃r⁻.{a} ⊔ ∃r.({a}) ⊓ ¬∀s.⊥ ⊓ ≥2 r.∃s.Self\nr ∘ s ⊑ t\na ≠ b\nask ≤1 d.x:int[≥ 1, < 5]\n";
    let ascii = "A == inverse r value a or r some {a} and not s only Nothing and r min 2 s Self\nr o s <= t\na != b\n\
                 ask d max 1 x:int[>= 1, < 5]\n";
    check(Style::Ascii, 100, unicode, ascii);
    check(Style::Unicode, 100, ascii, unicode);
    check(Style::Ascii, 100, "∃range.{value} ⊑ ∃r\n≥1 r(a)", "`range` value `value` <= r some Thing\n(r min 1)(a)\n");
}

#[test]
fn long_statements_wrap() {
    let text = "Pizza ≡ Food ⊓ ∃base.Dough ⊓ ∃topping.(Mozzarella ⊔ Tomatoes ⊔ Anchovies) @label \"pizza\"\n\
                disjoint Mozzarella, Tomatoes, Anchovies, Dough\nconcept A @label \"a\" @comment \"b\" [@p 1]";
    let expected = "Pizza ≡ Food\n  ⊓ ∃base.Dough\n  ⊓ ∃topping.(Mozzarella\n    ⊔ Tomatoes\n    ⊔ Anchovies)\n  @label \"pizza\"\n\
                    disjoint Mozzarella, Tomatoes,\n  Anchovies, Dough\nconcept A\n  @label \"a\"\n  @comment \"b\" [@p 1]\n";
    check(Style::Preserve, 32, text, expected);
}

#[test]
fn comments_breaks_line_ends_and_broken_statements_stay() {
    let text = "## doc\r\nA ⊑ B ⊓ # first\r\n   # second\r\n C⊓D # last\r\nX  ⊑ (  \r\n    Y\r\nE ⊑ F\r\n⊔ G";
    let expected =
        "## doc\r\nA ⊑ B # first\r\n  # second\r\n  ⊓ C\r\n  ⊓ D # last\r\nX  ⊑ (  \r\n    Y\r\nE ⊑ F\r\n  ⊔ G\r\n";
    check(Style::Unicode, 100, text, expected);
}

#[test]
fn a_range_keeps_its_indentation_and_leaves_the_rest() {
    let document = Document::new("  A⊑B\n  C⊑D\n ⊓E\n  F⊑G\n");
    assert_eq!(document.format_range(10..21, &FormatOptions::default()), [(10..21, "C ⊑ D\n    ⊓ E".to_owned())]);
}

#[test]
fn the_deepest_nesting_is_formatted() {
    let text = format!("A ⊑ {}B{}", "∃r.(A ⊓ ".repeat(MAX_NESTING / 2), ")".repeat(MAX_NESTING / 2));
    let formatted = format(&text, &FormatOptions { style: Style::Ascii, width: 80 });
    assert_eq!(formatted.matches("r some (A").count(), MAX_NESTING / 2);
}

/// Every case of the grammar, with line breaks and comments at random spaces.
#[test]
fn formatting_is_idempotent_and_keeps_meaning_and_comments() {
    let random = &mut fastrand::Rng::with_seed(1);
    for case in CASES.iter().flat_map(|(texts, _)| texts.iter()).cycle().take(1500) {
        let spaces = [" ", " ", " ", "\n     ", " # ¶\n     ", "\n# ¶\n\n     "];
        let text: String = case.split(' ').flat_map(|word| [word, spaces[random.usize(..spaces.len())]]).collect();
        check_format(&text, &FormatOptions { style: STYLES[random.usize(..3)], width: random.usize(5..60) });
    }
}
