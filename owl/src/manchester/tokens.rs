//! The tokens of the Manchester syntax.

use crate::functional::unquote;
use crate::lines::Lines;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'t> {
    /// A name, a keyword, a number or a mark.
    Word(&'t str),
    /// A word that ends in a colon: it opens a frame or section, or is a prefix.
    Heading(&'t str),
    Iri(&'t str),
    String(String),
    /// A string that never ends.
    Unclosed,
    End,
}

pub(super) struct Tokens<'t> {
    text: &'t str,
    rest: &'t str,
    lines: Lines<'t>,
    pub(super) current: Token<'t>,
    /// The line of the current token.
    pub(super) line: u32,
    /// Between square brackets, where `<` can be a comparison.
    is_in_facets: bool,
}

impl<'t> Tokens<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        let mut tokens =
            Self { text, rest: text, lines: Lines::new(text), current: Token::End, line: 0, is_in_facets: false };
        tokens.advance();
        tokens
    }

    /// Gives the current token and moves on.
    pub(super) fn advance(&mut self) -> Token<'t> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|it| it != '\n' && it != '\r').trim_start();
        }
        self.line = self.lines.at(self.text.len() - self.rest.len());
        let next;
        (next, self.rest) = scan(self.rest, self.is_in_facets);
        match next {
            Token::Word("[") => self.is_in_facets = true,
            Token::Word("]") | Token::Heading(_) => self.is_in_facets = false,
            _ => {}
        }
        std::mem::replace(&mut self.current, next)
    }

    pub(super) fn is(&self, word: &str) -> bool {
        matches!(self.current, Token::Word(own) | Token::Heading(own) if own == word)
    }

    pub(super) fn eat(&mut self, word: &str) -> bool {
        self.is(word) && self.advance() != Token::End
    }

    pub(super) fn expect(&mut self, word: &str) -> Result<(), String> {
        if self.eat(word) { Ok(()) } else { self.unexpected(&format!("`{word}`")) }
    }

    pub(super) fn unexpected<T>(&self, wanted: &str) -> Result<T, String> {
        Err(match &self.current {
            Token::Word(word) | Token::Heading(word) => format!("expected {wanted}, found `{word}`"),
            Token::Iri(iri) => format!("expected {wanted}, found <{iri}>"),
            Token::String(_) | Token::Unclosed => format!("expected {wanted}, found a string"),
            Token::End => format!("expected {wanted}, found the end of the file"),
        })
    }
}

fn scan(text: &str, is_in_facets: bool) -> (Token<'_>, &str) {
    let length = match text.as_bytes() {
        [] => return (Token::End, text),
        [b'"', ..] => return unquote(&text[1..]).map_or((Token::Unclosed, ""), |(it, rest)| (Token::String(it), rest)),
        [b'<' | b'>', b'=', ..] if is_in_facets => 2,
        [b'^', b'^', ..] | [b'-', b'>', ..] => 2,
        [b'<', next, ..] if !(is_in_facets && can_start_bound(*next)) => {
            match text[1..].find(['>', '<', '\n']).map(|end| text[1..].split_at(end)) {
                Some((iri, rest)) if rest.starts_with('>') => return (Token::Iri(iri), &rest[1..]),
                _ => 1,
            }
        }
        [b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'<' | b'>' | b'@' | b'?' | b'^', ..] => 1,
        _ => text.find(|it: char| it.is_whitespace() || "()[]{},<>@^\"".contains(it)).unwrap_or(text.len()),
    };
    let (word, rest) = text.split_at(length);
    (if word.ends_with(':') { Token::Heading(word) } else { Token::Word(word) }, rest)
}

/// Whether the byte, after `<`, shows a comparison such as that in `[<5,>3]`.
fn can_start_bound(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte.is_ascii_digit() || b"\"-+.".contains(&byte)
}
