//! Recognises the slips that people make, to name the cause and offer the fix.
//!
//! Each guess is a replacement near the failure. It counts only if the parser gets further with it.

use super::message::code;
use super::{Batch, Failure, Lexed, StatementParser};
use crate::lexer::Token::*;
use crate::lexer::{Tokens, is_space, is_word};
use crate::lines::{Indentation, is_line_end, lines};
use crate::symbols::{self, Symbol};
use crate::{Fix, Span, SyntaxError, spell};

struct Guess {
    /// What the error underlines.
    span: Span,
    message: String,
    fix: Fix,
}

impl Guess {
    /// A guess whose fix replaces just what is underlined.
    fn replacing(span: Span, message: String, title: String, replacement: String) -> Self {
        Self { span, message, fix: Fix { title, span, replacement } }
    }
}

pub(super) fn recognise(lexed: Lexed<'_>, failure: Failure) -> Option<SyntaxError> {
    if failure.is_too_deep || lexed.tokens.is_empty() || lexed.token(failure.at) == Unclosed {
        return None;
    }
    let at = failure.at;
    let error = |guess: Guess| SyntaxError { span: guess.span, message: guess.message, fixes: vec![guess.fix] };
    if let Some(guess) = indented_statement(lexed, failure) {
        return Some(error(guess));
    }
    let before = at.saturating_sub(1);
    let guesses = [
        foreign_operator(lexed, at.saturating_sub(2)),
        foreign_operator(lexed, before),
        foreign_operator(lexed, at),
        equals_for_equivalence(lexed, at),
        prefixed_for_assertion(lexed, at),
        missing_dot(lexed, failure),
        needless_token(lexed, at),
        parenthesised_operands(lexed),
        keyword_as_name(lexed, at),
        keyword_as_name(lexed, before),
        odd_name(lexed, at),
        missing_comma(lexed, failure),
    ];
    let failed_at = lexed.spans.get(at).map_or(u32::MAX, |span| span.end);
    guesses.into_iter().flatten().find(|guess| gets_further(lexed.text, &guess.fix, failed_at)).map(error)
}

/// Whether the fixed text parses, or fails only past both the fix and the old failure.
fn gets_further(text: &str, fix: &Fix, failed_at: u32) -> bool {
    let fixed = [&text[..fix.span.start as usize], &fix.replacement, &text[fix.span.end as usize..]].concat();
    let batch = Batch::of(&fixed);
    let lexed = batch.get(0);
    let Some(failure) = StatementParser::new().failure(lexed) else { return true };
    let rest = text.len().saturating_sub(failed_at.max(fix.span.end) as usize);
    let is_past = |span: &Span| lexed.token(failure.at - 1) != Dot && span.start as usize > fixed.len() - rest;
    failure.at > 0 && rest > 0 && lexed.spans.get(failure.at).is_some_and(is_past)
}

/// Spellings from other languages, the longer of two with the same start first.
const FOREIGN: &[(&[&str], Symbol)] = &[
    (&["<->", "<=>", "↔", "⇔", ":=", "===", "≔", "≜", "EquivalentTo:", "EquivalentTo"], symbols::EQUIVALENT),
    (&["->", "=>", "→", "⇒", "⊂", "⊏", "≤", "<:", "<", "SubClassOf:", "SubClassOf", "SubPropertyOf"], symbols::SUB),
    (&["&&", "&", "∧", "/\\", "AND", "that"], symbols::AND),
    (&["||", "|", "∨", "\\/", "OR"], symbols::OR),
    (&["!", "~", "NOT"], symbols::NOT),
    (&["^-1", "^-", "−", "¯"], symbols::INVERSE),
    (&["exists"], symbols::EXISTS),
    (&["forall"], symbols::FOR_ALL),
];

