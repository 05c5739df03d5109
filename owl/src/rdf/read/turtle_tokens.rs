//! The tokens of Turtle. As published files need, IRIs and names are not checked character by character.

use std::borrow::Cow;

use dlsp_reasoner::{Name, vocabulary};

use crate::span::{Span, has_line_end, line_end, skip_trivia};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// With its angle brackets.
    Iri,
    /// A prefixed name, or the label of a blank node.
    Name,
    /// A word without a colon, such as `a` or `true`.
    Word,
    /// A directive or a language, with its `@`.
    Tag,
    /// With the length of its quotes.
    String(usize),
    /// With its datatype.
    Number(Name),
    /// Its first byte.
    Mark(u8),
    UnclosedIri,
    /// It reaches to the end of its line.
    UnclosedString,
    End,
}

/// The token that follows an offset, and how far the text has had a bearing on it.
pub(crate) fn next(text: &str, at: usize) -> (Token, Span, usize) {
    let start = skip_trivia(text, at);
    let (rest, mut looked) = (&text[start..], 0);
    let (token, length) = match rest.as_bytes() {
        [] => (Token::End, 0),
        [b'<', after @ ..] => match memchr::memchr3(b'>', b'\n', b'<', after) {
            Some(end) if after[end] == b'>' => (Token::Iri, end + 2),
            end => {
                looked = end.map_or(rest.len(), |end| end + 1);
                (Token::UnclosedIri, rest[..looked].find(char::is_whitespace).unwrap_or(looked))
            }
        },
        [b'"' | b'\'', ..] => string(rest, &mut looked).unwrap_or_else(|| (Token::UnclosedString, line_end(rest, 0))),
        [b'@', after @ ..] => {
            (Token::Tag, 1 + after.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'-').count())
        }
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] if let Some(number) = number(rest.as_bytes()) => number,
        [b'^', b'^', ..] => (Token::Mark(b'^'), 2),
        [first, ..] if first.is_ascii_alphabetic() || matches!(first, b':' | b'_' | 0x80..) => {
            looked = word_length(rest);
            // Neither a prefix nor a name ends in a dot, unless that is escaped.
            let colon = rest[..looked].bytes().position(|byte| byte == b':');
            let colon = colon.map(|at| (at, rest[..at].ends_with('.')));
            let word = &rest[..if let Some((at, true)) = colon { at } else { looked }];
            let bare = word.trim_end_matches('.');
            let length = bare.len() + usize::from(bare.ends_with('\\') && bare.len() < word.len());
            (if matches!(colon, Some((_, false))) { Token::Name } else { Token::Word }, length)
        }
        [first, ..] => (Token::Mark(*first), 1),
    };
    (token, (start..start + length).into(), start + length.max(looked))
}

pub(crate) fn tokens(text: &str, at: usize) -> impl Iterator<Item = (Token, Span)> {
    let all = std::iter::successors(Some(next(text, at)), |(_, last, _)| Some(next(text, last.end())));
    all.map(|(token, span, _)| (token, span)).take_while(|&(token, _)| token != Token::End)
}

fn word_length(text: &str) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 0);
    loop {
        at += match bytes[at..] {
            [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' | b'.' | b':' | b'%', ..] => 1,
            [b'\\', escaped, ..] if escaped.is_ascii_punctuation() => 2,
            [0x80..=0xff, ..] => match text[at..].chars().next().filter(|it| !it.is_whitespace()) {
                Some(character) => character.len_utf8(),
                None => return at,
            },
            _ => return at,
        };
    }
}

fn number(bytes: &[u8]) -> Option<(Token, usize)> {
    let digits = |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let signed = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let (start, whole) = (signed(0), digits(signed(0)));
    let fraction = if bytes.get(whole) == Some(&b'.') { digits(whole + 1) } else { whole };
    let has_fraction = fraction > whole + 1;
    let exponent = matches!(bytes.get(fraction), Some(b'e' | b'E')).then(|| signed(fraction + 1));
    Some(match exponent.filter(|&at| digits(at) > at) {
        _ if whole == start && !has_fraction => return None,
        Some(at) => (Token::Number(vocabulary::DOUBLE), digits(at)),
        None if has_fraction => (Token::Number(vocabulary::DECIMAL), fraction),
        None => (Token::Number(vocabulary::INTEGER), whole),
    })
}

/// A string that is still being typed would end where the next one begins. So one of several lines counts as closed
/// only if what follows it can follow a string.
fn string(text: &str, looked: &mut usize) -> Option<(Token, usize)> {
    let (bytes, quote) = (text.as_bytes(), text.as_bytes()[0]);
    let quotes = if bytes.starts_with(&[quote; 3]) { &bytes[..3] } else { &bytes[..1] };
    let mut at = quotes.len();
    *looked = text.len();
    loop {
        at += memchr::memchr2(quote, b'\\', bytes.get(at..)?)?;
        match bytes[at] {
            b'\\' => at += 2,
            _ if bytes[at..].starts_with(quotes) => break,
            _ => at += 1,
        }
    }
    let end = at + quotes.len();
    *looked = end;
    if has_line_end(&text[..at]) {
        *looked = text.len() - text[end..].trim_ascii_start().len();
        let is_item = quotes.len() == 3 && *looked > end && !text[*looked..].starts_with(char::is_uppercase);
        if !is_item && !bytes.get(*looked).is_none_or(|next| b".;,])@^#".contains(next)) {
            return None;
        }
    }
    Some((Token::String(quotes.len()), end))
}

/// The content of a string or an IRI. The error is the escape that means nothing.
pub(crate) fn unescape(mut text: &str) -> Result<Cow<'_, str>, &str> {
    if !text.contains('\\') {
        return Ok(text.into());
    }
    let mut plain = String::with_capacity(text.len());
    while let Some(at) = text.find('\\') {
        plain.push_str(&text[..at]);
        let (character, length) = escape(&text[at..]).ok_or(&text[at..text.ceil_char_boundary(at + 2)])?;
        plain.push(character);
        text = &text[at + length..];
    }
    Ok((plain + text).into())
}

fn escape(text: &str) -> Option<(char, usize)> {
    let code = |digits: std::ops::Range<usize>| u32::from_str_radix(text.get(digits)?, 16).ok();
    let character = match text.as_bytes().get(1)? {
        b'U' => return Some((char::from_u32(code(2..10)?)?, 10)),
        b'u' if let Some(character) = char::from_u32(code(2..6)?) => return Some((character, 6)),
        // Some writers spell the two halves that UTF-16 has.
        b'u' => {
            let halves = [code(2..6)?, code(8..12).filter(|_| text[6..].starts_with("\\u"))?];
            return Some((char::decode_utf16(halves.map(|half| half as u16)).next()?.ok()?, 12));
        }
        b't' => '\t',
        b'b' => '\x08',
        b'n' => '\n',
        b'r' => '\r',
        b'f' => '\x0c',
        own @ (b'"' | b'\'' | b'\\') => char::from(*own),
        _ => return None,
    };
    Some((character, 2))
}
