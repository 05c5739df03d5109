//! The tokens of the Manchester syntax.

use crate::functional::closing_quote;
use crate::span::{Span, excerpt, indentation_after, line_end, skip_trivia};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'t> {
    /// A name, a keyword, a number or a mark.
    Word(&'t str),
    /// A word that ends in a colon: it opens a frame or section, or is a prefix.
    Heading(&'t str),
    Iri(&'t str),
    /// With its quotes.
    String(&'t str),
    /// A string that never ends, up to the end of its line.
    Unclosed,
    End,
}

pub(super) struct Tokens<'t> {
    text: &'t str,
    pub(super) current: Token<'t>,
    pub(super) span: Span,
    /// That of the token before the current one.
    pub(super) previous: Span,
    /// How far the text has had a bearing.
    pub(super) looked: usize,
    /// Between square brackets, where `<` can be a comparison.
    is_in_facets: bool,
}

impl<'t> Tokens<'t> {
    pub(super) fn new(text: &'t str, at: usize) -> Self {
        let span = (at..at).into();
        let mut tokens = Self { text, current: Token::End, span, previous: span, looked: at, is_in_facets: false };
        tokens.advance();
        tokens
    }

    /// Gives the current token and moves on.
    pub(super) fn advance(&mut self) -> Token<'t> {
        let start = skip_trivia(self.text, self.span.end());
        let (next, length, looked) = scan(&self.text[start..], self.is_in_facets);
        self.previous = std::mem::replace(&mut self.span, (start..start + length).into());
        self.looked = self.looked.max(start + looked);
        match next {
            Token::Word("[") => self.is_in_facets = true,
            Token::Word("]") | Token::Heading(_) => self.is_in_facets = false,
            _ => {}
        }
        std::mem::replace(&mut self.current, next)
    }

    pub(super) fn starts_line(&self) -> bool {
        indentation_after(&self.text[self.previous.end()..self.span.start()]).is_some()
    }

    pub(super) fn is(&self, word: &str) -> bool {
        matches!(self.current, Token::Word(own) | Token::Heading(own) if own == word)
    }

    pub(super) fn eat(&mut self, word: &str) -> bool {
        self.is(word) && self.advance() != Token::End
    }

    /// For a word that follows an operand. No name can stand there, so it may be in any case, as in the OWL API.
    pub(super) fn is_infix(&self, word: &str) -> bool {
        matches!(self.current, Token::Word(own) if own.eq_ignore_ascii_case(word))
    }

    pub(super) fn eat_infix(&mut self, word: &str) -> bool {
        self.is_infix(word) && self.advance() != Token::End
    }

    pub(super) fn expect(&mut self, word: &str) -> Result<(), String> {
        if self.eat(word) { Ok(()) } else { self.unexpected(&format!("`{word}`")) }
    }

    pub(super) fn unexpected<T>(&self, wanted: &str) -> Result<T, String> {
        Err(match &self.current {
            Token::Word(word) | Token::Heading(word) => format!("expected {wanted}, found `{}`", excerpt(word)),
            Token::Iri(iri) => format!("expected {wanted}, found <{iri}>"),
            Token::String(_) | Token::Unclosed => format!("expected {wanted}, found a string"),
            Token::End => format!("expected {wanted}, found the end of the file"),
        })
    }
}

/// The token that a text starts with, its length, and how much of the text told.
fn scan(text: &str, is_in_facets: bool) -> (Token<'_>, usize, usize) {
    let mut looked = 0;
    let length = match text.as_bytes() {
        [] => return (Token::End, 0, 0),
        [b'"', ..] => {
            return match closing_quote(text) {
                Ok(end) => (Token::String(&text[..end]), end, end),
                Err(looked) => (Token::Unclosed, line_end(text, 0), looked),
            };
        }
        [b'<' | b'>', b'=', ..] if is_in_facets => 2,
        [b'^', b'^', ..] | [b'-', b'>', ..] => 2,
        [b'<', next, ..] if !(is_in_facets && can_start_bound(*next)) => {
            looked = memchr::memchr3(b'>', b'<', b'\n', &text.as_bytes()[1..]).map_or(text.len(), |found| found + 1);
            if text[looked..].starts_with('>') {
                return (Token::Iri(&text[1..looked]), looked + 1, looked);
            }
            1
        }
        [b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'<' | b'>' | b'@' | b'?' | b'^', ..] => 1,
        _ => text.find(|it: char| it.is_whitespace() || ends_word(it)).unwrap_or(text.len()),
    };
    let word = &text[..length];
    // The OWL API also takes `Prefix: p:=<…>`, as the functional syntax has it.
    if let Some(prefix) = word.strip_suffix('=').filter(|prefix| prefix.ends_with(':')) {
        return (Token::Heading(prefix), length, looked.max(length));
    }
    (if word.ends_with(':') { Token::Heading(word) } else { Token::Word(word) }, length, looked.max(length))
}

fn ends_word(character: char) -> bool {
    matches!(character, '(' | ')' | '[' | ']' | '{' | '}' | ',' | '<' | '>' | '@' | '^' | '"')
}

/// Whether the byte, after `<`, shows a comparison such as that in `[<5,>3]`.
fn can_start_bound(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte.is_ascii_digit() || b"\"-+.".contains(&byte)
}
