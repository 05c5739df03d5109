//! A page as a flat list of lines, and as plain text.

use std::fmt;

use dlsp_analysis::{Block, Inline, Item, Page, Text};
use serde::Serialize;

use super::wrapping::{share, width, wrap};
use super::{Marker, printable, with_words};

const COLUMN_GAP: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum LineStyle {
    #[default]
    Text,
    Heading,
    /// Its layout counts on a fixed-width font.
    Code,
}

/// What is wrapped, and to how many columns.
#[derive(Clone, Copy)]
pub(crate) enum Fit {
    Unbounded,
    /// For an editor, which wraps the rest itself.
    Tables(usize),
    All(usize),
}

/// Its text holds no control characters.
#[derive(Debug, Default)]
pub(crate) struct Line {
    pub(crate) text: Text,
    pub(crate) indent: usize,
    pub(crate) style: LineStyle,
    /// For the first line of a table's row, the cells of that row.
    pub(crate) cells: Vec<Text>,
    pub(crate) is_header: bool,
}

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", "  ".repeat(self.indent), self.text.plain().trim_end())
    }
}

pub(crate) fn plain(page: &Page) -> String {
    lines(page, Fit::Unbounded).iter().map(|line| format!("{line}\n")).collect()
}

/// An empty line parts the blocks, except after a heading.
pub(crate) fn lines(page: &Page, fit: Fit) -> Vec<Line> {
    let mut layout = Layout { lines: Vec::new(), fit };
    for block in page.0.iter().filter(|block| **block != Block::Rule) {
        if layout.lines.last().is_some_and(|last| last.style != LineStyle::Heading) {
            layout.lines.push(Line::default());
        }
        match block {
            Block::Heading(text) => layout.write("", text, 0, LineStyle::Heading),
            Block::Paragraph(text) => layout.write("", text, 0, LineStyle::Text),
            Block::Code(code) => code.lines().for_each(|line| layout.write("", &Text::new(line), 0, LineStyle::Code)),
            Block::Bullets(items) => layout.list(items, Marker::Bullet, 0),
            Block::Numbered(items) => layout.list(items, Marker::Number, 0),
            Block::Table { header, rows } => layout.table(header, rows),
            Block::Rule => {}
        }
    }
    layout.lines
}

fn cleaned(text: &Text) -> Text {
    Text(text.0.iter().map(|inline| with_words(inline, printable(inline.as_str()))).collect())
}

struct Layout {
    lines: Vec<Line>,
    fit: Fit,
}

impl Layout {
    /// Further lines hang under the first, after its marker.
    fn write(&mut self, marker: &str, text: &Text, indent: usize, style: LineStyle) {
        let room = match self.fit {
            Fit::All(columns) if style != LineStyle::Code => columns.saturating_sub(2 * indent + marker.len()),
            _ => usize::MAX,
        };
        for (at, mut text) in wrap(&cleaned(text), room).into_iter().enumerate() {
            if !marker.is_empty() {
                text.0.insert(0, if at == 0 { marker.into() } else { " ".repeat(marker.len()).into() });
            }
            self.lines.push(Line { text, indent, style, ..Line::default() });
        }
    }

    fn list(&mut self, items: &[Item], marker: Marker, indent: usize) {
        for (index, item) in items.iter().enumerate() {
            self.write(&marker.of_item(index), &item.text, indent, LineStyle::Text);
            self.list(&item.children, Marker::Bullet, indent + 1);
        }
    }

    fn table(&mut self, header: &[Text], rows: &[Vec<Text>]) {
        let header: Vec<Text> = header.iter().map(|cell| Text::new(Inline::Strong(cell.plain()))).collect();
        let rows: Vec<Vec<Text>> =
            [&header].into_iter().chain(rows).map(|row| row.iter().map(cleaned).collect()).collect();
        let widest = |column| rows.iter().filter_map(|row| row.get(column)).map(width).max().unwrap_or(0);
        let mut widths: Vec<usize> = (0..header.len()).map(widest).collect();
        if let Fit::Tables(columns) | Fit::All(columns) = self.fit {
            widths = share(&widths, (columns + COLUMN_GAP).saturating_sub(COLUMN_GAP * widths.len()));
        }
        for (number, mut cells) in rows.into_iter().enumerate() {
            let wrapped: Vec<Vec<Text>> = cells.iter().zip(&widths).map(|(cell, &room)| wrap(cell, room)).collect();
            for at in 0..wrapped.iter().map(Vec::len).max().unwrap_or(1) {
                let padded = |(lines, widest): (&Vec<Text>, &usize)| {
                    let cell = lines.get(at).cloned().unwrap_or_default();
                    let padding = " ".repeat(widest.saturating_sub(width(&cell)) + COLUMN_GAP);
                    cell.then(padding).0
                };
                let mut parts: Vec<Inline> = wrapped.iter().zip(&widths).flat_map(padded).collect();
                // The last cell needs no padding.
                parts.pop();
                let (text, cells) = (Text(parts), std::mem::take(&mut cells));
                self.lines.push(Line { text, indent: 0, style: LineStyle::Code, cells, is_header: number == 0 });
            }
        }
    }
}
