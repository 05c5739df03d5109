//! What holds for any text. The fuzz targets include this file, and their findings are replayed through it.

use std::ops::Range;

use dlsp_syntax::{Document, FormatOptions, format};

use crate::meaning::meaning;

/// Every view can be read, and every span and fix lies on whole characters of its statement.
pub(crate) fn check_parse(text: &str) {
    meaning(text);
    Document::new(text).cursor(text.floor_char_boundary(text.len() * 3 / 4), |prefix| prefix == "p");
    Document::new(text).lookalikes().for_each(|(statement, it)| assert!(statement.span().contains(it.span)));
    let mut end = 0;
    for statement in Document::new(text).statements() {
        assert!(end <= statement.range().start && text[statement.range()] == *statement.text());
        end = statement.range().end;
        statement.documentation();
        statement.allows("syntax");
        for name in statement.names() {
            name.form();
            assert!(statement.span().contains(name.span()));
        }
        for expression in statement.expressions() {
            expression.kind();
            assert!(statement.span().contains(expression.outer_span()));
        }
        if let Some(error) = statement.error() {
            assert!(!statement.text()[error.span.range()].is_empty());
            assert!(
                !error.message.contains(char::is_control) && !error.message.contains("something else"),
                "{error:?}"
            );
            assert!(error.fixes.iter().all(|fix| statement.text()[fix.span.range()] != fix.replacement));
            if error.has_safe_fix {
                let mut fixed = statement.text().to_owned();
                fixed.replace_range(error.fixes[0].span.range(), &error.fixes[0].replacement);
                assert_eq!(Document::new(&fixed).broken().count(), 0, "{:?} became {fixed:?}", statement.text());
                assert_eq!(fixed.matches('`').count(), statement.text().matches('`').count(), "{fixed:?}");
            }
        }
    }
}

/// Formatting is idempotent, and keeps meaning, documentation and every `#`.
pub(crate) fn check_format(text: &str, options: &FormatOptions) {
    let formatted = format(text, options);
    // ASCII has no `∃r` without a filler.
    let meaning = |text: &str| meaning(text).replace(" top)", " -)");
    let documentation = |text: &str| Document::new(text).statements().map(|it| it.documentation()).collect::<Vec<_>>();
    assert_eq!(meaning(&formatted), meaning(text), "{text:?} became {formatted:?}");
    assert_eq!(documentation(&formatted), documentation(text), "{text:?} became {formatted:?}");
    assert_eq!(formatted.matches('#').count(), text.matches('#').count(), "{text:?} became {formatted:?}");
    assert_eq!(format(&formatted, options), formatted, "{text:?} with {options:?}");
}

/// After each edit the document is that of a fresh parse, and its difference accounts for every statement.
pub(crate) fn check_edits<'a>(edits: impl Iterator<Item = (Range<usize>, &'a str)>) {
    let statements = |document: &Document| {
        let all = document.statements().map(|it| (it.range(), it.span(), it.error().cloned()));
        (all.collect::<Vec<_>>(), format!("{document:?}"), document.rope().to_string())
    };
    let (mut text, mut document) = (String::new(), Document::default());
    for (range, replacement) in edits {
        let old = document.clone();
        document.edit(range.clone(), replacement);
        text.replace_range(text.floor_char_boundary(range.start)..text.floor_char_boundary(range.end), replacement);
        assert_eq!(document.text(), text);
        assert_eq!(statements(&document), statements(&Document::new(&text)));
        let changes = document.changes_since(&old);
        assert_eq!(
            old.statements().count() + changes.added.len() - changes.removed.len(),
            document.statements().count()
        );
        assert!(document.statements().all(|it| document.statement(it.id()).unwrap().range() == it.range()));
    }
}
