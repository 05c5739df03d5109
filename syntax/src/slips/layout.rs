//! What a page puts around axioms: headings, list markers, set braces, indentation, and several on a line.

use super::punctuation::comment_sign;
use super::site::{Guess, Reach, Site, folded};
use crate::lexer::Token::*;
use crate::lines::{Indentation, lines};
use crate::parser::code;

fn is_box(word: &str) -> bool {
    matches!(&*folded(word), "tbox" | "abox" | "rbox" | "kb")
}

/// A first line that says nothing logical becomes a comment, and the lines under it move to its margin.
pub(super) fn heading(site: Site<'_>) -> Option<Guess> {
    let past = (1..site.len()).find(|&at| site.starts_line(at)).unwrap_or(site.len());
    let line = site.text(0..past);
    let is_environment = ["\\begin{", "\\end{"].iter().any(|it| line.starts_with(it))
        && line.ends_with('}')
        && line.matches('\\').count() == 1;
    let has_colon = site.token(past - 1) == Colon && (0..past - 1).all(|at| matches!(site.token(at), Word | Integer));
    let (sign, message, is_safe) = match comment_sign(site, 0) {
        Some(sign) => (sign, format!("a comment starts with `#`, not `{sign}`"), true),
        None if is_environment || matches!(line, "\\[" | "\\]" | "$$") => {
            ("", "this line is LaTeX, and says nothing".into(), true)
        }
        // `john :` may be an assertion that is still being typed.
        None if (past == 1 || has_colon) && (0..past).any(|at| is_box(site.word(at))) || has_colon && past > 2 => (
            "",
            format!("{} is a heading; a file needs none, and it can stay as a comment", code(line)),
            (0..past).any(|at| is_box(site.word(at))),
        ),
        None => return None,
    };
    let (start, text) = (site.start(0), site.lexed.text);
    let underlined = if sign.is_empty() { site.span(0..past) } else { (start..start + sign.len()).into() };
    let mut replacement = String::from(if sign.is_empty() { "# " } else { "#" });
    let mut copied = start + sign.len();
    let indentation = |offset: usize| lines(text).find(|line| line.end > offset).map(|line| line.start..offset);
    if let Some(deeper) = indentation(site.start(past)).map(|range| &text[range]) {
        for line in lines(text).filter(|line| line.start > start && text[line.clone()].starts_with(deeper)) {
            replacement.extend([&text[copied..line.start], site.margin()]);
            copied = line.start + deeper.len();
        }
    }
    let guess = Guess::new(underlined, message, replacement).editing(start..copied).titled("Make it a comment");
    Some(guess.safe_if(is_safe).reaching(if sign.is_empty() { Reach::Whole } else { Reach::Alone }))
}

/// `1.`, `(a)`, `•`, `TBox:` and the like before an axiom.
pub(super) fn list_marker(site: Site<'_>) -> Vec<Guess> {
    let is_label = |at: usize| match site.token(at) {
        Integer | Decimal => site.word(at).starts_with(|it: char| it.is_ascii_digit()),
        Word => site.word(at).chars().filter(|it| it.is_alphabetic()).count() <= 3,
        _ => false,
    };
    let (past, is_safe) = match [0, 1, 2].map(|at| site.word(at)) {
        ["(", _, ")"] | ["[", _, "]"] if is_label(1) && (site.failure.at <= 3 || site.token(3) == OpenParenthesis) => {
            (3, true)
        }
        [_, "." | ")", _] if is_label(0) && site.touches(1) && (!site.touches(2) || site.token(0) == Integer) => {
            // `r. C` may have lost its quantifier.
            (2, !site.word(0).starts_with(['r', 's', 'R', 'S']))
        }
        [_, ":", _] if is_label(0) && site.token(0) != Word || is_box(site.word(0)) => (2, true),
        // It may be an individual.
        [_, ":", _] if site.touches(1) && matches!(site.token(site.failure.at), Sub | Equivalent | LessOrEqual) => {
            (2, false)
        }
        ["•" | "◦" | "▪" | "▸" | "►" | "▶" | "‣" | "●" | "■" | "∙" | "·" | "*" | "–" | "—" | "➢" | "\u{F0B7}", ..] => {
            (1, site.word(0) != "–" || !site.touches(1))
        }
        // Where there are no symbols it may be a negation.
        ["-", ..] if !site.touches(1) => (1, !site.lexed.text.is_ascii()),
        _ => return Vec::new(),
    };
    if past >= site.len() || site.starts_line(past) {
        return Vec::new();
    }
    let marker = code(site.text(0..past));
    let guess = Guess::new(site.span(0..past), format!("a statement starts without a marker such as {marker}"), "");
    let guess = guess.titled(format!("Remove the {marker}")).editing(site.start(0)..site.start(past));
    vec![guess.safe_if(is_safe).reaching(Reach::Whole)]
}

