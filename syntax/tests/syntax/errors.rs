//! The messages and quick fixes of syntax errors.

use dlsp_syntax::Document;

/// The underlined text, the message, and the statement after the first fix.
fn error(text: &str) -> (String, String, Option<String>) {
    let document = Document::new(text);
    let Some(error) = document.broken().next().and_then(|statement| statement.error()) else {
        return Default::default();
    };
    let fixed = error.fixes.first().map(|fix| {
        let mut fixed = text.to_owned();
        fixed.replace_range(fix.span.range(), &fix.replacement);
        fixed
    });
    (text[error.span.range()].into(), error.message.clone(), fixed)
}

#[test]
fn a_slip_is_named_and_fixed() {
    let cases = [
        ("A = B ⊓ C", "=", "defined with `≡`", "A ≡ B ⊓ C"),
        ("A = r some B", "=", "defined with `==`", "A == r some B"),
        ("A ⊓ B = ∃r", "=", "defined with `≡`", "A ⊓ B ≡ ∃r"),
        ("A ⊑ B & C", "&", "conjunction is written `⊓`", "A ⊑ B ⊓ C"),
        ("A <= B&&C", "&&", "conjunction is written `and`", "A <= B and C"),
        ("A ⊑ B | C", "|", "disjunction", "A ⊑ B ⊔ C"),
        ("A <= !B", "!", "negation", "A <= not B"),
        ("A -> B", "->", "inclusion", "A <= B"),
        ("A => B", "=>", "inclusion", "A <= B"),
        ("A <=> B", "<=>", "equivalence", "A == B"),
        ("A ≤ B", "≤", "inclusion", "A ⊑ B"),
        ("A SubClassOf: B", "SubClassOf:", "inclusion", "A <= B"),
        ("A \\sqsubseteq B", "\\sqsubseteq", "inclusion", "A ⊑ B"),
        ("r^- ⊑ s", "^-", "inverse", "r⁻ ⊑ s"),
        ("A ⊑ B // why", "//", "starts with `#`", "A ⊑ B # why"),
        ("john:Parent", "john:Parent", "prefix `john:`", "john : Parent"),
        ("expect john:A ⊓ B", "john:A", "prefix `john:`", "expect john : A ⊓ B"),
        ("domain r:C", "r:C", "prefix `r:`", "domain r : C"),
        ("A ⊑ ∃r B", "B", "missing `.`", "A ⊑ ∃r.B"),
        ("A ⊑ ∀r(B ⊓ C)", "(", "missing `.`", "A ⊑ ∀r.(B ⊓ C)"),
        ("A ⊑ ≥2 r B ⊓ C", "B", "missing `.`", "A ⊑ ≥2 r.B ⊓ C"),
        ("A ⊑ B;", ";", "ends with its line", "A ⊑ B"),
        (":A ⊑ B", ":", "without `:`", "A ⊑ B"),
        ("disjoint(A, B)", "disjoint(A, B)", "without parentheses", "disjoint A, B"),
        ("disjoint A B", "B", "missing `,`", "disjoint A, B"),
        ("A ⊑ ∃only.B", "only", "keyword", "A ⊑ ∃`only`.B"),
        ("A ⊑ 3D", "3D", "backticks", "A ⊑ `3D`"),
        ("A ⊑ o:v1.2", "o:v1.2", "backticks", "A ⊑ o:`v1.2`"),
        ("A ⊑ B\n C ⊑ D", "C", "indented", "A ⊑ B\nC ⊑ D"),
        ("A ⊑ (B ⊓ {a", "{", "not closed", "A ⊑ (B ⊓ {a})"),
        ("A ⊑ 'b c ", "'b c", "label is not closed", "A ⊑ 'b c' "),
    ];
    let is_right = |&(text, underlined, cause, fixed): &(&str, &str, &str, &str)| {
        let found = error(text);
        found.0 == underlined && found.1.contains(cause) && found.2.as_deref() == Some(fixed)
    };
    let wrong: Vec<_> = cases.iter().filter(|case| !is_right(case)).map(|case| (case, error(case.0))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
    for (.., fixed) in cases {
        assert_eq!(Document::new(fixed).broken().count(), 0, "{fixed}");
    }
}

#[test]
fn an_error_says_what_was_expected() {
    let cases = [
        ("Pizza ⊑ (Food ⊓", "expected a concept after `⊓`"),
        ("Pizza", "expected `⊑`, `≡` or `:` after `Pizza`"),
        ("A ⊑ B C", "expected an operator such as `⊓` or the end of the statement, found `C`"),
        ("ask A ⊑ B ⊑ C", "expected an operator such as `⊓` or the end of the statement, found `⊑`"),
        ("A ⊑ B)", "expected an operator such as `⊓` or the end of the statement, found a `)` that closes nothing"),
        ("A ⊑ 42", "expected a concept, found `42`"),
        ("A ⊑ ∃", "expected a role after `∃`"),
        ("A ⊑ ∀r", "expected `.` after `r`"),
        ("A ⊑ ∃r.", "expected a concept after `.`"),
        ("A <= r some", "expected a concept after `some`"),
        ("A ⊑ ≥ r", "expected a whole number, found `r`"),
        ("A ⊑ ≥4000000000 r", "the number in a restriction must be from 0 to 2147483647"),
        ("A <= r min -1", "the number in a restriction must be from 0 to 2147483647"),
        ("ask x:int[big 3]", "expected a facet such as `≥ 18`, `length 5` or `pattern \"…\"`, found `big`"),
        ("r(a,", "expected a name or a literal after `,`"),
        ("domain r", "expected `:` after `r`"),
        ("transitive", "expected a role after `transitive`"),
        ("concept", "expected a name or an axiom after `concept`"),
        ("concept A @label", "expected a name or a literal after `label`"),
        ("import people", "expected a path in quotes or an `<IRI>`, found `people`"),
        ("prefix p: \"x\"", "expected an `<IRI>`, found `\"x\"`"),
        ("unique", "expected `names` after `unique`"),
        ("⊓ A", "expected a statement, found `⊓`"),
        ("A ⊑ \u{1b}", "expected a concept, found the invisible character U+001B"),
    ];
    let wrong: Vec<_> =
        cases.iter().map(|case| (case, error(case.0).1)).filter(|(case, found)| case.1 != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_long_token_is_shown_whole_or_with_an_ellipsis() {
    let shown = "b".repeat(40);
    assert!(error(&format!("A ⊑ B {shown}")).1.ends_with(&format!("found `{shown}`")));
    assert!(error(&format!("A ⊑ B {shown}c")).1.ends_with(&format!("found `{shown}…`")));
}