fn foreign_operator(lexed: Lexed<'_>, at: usize) -> Option<Guess> {
    let start = lexed.spans.get(at)?.start as usize;
    let (before, rest) = lexed.text.split_at(start);
    let span = |written: &str| Span::from(start..start + written.len());
    let replace = |written: &str, meaning: &str, right: &str| {
        let needs_space = |next: Option<char>| is_word(right) && next.is_some_and(|it| !is_space(it) && it != '(');
        let pad = |next| if needs_space(next) { " " } else { "" };
        let padded = [pad(before.chars().next_back()), right, pad(rest[written.len()..].chars().next())].concat();
        let message = format!("{} is not an operator here: {meaning} is written {}", code(written), code(right));
        Some(Guess::replacing(span(written), message, format!("Replace with {}", code(right)), padded))
    };
    if rest.starts_with("//") {
        let message = "a comment starts with `#`, not `//`".into();
        return Some(Guess::replacing(span("//"), message, "Replace with `#`".into(), "#".into()));
    }
    if rest.starts_with('∈') {
        return replace("∈", "an assertion", ":");
    }
    if let Some(symbol) = rest.strip_prefix('\\').and_then(|_| Symbol::from_latex(lexed.word(at + 1))) {
        return replace(&rest[..lexed.spans[at + 1].end as usize - start], symbol.meaning, symbol.unicode);
    }
    let is_written = |written: &&&str| {
        rest.starts_with(**written) && (lexed.token(at) != Word || written.trim_end_matches(':') == lexed.word(at))
    };
    let (written, symbol) = FOREIGN.iter().find_map(|(all, symbol)| Some((all.iter().find(is_written)?, symbol)))?;
    let ascii = symbol.ascii.filter(|_| lexed.text.is_ascii());
    replace(written, symbol.meaning, ascii.unwrap_or(symbol.unicode))
}

fn equals_for_equivalence(lexed: Lexed<'_>, failure: usize) -> Option<Guess> {
    let at = (0..=failure).find(|&at| lexed.token(at) == Equal && lexed.token(at + 1) != Integer)?;
    let right = if lexed.text.is_ascii() { "==" } else { "≡" };
    let message = format!("`=` says that two individuals are the same; concepts are defined with `{right}`");
    Some(Guess::replacing(lexed.spans[at], message, format!("Replace with `{right}`"), right.into()))
}

fn prefixed_for_assertion(lexed: Lexed<'_>, failure: usize) -> Option<Guess> {
    let at = (0..failure).find(|&at| Tokens::NAMES.has(lexed.token(at)))?;
    let (prefix, local) = lexed.word(at).split_once(':').filter(|(prefix, _)| is_word(prefix) && *prefix != "_")?;
    let spaced = format!("{prefix} : {local}");
    let message = format!(
        "{} is read as one name with the prefix {}; if there is no such prefix, put spaces around the colon",
        code(lexed.word(at)),
        code(&format!("{prefix}:"))
    );
    Some(Guess::replacing(lexed.spans[at], message, format!("Replace with {}", code(&spaced)), spaced))
}

fn missing_dot(lexed: Lexed<'_>, Failure { at, expected, .. }: Failure) -> Option<Guess> {
    let span = *lexed.spans.get(at).filter(|_| expected.has(Dot))?;
    let end = lexed.spans[at - 1].end;
    let gap = Span { start: end, end: if starts_line(lexed, at) { end } else { span.start } };
    let message = format!("missing `.` between the role {} and its concept", code(lexed.word(at - 1)));
    Some(Guess { span, message, fix: Fix { title: "Add the `.`".into(), span: gap, replacement: ".".into() } })
}

fn missing_comma(lexed: Lexed<'_>, Failure { at, expected, .. }: Failure) -> Option<Guess> {
    let span = *lexed.spans.get(at).filter(|_| expected.has(Comma))?;
    let end = lexed.spans[at - 1].end;
    let fix = Fix { title: "Add the `,`".into(), span: Span { start: end, end }, replacement: ",".into() };
    Some(Guess { span, message: format!("missing `,` before {}", code(lexed.word(at))), fix })
}

fn needless_token(lexed: Lexed<'_>, failure: usize) -> Option<Guess> {
    let last = lexed.tokens.len() - 1;
    let at = failure.min(last);
    let word = lexed.word(at);
    let message = match word {
        "." | ";" | "," if at == last && !(word == "." && failure > last) => {
            format!("a statement ends with its line, not with `{word}`")
        }
        ":" if lexed.spans.get(at + 1)?.start == lexed.spans[at].end => {
            "a name in the default namespace is written without `:`".into()
        }
        _ => return None,
    };
    Some(Guess::replacing(lexed.spans[at], message, format!("Remove the `{word}`"), String::new()))
}

