//! Counting the lines of what is read, and indenting those of what is written.

/// Turns offsets into line numbers, quickly when they come in ascending order.
pub(crate) struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: u32,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 0 }
    }

    pub(crate) fn at(&mut self, offset: usize) -> u32 {
        let offset = offset.min(self.text.len());
        let (start, end) = (self.offset.min(offset), self.offset.max(offset));
        let ends = memchr::memchr2_iter(b'\n', b'\r', &self.text[start..end]).map(|found| start + found);
        let count = ends.filter(|&at| self.text[at] == b'\n' || self.text.get(at + 1) != Some(&b'\n')).count() as u32;
        self.line = if offset < self.offset { self.line - count } else { self.line + count };
        self.offset = offset;
        self.line
    }
}

/// A line end and the indentation for a depth. It stops growing, or deep nesting would take space by its square.
pub(crate) fn indent(depth: usize) -> &'static str {
    const DEEPEST: &str = "\n                                                            ";
    &DEEPEST[..DEEPEST.len().min(1 + 2 * depth)]
}
