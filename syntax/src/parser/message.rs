//! Says in a user's words what was expected where a statement goes wrong.

use super::expression::is_cardinality;
use super::{Failure, Lexed};
use crate::escape::is_invisible;
use crate::lexer::Token::{self, *};
use crate::{Fix, MAX_CARDINALITY, MAX_NESTING, Span, SyntaxError};

pub(super) fn describe(lexed: Lexed<'_>, failure: Failure) -> SyntaxError {
    let at = failure.at;
    let span = lexed.spans.get(at).or(lexed.spans.last()).copied().unwrap_or_default();
    let error = |message: String| SyntaxError::new(span, message, Vec::new());
    let (found, word) = (lexed.token(at), lexed.word(at));
    if failure.is_too_deep {
        return error(format!("this is nested more than {MAX_NESTING} levels deep, which is the limit"));
    }
    if found == Unclosed {
        return unclosed_quote(word, span);
    }
    if found == Integer && failure.expected.has(Integer) && !is_cardinality(word) {
        return error(format!("the number in a restriction must be from 0 to {MAX_CARDINALITY}"));
    }
    if found == End
        && !failure.expected.has(Word)
        && let Some(error) = unclosed_bracket(lexed, failure)
    {
        return error;
    }
    let expected = expectation(lexed, failure);
    error(match found {
        _ if lexed.tokens.is_empty() => format!("expected {expected}"),
        End => format!("expected {expected} after {}", code(lexed.word(at - 1))),
        CloseParenthesis | CloseBrace | CloseBracket if open_brackets(lexed, at).is_empty() => {
            format!("expected {expected}, found a {} that closes nothing", code(word))
        }
        _ => format!("expected {expected}, found {}", code(word)),
    })
}

/// The error of a statement that has a variable. Slips of notation are not looked for in one.
pub(super) fn about_variable(lexed: Lexed<'_>, failure: Failure) -> Option<SyntaxError> {
    let variable = lexed.tokens.iter().position(|&token| token == Variable)?;
    if matches!(lexed.token(0), RuleWord | Ask | Expect | Forbid) {
        return Some(describe(lexed, failure));
    }
    let keyword = if lexed.tokens.contains(&Arrow) { "rule" } else { "ask" };
    let span = Span { end: lexed.spans[0].start, ..lexed.spans[0] };
    let fix = Fix { title: format!("Add `{keyword}`"), span, replacement: format!("{keyword} ") };
    let message = "a variable can stand only after `rule`, `ask`, `expect` or `forbid`".to_owned();
    (failure.at == variable).then(|| SyntaxError::new(lexed.spans[variable], message, vec![fix]))
}

/// A token in backticks, short and printable.
pub(crate) fn code(word: &str) -> String {
    const LONGEST: usize = 40;
    if let Some(hidden) = word.chars().next().filter(|&first| is_invisible(first)) {
        return format!("the invisible character U+{:04X}", u32::from(hidden));
    }
    let mut printable = word.chars().filter(|&it| it != '`' && !is_invisible(it));
    let shown: String = printable.by_ref().take(LONGEST).collect();
    format!("`{shown}{}`", if printable.next().is_some() { "…" } else { "" })
}

/// What would do at the failure. The operators that could merely lengthen the last operand are left out.
fn expectation(lexed: Lexed<'_>, failure: Failure) -> String {
    expected_part(lexed, failure).map_or_else(|| expected_punctuation(failure), String::from)
}

