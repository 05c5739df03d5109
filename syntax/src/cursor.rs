//! What can be typed at a cursor. The parser runs on the statement up to there, and tells what it expected next.

use std::ops::Range;

use crate::ast::{self, RoleProperty};
use crate::lexer::Token::{self, *};
use crate::lexer::{self, Tokens};
use crate::lines::Indentation;
use crate::parser::{Batch, Lexed, StatementParser};
use crate::symbols::{self, Symbol};
use crate::{Document, Statement};

/// The place that a name would take. An offset is that of an earlier name, whose kind narrows the choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// No name fits.
    Closed,
    /// The start of an axiom.
    Subject,
    /// A concept or data range, or the role that starts an ASCII restriction.
    Concept,
    /// The filler of a restriction on this role or attribute, or its range.
    FillerOf(usize),
    /// The other side of `⊑` or `≡`, or a further operand of `disjoint`.
    Like(usize),
    /// A role or an attribute.
    Property,
    /// A name of this kind.
    Exactly(ast::Kind),
    /// Any name may fit.
    Any,
}

/// What a completion needs to know about one place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cursor {
    /// The start of a name, keyword or LaTeX command that has been typed.
    pub typed: Range<usize>,
    /// What a completion replaces: `typed`, and the closing quote that an editor may have added.
    pub replaced: Range<usize>,
    pub slot: Slot,
    /// Those that may come next.
    pub keywords: Vec<&'static str>,
    /// Those that may come next.
    pub symbols: Vec<Symbol>,
    /// Whether the statement has no textbook symbol so far.
    pub is_ascii: bool,
}

/// Ends the text that is parsed, as a token that no rule takes.
const STOP: &str = " \0";

impl Document {
    /// None in a comment, a string or a number. `is_prefix` tells `obo:` from the `john:` of an assertion.
    pub fn cursor(&self, offset: usize, is_prefix: impl Fn(&str) -> bool) -> Option<Cursor> {
        let rope = self.rope();
        let line_start = rope.line_to_byte(rope.try_byte_to_line(offset).ok()?);
        let line = self.slice(line_start..offset);
        let typed = line_start + typed_start(&line, is_prefix)?..offset;
        let is_continued = |statement: &Statement<'_>| {
            offset <= statement.range().end
                || Indentation::of(&line).columns > Indentation::of(statement.margin()).columns
        };
        let statement = self.statement_from(offset).filter(is_continued);
        let start = statement.map_or(offset, |statement| statement.range().start).min(typed.start);

        let text = self.slice(start..typed.start) + STOP;
        let batch = Batch::of(&text);
        let lexed = batch.get(0);
        let at = lexed.tokens.len().checked_sub(1)?;
        let failure = StatementParser::new().failure(lexed).filter(|failure| failure.at == at);
        let expected = failure.map_or(Tokens::default(), |failure| failure.expected);
        let slot = match (failure, slot(lexed, at, expected)) {
            // After an earlier error there is no telling.
            (None, _) => Slot::Any,
            (_, Slot::FillerOf(name)) => Slot::FillerOf(start + name),
            (_, Slot::Like(name)) => Slot::Like(start + name),
            (_, slot) => slot,
        };
        let end = offset + closing_quote(&self.slice(typed.clone()), &self.slice(offset..offset + char::MAX_LEN_UTF8));
        let is_symbol = |at: usize| !Tokens::NAMES.has(lexed.token(at)) && !lexed.word(at).is_ascii();
        Some(Cursor {
            replaced: typed.start..end,
            typed,
            slot,
            keywords: keywords(lexed, at, expected),
            symbols: SYMBOLS.iter().filter(|(token, _)| expected.has(*token)).map(|(_, symbol)| *symbol).collect(),
            is_ascii: !(0..at).any(is_symbol),
        })
    }
}

/// Where the word at the end of a line starts.
fn typed_start(line: &str, is_prefix: impl Fn(&str) -> bool) -> Option<usize> {
    let tokens: Vec<_> = lexer::tokens(line).map(|(token, span)| (token, span.range())).collect();
    let Some(((token, last), earlier)) = tokens.split_last() else { return Some(line.len()) };
    let touching = earlier.last().filter(|(_, range)| range.end == last.start).map(|(_, range)| range.clone());
    let (word, before) = (&line[last.clone()], touching.clone().map_or("", |range| &line[range]));
    match token {
        Comment => None,
        Unclosed => (!word.starts_with(['"', '“', '”', '„'])).then_some(last.start),
        _ if last.end < line.len() => Some(line.len()),
        Text | Integer | Decimal | Double => None,
        Colon if !before.is_empty() && is_prefix(before) => touching.map(|range| range.start),
        _ if before == "\\" && lexer::is_word(word) => touching.map(|range| range.start),
        Name | Iri | Variable => Some(last.start),
        _ if matches!(word, "\\" | "?") || lexer::is_word(word) => Some(last.start),
        _ => Some(line.len()),
    }
}

