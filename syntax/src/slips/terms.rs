//! Reads prefix notations: KRSS's `(and A (all r B))`, Brachman and Levesque's `[AND A [ALL :r B]]`, and OWL's
//! `ObjectIntersectionOf(A B)`.

use super::site::{Guess, Site};
use super::vocabulary::{self, Term};
use crate::lexer::Token::*;
use crate::lexer::{Tokens, is_word};
use crate::parser::code;

const DEEPEST: usize = 64;

/// A guess for each term around the failure, the outermost first.
pub(super) fn translate(site: Site<'_>) -> Vec<Guess> {
    let mut open = Vec::new();
    for at in 0..site.len().min(site.failure.at + 1) {
        match site.token(at) {
            OpenParenthesis | OpenBracket => open.push(at),
            CloseParenthesis | CloseBracket if at < site.failure.at => drop(open.pop()),
            _ => {}
        }
    }
    // `inv(r) ⊑ s` and `(implies A)` start like statements of this language.
    let first = usize::from(site.is_test());
    let around = open.into_iter().take(DEEPEST).flat_map(|at| [at.saturating_sub(1), at]);
    let mut starts: Vec<_> = [first].into_iter().chain(around).chain([site.failure.at]).collect();
    starts.dedup();
    starts.into_iter().filter_map(|start| guess(site, start, start == first)).collect()
}

fn guess(site: Site<'_>, start: usize, opens_axiom: bool) -> Option<Guess> {
    let mut reader = Reader { site, at: start };
    let term @ Term::Applied { head, .. } = &reader.term(0)? else { return None };
    let tokens = start..reader.at;
    let message = |right: &str| format!("{} is prefix notation; here this is written {}", code(head), code(right));
    if let Some(mut axioms) = vocabulary::axioms(term).filter(|axioms| opens_axiom && (start == 0 || axioms.len() == 1))
    {
        // `range(a, b)` is an assertion, whatever is wrong after it.
        super::failure_offset(site.text(tokens))?;
        let message = message(&axioms.join("; "));
        let past = match site.word(reader.at) {
            ";" if reader.at + 1 < site.len() && site.token(start) == OpenParenthesis => {
                axioms.last_mut()?.push_str(" #");
                reader.at + 1
            }
            "(" => {
                axioms.last_mut()?.push(';');
                reader.at
            }
            // Anything else would become a part of the axiom.
            "" | "." | "," | ";" | "?" | "%" => reader.at,
            _ => site.starts_line(reader.at).then_some(reader.at)?,
        };
        return Some(site.rewrite(start..past, message, &axioms));
    }
    let is_side = |token| matches!(token, Sub | Super | LessOrEqual | Equivalent | Colon | End);
    let is_alone = (start == 0 || is_side(site.token(start - 1))) && is_side(site.token(reader.at));
    let text = if is_alone { vocabulary::expression(term)? } else { vocabulary::operand(term)? };
    let text =
        if site.token(reader.at) == OpenParenthesis && !text.ends_with('⁻') { format!("({text})") } else { text };
    let has_comment = crate::lexer::tokens(site.text(tokens.clone())).any(|(token, _)| token == Comment);
    let is_same = text == site.text(tokens.clone());
    let would_join = site.touches(start) && is_word(site.word(start - 1)) && text.starts_with(char::is_alphanumeric);
    let padded = [if would_join { " " } else { "" }, &text].concat();
    (!has_comment && !is_same).then(|| Guess::new(site.span(tokens), message(&text), padded))
}

struct Reader<'a> {
    site: Site<'a>,
    at: usize,
}

impl<'a> Reader<'a> {
    fn term(&mut self, depth: usize) -> Option<Term<'a>> {
        let (site, at) = (self.site, self.at);
        let is_word_at = |at: usize| is_word(site.word(at));
        let (term, length) = match site.token(at) {
            _ if depth > DEEPEST => return None,
            OpenParenthesis | OpenBracket if is_word_at(at + 1) => return self.applied(at + 1, at, depth),
            _ if is_word_at(at)
                && site.token(at + 1) == OpenParenthesis
                && site.touches(at + 1)
                && (depth == 0 || vocabulary::is_head(site.word(at))) =>
            {
                return self.applied(at, at + 1, depth);
            }
            Colon if is_word_at(at + 1) && site.touches(at + 1) => (Term::Keyed(site.word(at + 1)), 2),
            Unknown
                if matches!(site.word(at), "*" | "|") && is_word_at(at + 1) && site.word(at + 2) == site.word(at) =>
            {
                (Term::Atom(site.word(at + 1)), 3)
            }
            _ if site.is_name(at) && site.token(at + 1) == InverseMark => (Term::Atom(site.text(at..at + 2)), 2),
            Text if site.token(at + 1) == Carets => (Term::Atom(site.text(at..at + 3)), 3),
            token if Tokens::NAMES.union(Tokens::LITERALS).union([Top, Bottom].into()).has(token) => {
                (Term::Atom(site.word(at)), 1)
            }
            _ => return None,
        };
        self.at += length;
        Some(term)
    }

    /// `head` and `open` are the next two tokens, in either order.
    fn applied(&mut self, head: usize, open: usize, depth: usize) -> Option<Term<'a>> {
        let close = if self.site.token(open) == OpenBracket { CloseBracket } else { CloseParenthesis };
        let (is_call, mut arguments) = (head < open, Vec::new());
        self.at += 2;
        while self.site.token(self.at) != close {
            arguments.push(self.term(depth + 1)?);
            self.at += usize::from(is_call && self.site.token(self.at) == Comma);
        }
        self.at += 1;
        Some(Term::Applied { head: self.site.word(head), arguments })
    }
}