/// `T = { A ⊑ B, B ⊑ C }`. The closing brace may be in a later statement.
pub(super) fn set_of_axioms(site: Site<'_>) -> Option<Guess> {
    let open = match (site.token(0), site.token(1), site.token(2)) {
        (OpenBrace, ..) => 0,
        (Word, Equal | Equivalent | Colon, OpenBrace) => 2,
        _ => return None,
    };
    let last = site.last_before_stop()?;
    let count = |token| site.lexed.tokens.iter().filter(|it| **it == token).count();
    let is_closed = count(OpenBrace) == count(CloseBrace);
    let inside = open + 1..if is_closed { last } else { last + 1 };
    let first_close = (open..site.len()).find(|&at| site.token(at) == CloseBrace).unwrap_or(site.len());
    let has_axioms =
        (open + 1..first_close).any(|at| !site.is_name(at) && site.token(at) != Comma || site.word(at).contains(':'));
    if !has_axioms || is_closed && site.token(last) != CloseBrace {
        return None;
    }
    let items = site.items(inside).into_iter().filter(|item| !item.is_empty());
    let statements: Vec<_> = items.map(|item| site.text(item).to_owned()).collect();
    let message = "axioms are written one on a line, without a set around them".into();
    Some(site.rewrite(0..site.len(), message, &statements).underlining(site.span(0..open + 1)))
}

/// A whole statement, and then another that is indented by accident.
pub(super) fn indented_statement(site: Site<'_>) -> Option<Guess> {
    let failure = site.failure.at.min(site.len() - 1);
    let at = (1..=failure).rfind(|&at| site.starts_line(at))?;
    let text = site.lexed.text;
    let line = lines(text).find(|line| line.end > site.start(at))?;
    let is_deeper = Indentation::of(&text[line.clone()]).columns > Indentation::of(site.margin()).columns;
    let is_in_frame = super::is_section(site.word(at)) && site.token(at + 1) == Colon;
    if !is_deeper || is_in_frame || super::failure_offset(&text[..line.start]).is_some() {
        return None;
    }
    let is_whole = super::failure_offset(&text[line.clone()]).is_none();
    let message = "this line is indented, so it continues the statement above";
    let guess = Guess::new(site.span(at..at + 1), message, site.margin()).titled("Remove the indentation");
    Some(guess.editing(line.start..site.start(at)).reaching(if is_whole { Reach::Alone } else { Reach::Whole }))
}

/// `A ⊑ B, B ⊑ C`. After `ask` the second would become an axiom, so it is left.
pub(super) fn several_on_a_line(site: Site<'_>) -> Option<Guess> {
    let at = site.failure.at;
    let separates = matches!(site.word(at), "," | ";") || site.token(at) == Dot && !site.touches(at + 1);
    if !separates || !site.expects(End) || site.is_test() || at + 1 >= site.len() || site.starts_line(at + 1) {
        return None;
    }
    let guess = Guess::new(site.span(at..at + 1), "each statement has a line of its own", site.new_line());
    let start = if site.starts_line(at) { site.start(at) } else { site.end(at - 1) };
    Some(guess.titled("Start a new line").editing(start..site.start(at + 1)).reaching(Reach::Whole))
}

/// `A ⊑ B ⊑ C`. Where an operator was guessed, the chain may be of that guess's making.
pub(super) fn chain_of_inclusions(site: Site<'_>) -> Option<Guess> {
    let at = site.failure.at;
    let is_relation = |at: usize| {
        matches!(site.token(at), Sub | Super | Equivalent) || site.word(at) == "<=" && site.token(at + 1) != Integer
    };
    if !is_relation(at)
        || !site.expects(End)
        || site.is_test()
        || site.token(0) == Kind
        || site.history.has_guessed_operator
    {
        return None;
    }
    let middle = (0..at).rfind(|&at| is_relation(at))? + 1;
    let message = "an inclusion has two sides; a chain of them is written as several statements";
    let guess = Guess::new(site.span(at..at + 1), message, [&site.new_line(), site.text(middle..at)].concat());
    // In `A ⊑ ∃r. B ⊑ C` the dot may be a full stop.
    let has_stop = (middle..at).any(|it| site.token(it) == Dot && !site.touches(it + 1));
    let end = site.end(at - 1);
    Some(guess.titled("Split the chain").editing(end..end).safe_if(!has_stop).reaching(Reach::Whole))
}