/// The length of the quote at the start of `after`, if it closes what is typed.
fn closing_quote(typed: &str, after: &str) -> usize {
    let pairs = [('\'', '\''), ('‘', '’'), ('`', '`'), ('<', '>')];
    let pair = pairs.into_iter().find(|&(open, close)| typed.starts_with(open) && after.starts_with(close));
    pair.map_or(0, |(_, close)| close.len_utf8())
}

/// The offsets in the answer count from the start of the lexed text.
fn slot(lexed: Lexed<'_>, at: usize, expected: Tokens) -> Slot {
    let offset = |at: usize| lexed.spans[at].start as usize;
    let is_name = |token: Token| Tokens::NAMES.has(token);
    let first = usize::from(matches!(lexed.token(0), Expect | Forbid | Ask));
    let is_list = |token: &Token| is_name(*token) || *token == Comma;
    match lexed.tokens[first..at] {
        _ if !expected.has(Word) || matches!(lexed.token(0), Prefix) => Slot::Closed,
        [] => Slot::Subject,
        _ if expected.has(Variable) && expected.has(Exists) => Slot::Subject,
        [Annotate] | [.., At, _] => Slot::Any,
        [.., At] => Slot::Exactly(ast::Kind::AnnotationProperty),
        [.., Carets] => Slot::Exactly(ast::Kind::Datatype),
        [Kind, ref rest @ ..] if rest.iter().all(is_list) => Slot::Exactly(ast::Kind::of_keyword(lexed.word(first))),
        [Partition] => Slot::Exactly(ast::Kind::Concept),
        [Disjoint | EquivalentWord] => Slot::Subject,
        [Disjoint | EquivalentWord, name, Comma, ..] if is_name(name) && lexed.token(at - 1) == Comma => {
            Slot::Like(offset(first + 1))
        }
        [name, Sub | LessOrEqual | Equivalent] if is_name(name) => Slot::Like(offset(first)),
        [.., Compose | ComposeWord, _, Sub | LessOrEqual] | [.., Compose | ComposeWord | Inverse] => {
            Slot::Exactly(ast::Kind::Role)
        }
        [OpenParenthesis, _, Comma, _, CloseParenthesis, Colon] => Slot::Property,
        [Range, name, Colon] | [.., name, Dot | SomeWord | Only] if is_name(name) => Slot::FillerOf(offset(at - 2)),
        [.., name, Min | Max | Exactly, Integer] if is_name(name) => Slot::FillerOf(offset(at - 3)),
        [OpenParenthesis] => Slot::Subject,
        _ if expected.has(Exists) => Slot::Concept,
        _ if expected.has(Inverse) => Slot::Property,
        _ => Slot::Exactly(ast::Kind::Individual),
    }
}

const SYMBOLS: [(Token, Symbol); 14] = [
    (Sub, symbols::SUB),
    (Equivalent, symbols::EQUIVALENT),
    (And, symbols::AND),
    (Or, symbols::OR),
    (Not, symbols::NOT),
    (Exists, symbols::EXISTS),
    (ForAll, symbols::FOR_ALL),
    (Top, symbols::TOP),
    (Bottom, symbols::BOTTOM),
    (AtLeast, symbols::AT_LEAST),
    (AtMost, symbols::AT_MOST),
    (Compose, symbols::COMPOSE),
    (InverseMark, symbols::INVERSE),
    (Arrow, symbols::ARROW),
];

fn keywords(lexed: Lexed<'_>, at: usize, expected: Tokens) -> Vec<&'static str> {
    const WORDS: &[(Token, &[&str])] = &[
        (And, &["and", "or"]),
        (Not, &["not", "Thing", "Nothing"]),
        (Inverse, &["inverse"]),
        (SomeWord, &["some", "only", "min", "max", "exactly", "value"]),
        (SelfWord, &["Self"]),
        (Boolean, &["true", "false"]),
        (Greater, &["length", "minLength", "maxLength", "pattern", "langRange"]),
    ];
    const AXIOMS: [&str; 9] =
        ["disjoint", "equivalent", "partition", "inverses", "domain", "range", "key", "same", "different"];
    const STATEMENTS: [&str; 9] =
        ["expect", "forbid", "ask", "ontology", "prefix", "import", "unique names", "annotate", "rule"];
    let fitting =
        WORDS.iter().filter(|(token, _)| expected.has(*token) && (*token != Greater || !expected.has(NotEqual)));
    let mut keywords: Vec<_> = fitting.flat_map(|(_, words)| words.iter().copied()).collect();
    let before = &lexed.tokens[..at];
    if matches!(before, [] | [Expect | Forbid | Ask | Kind] | [Expect | Forbid | Ask, Kind]) {
        keywords.extend(AXIOMS.into_iter().chain(RoleProperty::ALL.map(RoleProperty::keyword)));
    }
    match before {
        [] => keywords.extend(STATEMENTS.into_iter().chain(ast::Kind::ALL.map(ast::Kind::keyword))),
        [.., At] => keywords.extend(["label", "comment"]),
        [Ontology, Iri] => keywords.push("version"),
        [Unique] => keywords.push("names"),
        _ => {}
    }
    keywords
}