fn parenthesised_operands(lexed: Lexed<'_>) -> Option<Guess> {
    let last = lexed.tokens.len() - 1;
    let is_keyword = matches!(lexed.token(0), Disjoint | Different | Expect | Forbid | Ask);
    if !(is_keyword && lexed.token(1) == OpenParenthesis && lexed.token(last) == CloseParenthesis) {
        return None;
    }
    let inside = &lexed.text[lexed.spans[1].end as usize..lexed.spans[last].start as usize];
    let message = format!("what follows {} is written without parentheses", code(lexed.word(0)));
    let replacement = format!("{} {inside}", lexed.word(0));
    Some(Guess::replacing(lexed.spans[0].to(lexed.spans[last]), message, "Remove the parentheses".into(), replacement))
}

fn keyword_as_name(lexed: Lexed<'_>, at: usize) -> Option<Guess> {
    let word = lexed.word(at);
    let is_alone = at + 1 == lexed.tokens.len() && at == 0;
    // At the end of a line an operator is likelier to be waiting for its operand.
    let dangles = at + 1 == lexed.tokens.len() && matches!(lexed.token(at), Not | Inverse);
    if !is_word(word) || lexed.token(at) == Word || is_alone || dangles {
        return None;
    }
    let message = format!("{} is a keyword; as a name it is written in backticks", code(word));
    Some(Guess::replacing(
        lexed.spans[at],
        message,
        "Put the name in backticks".into(),
        spell::local(word)?.into_owned(),
    ))
}

/// A name with a dot or another odd character, or with a digit first, falls apart into tokens that touch.
fn odd_name(lexed: Lexed<'_>, at: usize) -> Option<Guess> {
    let is_part = |at: usize| matches!(lexed.token(at), Word | Integer | Decimal | Double | Unknown);
    let is_prefixed = |at: usize| lexed.token(at) == Name && lexed.word(at).ends_with(char::is_alphanumeric);
    let touch = |left: usize| lexed.spans.get(left + 1).is_some_and(|right| lexed.spans[left].end == right.start);
    let is_inner = |at: usize| is_part(at) || (lexed.token(at) == Dot && touch(at) && is_part(at + 1));
    if !is_inner(at) {
        return None;
    }
    let first = (0..at).rev().take_while(|&it| touch(it) && (is_part(it) || is_prefixed(it))).last().unwrap_or(at);
    let last = (at + 1..).take_while(|&it| touch(it - 1) && is_inner(it)).last().unwrap_or(at);
    let span = lexed.spans[first].to(lexed.spans[last]);
    let written = &lexed.text[span.range()];
    if first == last || written.chars().any(crate::escape::is_invisible) {
        return None;
    }
    let (prefix, local) = written.split_once(':').unwrap_or(("", written));
    let message =
        format!("{} is no plain name; with a dot, a symbol or a digit first, a name needs backticks", code(written));
    Some(Guess::replacing(span, message, "Put the name in backticks".into(), spell::prefixed(prefix, local)?))
}

fn starts_line(lexed: Lexed<'_>, at: usize) -> bool {
    at > 0 && lexed.text[lexed.spans[at - 1].end as usize..lexed.spans[at].start as usize].contains(is_line_end)
}

/// A whole statement, and then another that is indented by accident.
fn indented_statement(lexed: Lexed<'_>, Failure { at, expected, .. }: Failure) -> Option<Guess> {
    let span = *lexed.spans.get(at).filter(|_| expected.has(End) && starts_line(lexed, at))?;
    let line_of = |offset: u32| lines(lexed.text).find(|line| line.end > offset as usize);
    let (first_line, line) = (line_of(lexed.spans[0].start)?, line_of(span.start)?);
    let alone = Batch::of(&lexed.text[line.clone()]);
    if StatementParser::new().failure(alone.get(0)).is_some() {
        return None;
    }
    let margin = &lexed.text[first_line.start..][..Indentation::of(&lexed.text[first_line]).bytes];
    let fix = Fix {
        title: "Remove the indentation".into(),
        span: Span { start: line.start as u32, end: span.start },
        replacement: margin.into(),
    };
    Some(Guess { span, message: "this line is indented, so it continues the statement above".into(), fix })
}
