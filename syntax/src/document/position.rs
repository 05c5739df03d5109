//! Lines and columns. A line ends at LF, CRLF or CR, as in the language and in editors.

use ropey::{Rope, RopeBuilder, RopeSlice};

use super::Document;

/// The unit that columns count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

/// Counted from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Document {
    pub fn rope(&self) -> &Rope {
        self.0.rope.get_or_init(|| {
            let mut builder = RopeBuilder::new();
            self.0.blocks.iter().for_each(|placed| builder.append(&placed.block.text));
            builder.finish()
        })
    }

    pub fn position(&self, offset: usize, encoding: Encoding) -> Position {
        let (rope, offset) = (self.rope(), self.clamp(offset..offset).start);
        let line = rope.byte_to_line(offset);
        let start = rope.line_to_byte(line);
        let column = match encoding {
            Encoding::Utf8 => offset - start,
            Encoding::Utf16 => rope.byte_slice(start..offset).len_utf16_cu(),
            Encoding::Utf32 => rope.byte_slice(start..offset).len_chars(),
        };
        Position { line: line as u32, column: column as u32 }
    }

    /// A column past the end of its line means that end, and a line past the last one the end of the text. A column
    /// inside a character means its start.
    pub fn offset(&self, position: Position, encoding: Encoding) -> usize {
        let (rope, column) = (self.rope(), position.column as usize);
        let Some(line) = rope.get_line(position.line as usize).map(without_line_end) else { return self.len() };
        let character = match encoding {
            Encoding::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
            Encoding::Utf32 => column.min(line.len_chars()),
        };
        rope.line_to_byte(position.line as usize) + line.char_to_byte(character)
    }
}

fn without_line_end(line: RopeSlice<'_>) -> RopeSlice<'_> {
    let end = line.bytes_at(line.len_bytes()).reversed().take_while(|byte| matches!(byte, b'\n' | b'\r')).count();
    line.byte_slice(..line.len_bytes() - end)
}
