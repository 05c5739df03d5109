//! Lines and their indentation. A line ends at LF, CRLF or CR.

use std::ops::Range;

use crate::lexer::is_space;

const TAB_WIDTH: usize = 4;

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
pub(crate) fn after_line_end(text: &str, end: usize) -> usize {
    if text.as_bytes()[end..].starts_with(b"\r\n") { end + 2 } else { text.len().min(end + 1) }
}

pub(crate) fn first_line_end(text: &str) -> Option<&'static str> {
    match text.as_bytes()[lines(text).next().map_or(0, |line| line.end)..] {
        [b'\r', b'\n', ..] => Some("\r\n"),
        [b'\r', ..] => Some("\r"),
        [_, ..] => Some("\n"),
        [] => None,
    }
}

pub(crate) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// The size of the white space that a line starts with.
#[derive(Clone, Copy, Default)]
pub(crate) struct Indentation {
    pub(crate) bytes: usize,
    pub(crate) columns: usize,
}

impl Indentation {
    #[inline]
    pub(crate) fn of(line: &str) -> Self {
        let mut indentation = Self::default();
        for space in line.chars().take_while(|&character| is_space(character)) {
            indentation.bytes += space.len_utf8();
            indentation.columns += match space {
                '\t' => TAB_WIDTH - indentation.columns % TAB_WIDTH,
                // These cannot be seen, so they must not decide where a statement ends.
                '\x0C' | '\u{200B}' | '\u{2060}' | '\u{FEFF}' => 0,
                _ => 1,
            };
        }
        indentation
    }
}
