//! A page as a flat list of lines, and as plain text.

use std::fmt;

use dlsp_analysis::{Block, Inline, Item, Page, Text};
use serde::Serialize;

use super::{Marker, printable};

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

/// Its text holds no control characters.
#[derive(Debug, Default)]
pub(crate) struct Line {
    pub(crate) text: Text,
    pub(crate) indent: usize,
    pub(crate) style: LineStyle,
}

impl Line {
    fn new(parts: impl IntoIterator<Item = Inline>, indent: usize, style: LineStyle) -> Self {
        Self { text: Text(parts.into_iter().map(cleaned).collect()), indent, style }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", "  ".repeat(self.indent), self.text.plain().trim_end())
    }
}

pub(crate) fn plain(page: &Page) -> String {
    lines(page).iter().map(|line| format!("{line}\n")).collect()
}

/// An empty line parts the blocks, except after a heading.
pub(crate) fn lines(page: &Page) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for block in page.0.iter().filter(|block| **block != Block::Rule) {
        if lines.last().is_some_and(|last| last.style != LineStyle::Heading) {
            lines.push(Line::default());
        }
        match block {
            Block::Heading(text) => lines.push(Line::new(text.0.clone(), 0, LineStyle::Heading)),
            Block::Paragraph(text) => lines.push(Line::new(text.0.clone(), 0, LineStyle::Text)),
            Block::Code(code) => lines.extend(code.lines().map(|line| Line::new([line.into()], 0, LineStyle::Code))),
            Block::Bullets(items) => list(items, Marker::Bullet, 0, &mut lines),
            Block::Numbered(items) => list(items, Marker::Number, 0, &mut lines),
            Block::Table { header, rows } => table(header, rows, &mut lines),
            Block::Rule => {}
        }
    }
    lines
}

fn cleaned(mut inline: Inline) -> Inline {
    let (Inline::Plain(text)
    | Inline::Strong(text)
    | Inline::Emphasis(text)
    | Inline::Code(text, _)
    | Inline::Link(text, _)) = &mut inline;
    *text = printable(text);
    inline
}

fn list(items: &[Item], marker: Marker, indent: usize, lines: &mut Vec<Line>) {
    for (index, item) in items.iter().enumerate() {
        let marker = marker.of_item(index);
        lines.push(Line::new([marker.into()].into_iter().chain(item.text.0.clone()), indent, LineStyle::Text));
        list(&item.children, Marker::Bullet, indent + 1, lines);
    }
}

fn table(header: &[Text], rows: &[Vec<Text>], lines: &mut Vec<Line>) {
    let header: Vec<Text> = header.iter().map(|cell| Text::new(Inline::Strong(cell.plain()))).collect();
    let rows = || std::iter::once(&header).chain(rows);
    let width = |cell: &Text| printable(&cell.plain()).chars().count();
    let widest = |column| rows().filter_map(|row| row.get(column)).map(width).max().unwrap_or(0);
    let widths: Vec<usize> = (0..header.len()).map(widest).collect();
    for row in rows() {
        let padded =
            |(cell, widest): (&Text, &usize)| cell.clone().then(" ".repeat(widest - width(cell) + COLUMN_GAP)).0;
        let mut parts: Vec<Inline> = row.iter().zip(&widths).flat_map(padded).collect();
        // The last cell needs no padding.
        parts.pop();
        lines.push(Line::new(parts, 0, LineStyle::Code));
    }
}
