//! Names that need backticks, or have a space in them.
//!
//! Backticks make any text parse, so they are offered only for what looks like a name and like no notation.

use super::site::{Guess, Reach, Site};
use crate::lexer::Token::*;
use crate::lexer::is_word;
use crate::parser::code;
use crate::spell;

pub(super) fn correct(site: Site<'_>) -> Vec<Guess> {
    let at = site.failure.at;
    let guesses = [keyword(site, at), keyword(site, at.saturating_sub(1)), odd_name(site), spaced_name(site)];
    guesses.into_iter().flatten().map(Guess::doubtful).collect()
}

fn in_backticks(site: Site<'_>, tokens: std::ops::Range<usize>, message: String, name: String) -> Guess {
    Guess::new(site.span(tokens), message, name).titled("Put the name in backticks").reaching(Reach::Only)
}

fn keyword(site: Site<'_>, at: usize) -> Option<Guess> {
    let word = site.word(at);
    // At the end of an axiom an operator is likelier to be waiting for its operand.
    let dangles = at + 1 == site.len() && site.token(0) != Kind;
    let is_constant = matches!(site.token(at), Top | Bottom | SelfWord | Boolean);
    let is_doubled = matches!(site.token(at + 1), And | Or | SomeWord | Only) && at > 0;
    if !is_word(word) || site.token(at) == Word || site.len() == 1 || dangles || is_constant || is_doubled {
        return None;
    }
    let message = format!("{} is a keyword; as a name it is written in backticks", code(word));
    Some(in_backticks(site, at..at + 1, message, spell::local(word)?.into_owned()))
}

/// A name with a digit first, as `3D`, or with a dot between digits, as `v1.2`, falls apart into tokens that touch.
fn odd_name(site: Site<'_>) -> Option<Guess> {
    let at = site.failure.at;
    let is_part = |at: usize| matches!(site.token(at), Word | Name | Integer | Decimal | Double);
    let is_inner = |at: usize| is_part(at) || (site.token(at) == Dot && site.touches(at + 1) && is_part(at + 1));
    let first = (0..at).rev().take_while(|&it| site.touches(it + 1) && is_part(it)).last().unwrap_or(at);
    let last = (at + 1..).take_while(|&it| site.touches(it) && is_inner(it)).last().unwrap_or(at);
    let written = is_inner(at).then(|| site.text(first..last + 1))?;
    let (prefix, local) = written.split_once(':').unwrap_or(("", written));
    let is_digit = |it: char| it.is_ascii_digit();
    let is_version_dot = |(dot, _)| local[..dot].ends_with(is_digit) && local[dot + 1..].starts_with(is_digit);
    let looks_like_name = local.starts_with(char::is_alphanumeric)
        && local.chars().all(|it| it.is_alphanumeric() || matches!(it, '_' | '-' | '.'))
        && local.match_indices('.').all(is_version_dot);
    if first == last || !looks_like_name {
        return None;
    }
    let message = format!("{} is no plain name; with a dot or a digit first, a name needs backticks", code(written));
    Some(in_backticks(site, first..last + 1, message, spell::prefixed(prefix, local)?))
}

/// `Happy Father`.
fn spaced_name(site: Site<'_>) -> Option<Guess> {
    let is_part = |at: usize| {
        let word = site.word(at);
        site.token(at) == Word && word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase)
    };
    let first = site.failure.at.checked_sub(1).filter(|&first| is_part(first))?;
    let past = (first + 1..).take_while(|&at| is_part(at) && !site.starts_line(at)).last()? + 1;
    let joined: String = (first..past).map(|at| site.word(at)).collect();
    let message =
        format!("{} is several names with no operator between; a name has no spaces", code(site.text(first..past)));
    Some(Guess::new(site.span(first..past), message, joined))
}
