//! The nesting of a unit as its brackets show it, for the formats that are made of tokens.

use super::{Cursor, Form};
use crate::span::{Span, has_line_end, line_start};

/// A pair of brackets, or the whole unit.
pub(crate) struct Bracket {
    pub(crate) span: Span,
    /// Each is a token, or an inner pair of brackets with its content.
    pub(crate) items: Vec<Span>,
    pub(crate) is_closed: bool,
}

/// Inner ones come before those around them, and the whole comes last.
pub(crate) fn brackets(text: &str, tokens: &[Span]) -> Vec<Bracket> {
    let (Some(&first), Some(&last)) = (tokens.first(), tokens.last()) else { return Vec::new() };
    let opened = |span| Bracket { span, items: Vec::new(), is_closed: false };
    let (mut open, mut closed) = (vec![opened(first.to(last))], Vec::new());
    for &token in tokens {
        let item = match token.of(text) {
            "(" | "[" | "{" => {
                open.push(opened(token.to(last)));
                continue;
            }
            ")" | "]" | "}" if open.len() > 1 => {
                let inner = open.remove(open.len() - 1);
                closed.push(Bracket { span: inner.span.to(token), is_closed: true, ..inner });
                inner.span.to(token)
            }
            _ => token,
        };
        open.last_mut().into_iter().for_each(|bracket| bracket.items.push(item));
    }
    closed.extend(open.into_iter().rev());
    closed
}

/// The runs of items between separators, each as one span.
pub(crate) fn split(text: &str, items: &[Span], separators: &[&str]) -> Vec<Span> {
    let runs = items.split(|item| separators.contains(&item.of(text)));
    runs.filter_map(|run| Some(run.first()?.to(*run.last()?))).collect()
}

/// A cursor with what is typed there and nothing to offer yet, and the tokens before that. None in a comment or a
/// string. `is_word` tells the tokens that completion replaces.
pub(crate) fn typed_name<'s>(
    text: &str,
    tokens: &'s [Span],
    offset: usize,
    is_word: impl Fn(&str) -> bool,
) -> Option<(Cursor, &'s [Span])> {
    let tokens = &tokens[..tokens.partition_point(|token| token.start() < offset)];
    let cursor = |start: usize, end: usize, form| {
        let cursor = Cursor {
            typed: start..offset,
            replaced: start..end,
            kinds: &[],
            form,
            keywords: Vec::new(),
            comment_mark: None,
        };
        Some((cursor, &tokens[..tokens.partition_point(|token| token.start() < start)]))
    };
    // A label may have blanks, so it starts with a quote, as in Protégé.
    let line = line_start(text, offset);
    let quote = tokens.iter().rev().take_while(|it| it.start() >= line).find(|it| it.of(text).starts_with('\''));
    if let Some(quote) = quote.filter(|quote| !text[quote.start() + 1..offset].contains(['\'', '"'])) {
        return cursor(quote.start(), offset + usize::from(text[offset..].starts_with('\'')), Form::Name);
    }
    let Some(last) = tokens.last().filter(|last| last.end() >= offset) else {
        let gap = &text[tokens.last().map_or(0, |last| last.end()).max(line)..offset];
        return if gap.contains('#') { None } else { cursor(offset, offset, Form::Name) };
    };
    match last.of(text) {
        word if word.starts_with(['"', '\'']) || has_line_end(word) => None,
        iri if iri.starts_with('<') && (last.end() > offset || !iri.ends_with('>')) => {
            cursor(last.start(), last.end(), Form::Iri)
        }
        word if is_word(word) => cursor(last.start(), last.end(), Form::Name),
        // A name must not touch anything else, such as a dot or a heading.
        "(" | "[" | "{" | "," | "^^" => cursor(offset, offset, Form::Name).filter(|_| last.end() == offset),
        _ => None,
    }
}
