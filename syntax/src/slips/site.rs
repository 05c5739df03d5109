//! What a recogniser of slips looks at, and what it gives back.

use std::ops::Range;

use crate::lexer::Token::{self, *};
use crate::lexer::{self, Tokens};
use crate::lines::is_line_end;
use crate::parser::{Failure, Lexed, code};
use crate::{Fix, Span};

/// A broken statement of one token or more. Positions count tokens.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub(super) lexed: Lexed<'a>,
    pub(super) failure: Failure,
    pub(super) history: History,
}

/// What the text as written, and the guesses so far, tell.
#[derive(Clone, Copy)]
pub(super) struct History {
    pub(super) steps: usize,
    /// Copied from a PDF that gives the codes of TeX's symbol font for its symbols: `A v 9r.B` for `A ⊑ ∃r.B`.
    pub(super) has_font_codes: bool,
    pub(super) has_guessed_operator: bool,
}

impl History {
    pub(super) fn of(lexed: Lexed<'_>) -> Self {
        let has_relation = lexed.tokens.iter().any(|token| matches!(token, Sub | LessOrEqual | Equivalent));
        let is_code = |at: usize| match lexed.word(at) {
            "v" => !has_relation && !matches!(lexed.token(at - 1), Exists | ForAll | Dot | Comma | OpenParenthesis),
            "´" => !has_relation,
            "8" | "9" => {
                lexed.spans.get(at + 1).is_some_and(|next| next.start == lexed.spans[at].end)
                    && !matches!(lexed.token(at - 1), AtLeast | AtMost | LessOrEqual | Equal | Greater | Less)
                    && (lexed.token(at + 1) == Name || matches!(lexed.token(at + 2), Dot | Colon))
            }
            _ => false,
        };
        Self { steps: 0, has_font_codes: (1..lexed.tokens.len()).any(is_code), has_guessed_operator: false }
    }

    pub(super) fn after(self, guess: &Guess) -> Self {
        let has_guessed_operator = self.has_guessed_operator || guess.reach == Reach::Operator;
        Self { steps: self.steps + 1, has_guessed_operator, ..self }
    }
}

impl<'a> Site<'a> {
    pub(super) fn token(self, at: usize) -> Token {
        self.lexed.token(at)
    }

