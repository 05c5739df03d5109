//! From the protocol's types to those of the analysis. A position outside the text means the nearest one inside.

use std::ops::Range;

use lsp_types as lsp;
use ropey::Rope;

use super::context::Context;
use super::support::Encoding;

/// In the context's own file.
pub(super) fn offset(context: &Context, position: lsp::Position) -> usize {
    let text = context.snapshot.text(context.snapshot.file());
    text.map_or(0, |text| locate(text, position, context.support().encoding).start)
}

/// In the context's own file.
pub(super) fn range(context: &Context, range: lsp::Range) -> Range<usize> {
    offset(context, range.start.min(range.end))..offset(context, range.start.max(range.end))
}

/// The bytes that a change replaces, and their replacement.
pub(super) fn change(
    text: &Rope,
    change: lsp::TextDocumentContentChangeEvent,
    encoding: Encoding,
) -> (Range<usize>, String) {
    let Some(lsp::Range { start, end }) = change.range else { return (0..text.len_bytes(), change.text) };
    let (start, end) = (locate(text, start.min(end), encoding), locate(text, start.max(end), encoding));
    // The editor keeps each half of a surrogate pair that the change cuts. A stand-in keeps later columns in step.
    let half = |cut: &Range<usize>| if cut.is_empty() { "" } else { "\u{FFFD}" };
    match encoding {
        Encoding::Utf16 => (start.start..end.end, [half(&start), &change.text, half(&end)].concat()),
        Encoding::Utf8 | Encoding::Utf32 => (start.start..end.start, change.text),
    }
}

/// The empty range at a position, or the bytes of the character that it falls inside.
fn locate(text: &Rope, position: lsp::Position, encoding: Encoding) -> Range<usize> {
    let Some(line) = text.get_line(position.line as usize) else { return text.len_bytes()..text.len_bytes() };
    let line_break = line.bytes_at(line.len_bytes()).reversed().take_while(|byte| matches!(byte, b'\n' | b'\r'));
    let line = line.byte_slice(..line.len_bytes() - line_break.count());
    let column = position.character as usize;
    let (character, is_inside) = match encoding {
        Encoding::Utf8 if column < line.len_bytes() => {
            let character = line.byte_to_char(column);
            (character, line.char_to_byte(character) < column)
        }
        Encoding::Utf16 if column < line.len_utf16_cu() => {
            let character = line.utf16_cu_to_char(column);
            (character, line.char_to_utf16_cu(character) < column)
        }
        _ => (column.min(line.len_chars()), false),
    };
    let byte = |character| text.line_to_byte(position.line as usize) + line.char_to_byte(character);
    byte(character)..byte(character + usize::from(is_inside))
}