/// The part of the statement that is missing, such as "a concept". There is none where what came before is complete.
fn expected_part(lexed: Lexed<'_>, Failure { at, expected, .. }: Failure) -> Option<&'static str> {
    let previous = at.checked_sub(1).map(|before| lexed.token(before));
    Some(match previous {
        None => "a statement",
        Some(Expect | Forbid) => "an axiom",
        Some(Ask) => "an axiom or a concept",
        Some(Kind) => "a name or an axiom",
        Some(Unique) => "`names`",
        Some(Import) => "a path in quotes or an `<IRI>`",
        Some(At) => "an annotation property such as `label`",
        Some(Carets) => "a datatype",
        Some(Prefix) => "a prefix such as `obo:`, or `:`",
        _ if expected.has(Variable) && expected.has(Exists) => "an atom such as `Person(?x)`",
        _ if expected.has(Variable) => "a variable, a name or a literal",
        _ if expected.has(Greater) && expected.has(NotEqual) => "a comparison such as `≥`",
        _ if expected.has(Greater) => "a facet such as `≥ 18`, `length 5` or `pattern \"…\"`",
        _ if expected.has(Exists) && !expected.has(End) && !expected.has(Sub) && !expected.has(CloseParenthesis) => {
            "a concept"
        }
        Some(OpenParenthesis | And | Or) if expected.has(Exists) => "a concept",
        Some(Integer) if expected.has(Exists) => return None,
        _ if expected.has(Inverse) => "a role",
        _ if expected.has(Word) && expected.has(Text) => "a name or a literal",
        _ if expected.has(Word) => "a name",
        _ if expected.has(Boolean) => "a literal",
        _ if expected.has(Text) => "a string",
        _ if expected.has(Integer) => "a whole number",
        _ if expected.has(Iri) && !expected.has(End) => "an `<IRI>`",
        _ => return None,
    })
}

fn expected_punctuation(Failure { at, expected, .. }: Failure) -> String {
    let is_first_name = at == 1 && expected.has(Sub);
    let alternatives = [
        (expected.has(Dot) && !expected.has(And), "`.`"),
        (expected.has(Sub), "`⊑`"),
        (expected.has(Sub), "`≡`"),
        (expected.has(Colon) || is_first_name, "`:`"),
        (expected.has(Comma), "`,`"),
        (expected.has(Arrow), "`→`"),
        (expected.has(OpenParenthesis) && !expected.has(Sub) && expected.has(And) && !expected.has(End), "`(`"),
        (expected.has(CloseParenthesis), "`)`"),
        (expected.has(CloseBrace), "`}`"),
        (expected.has(CloseBracket), "`]`"),
        (expected.has(CloseAngle), "`⟩`"),
        (expected.has(At) && !expected.has(End), "an annotation"),
        (expected.has(End) && expected.has(And), "an operator such as `⊓`"),
        (expected.has(End), "the end of the statement"),
    ];
    let alternatives: Vec<_> = alternatives.iter().filter(|(holds, _)| *holds).map(|(_, text)| *text).collect();
    match alternatives.split_last() {
        Some((last, [])) => (*last).into(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "something else".into(),
    }
}

fn unclosed_quote(word: &str, span: Span) -> SyntaxError {
    let (what, close) = match word.chars().next() {
        Some('<') => ("IRI, which cannot hold spaces,", ">"),
        Some('\'' | '‘' | '’') => ("label", "'"),
        Some('"' | '“' | '”' | '„') => ("string", "\""),
        _ => ("name", "`"),
    };
    let shown = if close == "`" { "a backtick".into() } else { code(close) };
    let fix = Fix { title: format!("Add {shown}"), span: Span { start: span.end, ..span }, replacement: close.into() };
    SyntaxError::new(span, format!("this {what} is not closed: expected {shown} on the same line"), vec![fix])
}

struct OpenedBracket {
    /// The index of its token.
    at: usize,
    closer: Token,
    closer_text: &'static str,
}

/// The brackets that are open before the token at `end`, outermost first.
fn open_brackets(lexed: Lexed<'_>, end: usize) -> Vec<OpenedBracket> {
    let mut open = Vec::new();
    for (at, token) in lexed.tokens[..end].iter().enumerate() {
        match token {
            OpenParenthesis => open.push(OpenedBracket { at, closer: CloseParenthesis, closer_text: ")" }),
            OpenBrace => open.push(OpenedBracket { at, closer: CloseBrace, closer_text: "}" }),
            OpenBracket => open.push(OpenedBracket { at, closer: CloseBracket, closer_text: "]" }),
            CloseParenthesis | CloseBrace | CloseBracket => drop(open.pop()),
            _ => {}
        }
    }
    open
}

fn unclosed_bracket(lexed: Lexed<'_>, failure: Failure) -> Option<SyntaxError> {
    let open = open_brackets(lexed, failure.at);
    let innermost = open.last().filter(|bracket| failure.expected.has(bracket.closer))?;
    let end = lexed.spans.last()?.end;
    let replacement: String = open.iter().rev().map(|bracket| bracket.closer_text).collect();
    let (opener, closer) = (code(lexed.word(innermost.at)), code(innermost.closer_text));
    let fix = Fix { title: format!("Add {}", code(&replacement)), span: Span { start: end, end }, replacement };
    let message = format!("this {opener} is not closed: expected {closer}");
    Some(SyntaxError::new(lexed.spans[innermost.at], message, vec![fix]))
}
