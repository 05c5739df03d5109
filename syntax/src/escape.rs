//! Quotes and backslash escapes, which strings, labels, IRIs and backticked names share.

use std::borrow::Cow;
use std::fmt::Write;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::lexer::{can_start_iri, is_space};

/// The value of a quoted token. A backslash that starts no escape stands for itself, so `"\d+"` is a usable pattern.
pub(crate) fn unquote(token: &str) -> Cow<'_, str> {
    let mut characters = token.chars();
    characters.next();
    characters.next_back();
    let mut rest = characters.as_str();
    if !rest.as_bytes().contains(&b'\\') {
        return rest.into();
    }
    let mut value = String::with_capacity(rest.len());
    while let Some((plain, after)) = rest.split_once('\\') {
        let (character, length) = escaped(after).unwrap_or(('\\', 0));
        value.push_str(plain);
        value.push(character);
        rest = &after[length..];
    }
    (value + rest).into()
}

/// The character that the text after a backslash stands for, and how many bytes say so.
fn escaped(text: &str) -> Option<(char, usize)> {
    let code = |digits: &str| {
        let is_hexadecimal = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_hexadecimal)?)
    };
    match text.chars().next()? {
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        't' => Some(('\t', 1)),
        'u' if text[1..].starts_with('{') => {
            let close = text.bytes().take("u{10FFFF}".len()).position(|byte| byte == b'}')?;
            Some((code(&text[2..close])?, close + 1))
        }
        'u' => Some((code(text.get(1..5)?)?, 5)),
        quote @ ('\\' | '"' | '\'' | '`' | '‘' | '’' | '“' | '”') => Some((quote, quote.len_utf8())),
        _ => None,
    }
}

/// The token on one line that [`unquote`] turns into `value`.
pub(crate) fn quote(value: &str, open: char, close: char) -> String {
    let mut token = String::with_capacity(value.len() + 2);
    token.push(open);
    for (at, character) in value.char_indices() {
        let is_apostrophe = || {
            close == '\''
                && value[..at].ends_with(char::is_alphanumeric)
                && value[at + 1..].starts_with(char::is_alphabetic)
        };
        let breaks_iri =
            || is_space(character) || matches!(character, '<' | '>') || (at == 0 && !can_start_iri(character));
        match character {
            '\\' => token.push_str("\\\\"),
            '\n' => token.push_str("\\n"),
            '\r' => token.push_str("\\r"),
            '\t' => token.push_str("\\t"),
            _ if is_invisible(character) || (open == '<' && breaks_iri()) => {
                let _ = write!(token, "\\u{{{:X}}}", u32::from(character));
            }
            _ if character == close && !is_apostrophe() => token.extend(['\\', close]),
            _ => token.push(character),
        }
    }
    token.push(close);
    token
}

/// Control characters, line separators and the marks that reorder text.
pub(crate) fn is_invisible(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

#[inline]
pub(crate) fn normalise(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect::<String>().into() }
}
