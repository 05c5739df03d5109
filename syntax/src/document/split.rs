//! Finds the lines of each statement without parsing.
//!
//! A line of code starts a statement unless it is indented deeper than the first line of the statement before it, or
//! begins with a closing bracket or a binary operator. Blank lines and comment lines decide nothing.

use std::ops::Range;

use crate::lexer::continues_statement;
use crate::lines::{Indentation, after_line_end, lines};

/// Where a statement is in a text.
#[derive(Clone, Debug)]
pub(crate) struct Extent {
    /// From the comment lines directly above it to the end of its last line of code.
    pub(crate) range: Range<usize>,
    /// Of its first line of code, in columns.
    pub(crate) indentation: usize,
}

enum Line {
    Blank,
    Comment,
    Continuation,
    Start { indentation: usize },
}

#[inline]
fn classify(line: &str, previous: Option<&Extent>) -> Line {
    let Indentation { bytes, columns: indentation } = Indentation::of(line);
    match (&line[bytes..], previous) {
        ("", _) => Line::Blank,
        (code, _) if code.starts_with('#') => Line::Comment,
        (code, Some(previous)) if indentation > previous.indentation || continues_statement(code) => Line::Continuation,
        _ => Line::Start { indentation },
    }
}

pub(crate) fn statements(text: &str) -> Vec<Extent> {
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
