//! The tokens of the functional syntax, whose strings the Manchester syntax shares.

use std::borrow::Cow;

use crate::span::{Span, has_line_end, line_end, skip_trivia};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    /// With its angle brackets.
    Iri,
    /// With its quotes.
    String,
    /// A keyword, a prefixed name, a number or a language tag.
    Word,
    /// `=`, `^^`, or a character that has no place in the syntax.
    Mark,
    UnclosedIri,
    /// It reaches to the end of its line.
    UnclosedString,
    End,
}

/// The token that follows an offset, and how far the text has had a bearing on it.
pub(super) fn next(text: &str, at: usize) -> (Token, Span, usize) {
    let start = skip_trivia(text, at);
    let (rest, mut looked) = (&text[start..], 0);
    let (token, length) = match rest.as_bytes() {
        [] => (Token::End, 0),
        [b'(', ..] => (Token::Open, 1),
        [b')', ..] => (Token::Close, 1),
        [b'<', after @ ..] => match memchr::memchr3(b'>', b'\n', b'<', after) {
            Some(end) if after[end] == b'>' => (Token::Iri, end + 2),
            end => {
                looked = end.map_or(rest.len(), |end| end + 1);
                (Token::UnclosedIri, 1 + word_length(&rest[1..]))
            }
        },
        [b'"', ..] => match closing_quote(rest) {
            Ok(end) => (Token::String, end),
            Err(reach) => {
                looked = reach;
                (Token::UnclosedString, line_end(rest, 0))
            }
        },
        [b'^', b'^', ..] => (Token::Mark, 2),
        [first, ..] if is_delimiter(*first) => (Token::Mark, 1),
        _ => (Token::Word, word_length(rest)),
    };
    (token, (start..start + length).into(), start + length.max(looked))
}

const fn is_delimiter(byte: u8) -> bool {
    byte <= b' ' || matches!(byte, b'(' | b')' | b'<' | b'>' | b'"' | b'=' | b'^')
}

fn word_length(text: &str) -> usize {
    const IS_PLAIN: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 128 {
            table[byte as usize] = !is_delimiter(byte);
            byte += 1;
        }
        table
    };
    let end = text.bytes().position(|byte| !IS_PLAIN[usize::from(byte)]).unwrap_or(text.len());
    if text.as_bytes().get(end).is_none_or(u8::is_ascii) {
        return end;
    }
    text.find(|it: char| it.is_whitespace() || u8::try_from(it).is_ok_and(is_delimiter)).unwrap_or(text.len())
}

/// The length of the string that a text starts with. If it has no end, how much of the text shows that.
///
/// A string may have several lines, so one that is still being typed would end where the next begins. That is known by
/// the text of the next one, which follows the quote without a break.
pub(crate) fn closing_quote(text: &str) -> Result<usize, usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        at += memchr::memchr2(b'"', b'\\', &bytes[at..]).ok_or(text.len())?;
        match bytes[at..] {
            [b'"', ..] => break,
            [_, b'"' | b'\\', ..] => at += 2,
            _ => at += 1,
        }
    }
    let can_follow = |next: &u8| next.is_ascii_whitespace() || b")]},@^#".contains(next);
    if bytes.get(at + 1).is_none_or(can_follow) || !has_line_end(&text[..at]) { Ok(at + 1) } else { Err(at + 1) }
}

/// The content of a string that is given with its quotes.
pub(crate) fn unquote(quoted: &str) -> Cow<'_, str> {
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return rest.into();
    }
    let mut string = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let is_escape = after.starts_with(['"', '\\']);
        string.extend([before, if is_escape { &after[..1] } else { "\\" }]);
        rest = &after[usize::from(is_escape)..];
    }
    (string + rest).into()
}
