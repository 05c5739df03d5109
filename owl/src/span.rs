//! Stretches of a text, and what the readers of all formats ask about the text around them.

use std::ops::Range;

/// Bytes of a text of less than 4 GiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

impl Span {
    pub(crate) fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub(crate) fn start(self) -> usize {
        self.start as usize
    }

    pub(crate) fn end(self) -> usize {
        self.end as usize
    }

    pub(crate) fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    /// From its start to the end of another.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// In a text that has `origin` more bytes in front.
    pub(crate) fn after(self, origin: usize) -> Range<usize> {
        origin + self.start()..origin + self.end()
    }

    /// In the part of the text that starts at `origin`.
    pub(crate) fn within(self, origin: usize) -> Self {
        (self.start() - origin..self.end() - origin).into()
    }

    pub(crate) fn covers(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

/// Where the line that holds an offset ends, before its line end.
pub(crate) fn line_end(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..]).map_or(text.len(), |found| offset + found)
}

pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |found| found + 1)
}

pub(crate) fn has_line_end(text: &str) -> bool {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some()
}

/// The indentation of what follows a text, if that is the first thing on a line which begins in the text.
pub(crate) fn indentation_after(before: &str) -> Option<&str> {
    let code = before.trim_end_matches([' ', '\t']);
    code.ends_with(['\n', '\r']).then(|| &before[code.len()..])
}

/// Skips blanks, and comments that run from `#` to the end of their line.
pub(crate) fn skip_trivia(text: &str, mut at: usize) -> usize {
    loop {
        match text.as_bytes().get(at) {
            Some(b' ' | b'\t' | b'\n' | b'\r') => at += 1,
            Some(b'#') => at = line_end(text, at),
            Some(0x0b | 0x0c | 0x80..) if text[at..].starts_with(char::is_whitespace) => {
                at = text.len() - text[at..].trim_start().len();
            }
            _ => return at,
        }
    }
}

/// The start of a text, to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let line = &text[..line_end(text, 0)];
    let shown = line.char_indices().nth(LONGEST).map_or(line, |(cut, _)| &line[..cut]);
    [shown, if shown.len() < text.len() { "…" } else { "" }].concat()
}