    pub(super) fn word(self, at: usize) -> &'a str {
        self.lexed.word(at)
    }

    pub(super) fn len(self) -> usize {
        self.lexed.tokens.len()
    }

    pub(super) fn is_name(self, at: usize) -> bool {
        Tokens::NAMES.has(self.token(at))
    }

    pub(super) fn expects(self, token: Token) -> bool {
        self.failure.expected.has(token)
    }

    /// Whether it is an `expect`, `forbid` or `ask` statement.
    pub(super) fn is_test(self) -> bool {
        matches!(self.token(0), Expect | Forbid | Ask)
    }

    /// The offset of a token, or past the last one the length of the text.
    pub(super) fn start(self, at: usize) -> usize {
        self.lexed.spans.get(at).map_or(self.lexed.text.len(), |span| span.start as usize)
    }

    pub(super) fn end(self, at: usize) -> usize {
        self.lexed.spans.get(at).map_or(self.lexed.text.len(), |span| span.end as usize)
    }

    /// Of one token or more.
    pub(super) fn span(self, tokens: Range<usize>) -> Span {
        (self.start(tokens.start)..self.end(tokens.end - 1)).into()
    }

    /// As written, with what is between them.
    pub(super) fn text(self, tokens: Range<usize>) -> &'a str {
        if tokens.is_empty() { "" } else { &self.lexed.text[self.span(tokens).range()] }
    }

    /// The text from a token on.
    pub(super) fn rest(self, at: usize) -> &'a str {
        &self.lexed.text[self.start(at)..]
    }

    /// The position after `written`, if the tokens from `at` on spell it.
    pub(super) fn after(self, at: usize, written: &str) -> Option<usize> {
        let end = self.rest(at).starts_with(written).then(|| self.start(at) + written.len())?;
        (at..self.len()).take_while(|&it| self.end(it) <= end).find(|&it| self.end(it) == end).map(|last| last + 1)
    }

    /// Whether no space is before the token.
    pub(super) fn touches(self, at: usize) -> bool {
        at > 0 && at < self.len() && self.end(at - 1) == self.start(at)
    }

    pub(super) fn starts_line(self, at: usize) -> bool {
        at > 0 && at < self.len() && self.lexed.text[self.end(at - 1)..self.start(at)].contains(is_line_end)
    }

    pub(super) fn margin(self) -> &'a str {
        let before = &self.lexed.text[..self.start(0)];
        before.rsplit(is_line_end).next().unwrap_or_default().trim_start_matches('\u{FEFF}')
    }

    /// What goes between two statements.
    pub(super) fn new_line(self) -> String {
        [crate::lines::first_line_end(self.lexed.text).unwrap_or("\n"), self.margin()].concat()
    }

    /// The last token, but for the punctuation that ends a sentence.
    pub(super) fn last_before_stop(self) -> Option<usize> {
        (0..self.len()).rfind(|&at| !matches!(self.word(at), "." | "," | ";"))
    }

    /// The bracket that closes the parenthesis or square bracket at `open`.
    pub(super) fn closer(self, open: usize) -> Option<usize> {
        let close = if self.token(open) == OpenBracket { CloseBracket } else { CloseParenthesis };
        let mut depth = 0;
        (open..self.len()).find(|&at| {
            depth += i32::from(self.token(at) == self.token(open)) - i32::from(self.token(at) == close);
            depth == 0
        })
    }

    /// The runs of tokens between the commas that are in no brackets.
    pub(super) fn items(self, tokens: Range<usize>) -> Vec<Range<usize>> {
        let (mut items, mut start, mut depth) = (Vec::new(), tokens.start, 0);
        for at in tokens.clone() {
            match self.token(at) {
                OpenParenthesis | OpenBrace | OpenBracket | OpenAngle => depth += 1,
                CloseParenthesis | CloseBrace | CloseBracket | CloseAngle => depth -= 1,
                Comma if depth == 0 => items.push(std::mem::replace(&mut start, at + 1)..at),
                _ => {}
            }
        }
        items.push(start..tokens.end);
        items
    }

    /// A guess that puts statements in the place of some tokens. The comments that it would lose go above them.
    pub(super) fn rewrite(self, tokens: Range<usize>, message: String, statements: &[String]) -> Guess {
        let (old, new) = (self.text(tokens.clone()), statements.join(&self.new_line()));
        let comments = lexer::tokens(old).filter(|(token, _)| *token == Comment).map(|(_, span)| &old[span.range()]);
        let lost: String = comments.filter(|it| !new.contains(it)).map(|it| [it, &self.new_line()].concat()).collect();
        let title = super::rewrite_title(&[self.margin(), &new].concat());
        Guess::new(self.span(tokens), message, lost + &new).titled(title).reaching(Reach::Whole)
    }
}

/// How a guess is checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// The parser must get past it.
    Local,
    /// The same, and it is offered even if the rest cannot be mended.
    Operator,
    /// It moves things around, so only the end of the chain tells.
    Whole,
    /// The same, and it is offered even if the rest cannot be mended.
    Alone,
    /// It must mend the statement without any other guess.
    Only,
}

pub(super) struct Guess {
    /// What the error underlines.
    pub(super) span: Span,
    pub(super) message: String,
    pub(super) fix: Fix,
    pub(super) reach: Reach,
    pub(super) is_safe: bool,
}

impl Guess {
    /// A safe and local guess that replaces just what is underlined.
    pub(super) fn new(span: Span, message: impl Into<String>, replacement: impl Into<String>) -> Self {
        let replacement: String = replacement.into();
        let fix = Fix { title: format!("Replace with {}", code(replacement.trim())), span, replacement };
        Self { span, message: message.into(), fix, reach: Reach::Local, is_safe: true }
    }

    pub(super) fn titled(mut self, title: impl Into<String>) -> Self {
        self.fix.title = title.into();
        self
    }

    /// Replaces these bytes, whatever is underlined.
    pub(super) fn editing(mut self, bytes: Range<usize>) -> Self {
        self.fix.span = bytes.into();
        self
    }

    pub(super) fn underlining(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub(super) fn reaching(self, reach: Reach) -> Self {
        Self { reach, ..self }
    }

    pub(super) fn safe_if(self, is_safe: bool) -> Self {
        Self { is_safe: self.is_safe && is_safe, ..self }
    }

    /// It has another reading, so a person must choose it.
    pub(super) fn doubtful(self) -> Self {
        self.safe_if(false)
    }
}

/// A word without case, hyphens and underscores, which differ between notations.
pub(crate) fn folded(word: &str) -> String {
    word.chars().filter(|it| !matches!(it, '-' | '_')).map(|it| it.to_ascii_lowercase()).collect()
}
