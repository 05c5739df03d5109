//! Finds the lines of each statement without parsing.
//!
//! A line of code starts a statement unless it is indented deeper than the first line of the statement before it, or
//! begins with a closing bracket or a binary operator. Blank lines and comment lines decide nothing.

use std::ops::Range;

use crate::lexer::{continues_statement, is_space};

const TAB_WIDTH: usize = 4;

/// Where a statement is in a text.
#[derive(Clone, Debug)]
pub(super) struct Extent {
    /// From the comment lines directly above it to the end of its last line of code.
    pub(super) range: Range<usize>,
    pub(super) indentation: usize,
}

/// The lines of a text, without their ends.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.as_bytes().get(start..).filter(|rest| !rest.is_empty())?;
        let line = start..start + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        start = after_line_end(text, line.end);
        Some(line)
    })
}

/// The start of the line after the one that ends at `end`.
pub(super) fn after_line_end(text: &str, end: usize) -> usize {
    if text.as_bytes()[end..].starts_with(b"\r\n") { end + 2 } else { text.len().min(end + 1) }
}

pub(super) fn line_end(text: &str) -> Option<&'static str> {
    match text.as_bytes()[lines(text).next().map_or(0, |line| line.end)..] {
        [b'\r', b'\n', ..] => Some("\r\n"),
        [b'\r', ..] => Some("\r"),
        [_, ..] => Some("\n"),
        [] => None,
    }
}

/// The length of a line's indentation in bytes, and its width in columns.
#[inline]
pub(crate) fn indentation(line: &str) -> (usize, usize) {
    line.chars().take_while(|&character| is_space(character)).fold((0, 0), |(bytes, width), space| {
        let width = match space {
            '\t' => (width / TAB_WIDTH + 1) * TAB_WIDTH,
            '\x0C' | '\u{200B}' | '\u{2060}' | '\u{FEFF}' => width,
            _ => width + 1,
        };
        (bytes + space.len_utf8(), width)
    })
}

enum Line {
    Blank,
    Comment,
    Continuation,
    Start { indentation: usize },
}

#[inline]
fn classify(line: &str, previous: Option<&Extent>) -> Line {
    let (bytes, indentation) = indentation(line);
    match (&line[bytes..], previous) {
        ("", _) => Line::Blank,
        (code, _) if code.starts_with('#') => Line::Comment,
        (code, Some(previous)) if indentation > previous.indentation || continues_statement(code) => Line::Continuation,
        _ => Line::Start { indentation },
    }
}

pub(super) fn statements(text: &str) -> Vec<Extent> {
    let mut statements: Vec<Extent> = Vec::new();
    let mut comments_start = None;
    for line in lines(text) {
        let above = comments_start.take();
        match classify(&text[line.clone()], statements.last()) {
            Line::Blank => {}
            Line::Comment => comments_start = above.or(Some(line.start)),
            Line::Continuation => statements.last_mut().expect("it continues one").range.end = line.end,
            Line::Start { indentation } => {
                statements.push(Extent { range: above.unwrap_or(line.start)..line.end, indentation });
            }
        }
    }
    statements
}

/// Whether a block may end with `text`, whose last statement is `last`, when `next` follows: the text ends with that
/// statement's line end, and the next line of code starts a statement.
pub(super) fn is_boundary(text: &str, last: &Extent, next: &str) -> bool {
    let ends_with_statement = last.range.end < text.len() && after_line_end(text, last.range.end) == text.len();
    let splits_line_end = text.ends_with('\r') && next.starts_with('\n');
    let mut code = lines(next).map(|line| classify(&next[line], Some(last)));
    let first = code.find(|line| !matches!(line, Line::Blank | Line::Comment));
    ends_with_statement && !splits_line_end && matches!(first, Some(Line::Start { .. }))
}
