//! Decides from its neighbours whether a word is a keyword or a name, and whether a line continues a statement.

use super::Token::{self, *};
use super::{Tokens, is_word, tokens};
use crate::Span;

const INFIX_WORDS: Tokens = Tokens::of(&[ComposeWord, Value, Min, Max, Exactly]);
const TESTS: Tokens = Tokens::of(&[Expect, Forbid, Ask]);
pub(crate) const AXIOM_OPENERS: Tokens =
    Tokens::of(&[Property, Disjoint, EquivalentWord, Partition, Inverses, Domain, Range, Key, Same, Different]);
const OPENERS: Tokens =
    Tokens::of(&[Ontology, Prefix, Import, Unique, Annotate, RuleWord, Kind]).union(TESTS).union(AXIOM_OPENERS);

/// Whether the token is a word that is a name in some places.
pub(super) fn is_contextual(token: Token) -> bool {
    OPENERS.union(INFIX_WORDS).has(token)
}

/// Whether `first` needs an operand before it, given the token after it.
fn is_infix(first: Token, second: Token) -> bool {
    let is_name = Tokens::NAMES.union(OPENERS).has(second);
    match first {
        Sub | Super | In | Equivalent | NotEqual | And | Or | Compose | SomeWord | Only | Colon | Comma | Arrow => true,
        Equal | LessOrEqual | AtLeast => second != Integer,
        ComposeWord => is_name || second == Inverse,
        Value => is_name || Tokens::LITERALS.has(second),
        Min | Max | Exactly => second == Integer,
        _ => false,
    }
}

/// Whether a line, given without its indentation, begins with a closing bracket, a binary operator or an annotation.
#[inline]
pub(crate) fn continues_statement(line: &str) -> bool {
    // Most lines start with letters that no infix word starts with, and need not be lexed.
    let starts_with_plain_name = match line.as_bytes() {
        [b'a', b'n', b'd', ..] | [b'o', b'r' | b'n', ..] | [b's', b'o', ..] | [b'v', b'a', ..] => false,
        [b'm', b'i' | b'a', ..] | [b'e', b'x', b'a', ..] => false,
        [b'o', second, ..] => second.is_ascii_alphanumeric(),
        [first, ..] => first.is_ascii_alphabetic(),
        [] => false,
    };
    if starts_with_plain_name {
        return false;
    }
    let mut tokens = tokens(line);
    let mut next = || tokens.next().unwrap_or((End, Span::default()));
    match (next(), next()) {
        ((CloseParenthesis | CloseBrace | CloseBracket | CloseAngle | At, _), _) => true,
        // `:Parent` is a name as Turtle writes it, and its error should not break the statement above.
        ((Colon, colon), (Word, word)) if colon.end == word.start => false,
        // The number of a restriction may be on the next line.
        ((AtLeast, _), (End | Comment, _)) => false,
        ((first, _), (second, _)) => is_infix(first, second),
    }
}

/// Turns the contextual keywords of one statement into names, except where they act as keywords.
#[inline]
pub(crate) fn settle_keywords(text: &str, tokens: &mut [Token], spans: &[Span]) {
    // Up to three words open a statement, as in `expect role transitive r`.
    let (mut openers, mut allowed) = (0, OPENERS);
    while tokens.get(openers).is_some_and(|&token| allowed.has(token)) && opens(tokens, spans, openers) {
        allowed = match tokens[openers] {
            Expect | Forbid | Ask => AXIOM_OPENERS.union(Kind.into()),
            Kind => AXIOM_OPENERS,
            _ => Tokens::default(),
        };
        openers += 1;
    }
    // Any word can be a prefix, even `or`.
    if openers == 1 && matches!(tokens, [Prefix, _, Colon, ..]) && is_word(&text[spans[1].range()]) {
        tokens[1] = Word;
    }
    for at in openers..tokens.len() {
        let follows_operand = || match tokens[..at] {
            [.., At, _] => false,
            [.., last] => Tokens::NAMES.has(last) || matches!(last, CloseParenthesis | InverseMark),
            [] => false,
        };
        if is_contextual(tokens[at]) && !(INFIX_WORDS.has(tokens[at]) && follows_operand()) {
            tokens[at] = Word;
        }
    }
}

/// Whether the word at `at` opens a statement or axiom, as opposed to being the first name of one.
fn opens(tokens: &[Token], spans: &[Span], at: usize) -> bool {
    let ahead = |distance: usize| tokens.get(at + distance).copied().unwrap_or(End);
    match (tokens[at], ahead(1)) {
        (Prefix, Colon) => matches!(ahead(2), Iri | Text | Unclosed | Less | End),
        (Prefix, _) if ahead(2) == Colon => true,
        (_, End | At | OpenBracket) => at == 0,
        (_, SelfWord | InverseMark) => false,
        // `transitive(r)` and `disjoint(A, B)` are surely not meant as assertions, but `range(a, b)` is.
        (Property | Disjoint | Different | Expect | Forbid | Ask, OpenParenthesis) => true,
        (_, OpenParenthesis) => spans[at].end < spans[at + 1].start,
        (_, next) => !is_infix(next, ahead(2)),
    }
}
