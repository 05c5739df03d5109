//! The formatter. It is idempotent, and keeps meaning, comments, line ends and the line breaks that the author put
//! between operands. A broken statement stays as it is.

mod layout;
mod print;

use std::ops::Range;

use crate::lexer::is_space;
use crate::lines::{Indentation, is_line_end, lines};
use crate::{Document, Statement};

/// How operators are spelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    /// Each as it was written.
    #[default]
    Preserve,
    Unicode,
    Ascii,
}

/// The default keeps each spelling and wraps at 100 characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FormatOptions {
    pub style: Style,
    /// The number of characters at which lines wrap.
    pub width: usize,
}

impl Default for FormatOptions {
    fn default() -> Self {
        Self { style: Style::Preserve, width: 100 }
    }
}

const INDENT: &str = "  ";
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// Parses a text and formats it.
pub fn format(text: &str, options: &FormatOptions) -> String {
    Document::new(text).formatted(options)
}

impl Document {
    /// The text after the replacements of [`format`](Self::format).
    pub fn formatted(&self, options: &FormatOptions) -> String {
        let (mut formatted, mut copied) = (String::with_capacity(self.len()), 0);
        for (range, replacement) in self.format(options) {
            formatted.extend([&self.slice(copied..range.start), replacement.as_str()]);
            copied = range.end;
        }
        formatted + &self.slice(copied..self.len())
    }

    /// The replacements, in order, that format the whole text.
    pub fn format(&self, options: &FormatOptions) -> Vec<(Range<usize>, String)> {
        let line_end = self.line_end();
        let mut edits = Vec::new();
        let mut replace = |range: Range<usize>, new: &str| {
            if self.slice(range.clone()) != new {
                edits.push((range, new.to_owned()));
            }
        };
        let mut end = if self.slice(0..BYTE_ORDER_MARK.len()) == BYTE_ORDER_MARK { BYTE_ORDER_MARK.len() } else { 0 };
        let mut previous_margin = None;
        for statement in self.statements() {
            let code = code_range(statement);
            let gap = self.slice(end..code.start);
            replace(end..code.start, &format_gap(&gap, previous_margin, line_end));
            if let Some(formatted) = format_statement(statement, options, line_end) {
                replace(code.clone(), &formatted);
            }
            (end, previous_margin) = (code.end, Some(Indentation::of(statement.margin()).columns));
        }
        let tail = format_gap(&(self.slice(end..self.len()) + "\n"), previous_margin, line_end);
        let tail = tail.trim_end_matches(line_end);
        let is_empty = previous_margin.is_none() && tail.is_empty();
        replace(end..self.len(), &[tail, if is_empty { "" } else { line_end }].concat());
        edits
    }

    /// The replacements that format the statements which a range touches. Their indentation stays, since it decides
    /// where the statements around them end.
    pub fn format_range(&self, range: Range<usize>, options: &FormatOptions) -> Vec<(Range<usize>, String)> {
        let line_end = self.line_end();
        let is_selected = |statement: &Statement<'_>| range.is_empty() || statement.range().start < range.end;
        let edit = |statement: Statement<'_>| {
            let formatted = format_statement(statement, options, &[line_end, statement.margin()].concat())?;
            let code = code_range(statement);
            (self.slice(code.clone()) != formatted).then_some((code, formatted))
        };
        self.statements_in(range.clone()).filter(is_selected).filter_map(edit).collect()
    }
}

/// From its first token to the end of its last line.
fn code_range(statement: Statement<'_>) -> Range<usize> {
    statement.locate(statement.span()).start..statement.range().end
}

/// The new text of its [`code_range`], unless it has to stay as it is.
fn format_statement(statement: Statement<'_>, options: &FormatOptions, line_end: &str) -> Option<String> {
    if statement.error().is_some() {
        return None;
    }
    let pieces = print::pieces(statement.tree, options.style)?;
    Some(layout::render(&pieces, options.width, line_end))
}

/// Formats the blank lines and comments between two statements, from the line end of the one to the first token of
/// the other. A comment that is indented under the statement above stays so.
fn format_gap(gap: &str, previous_margin: Option<usize>, line_end: &str) -> String {
    let whole_lines = &gap[..gap.rfind(is_line_end).map_or(0, |at| at + 1)];
    let mut formatted = String::new();
    for (index, line) in lines(whole_lines).map(|line| &whole_lines[line]).enumerate() {
        let comment = line.trim_matches(is_space);
        if !comment.is_empty() {
            let is_indented = previous_margin.is_some_and(|margin| Indentation::of(line).columns > margin);
            formatted.extend([if is_indented { INDENT } else { "" }, comment, line_end]);
        } else if let Some(before) = formatted.strip_suffix(line_end) {
            // A run of blank lines becomes one.
            formatted.push_str(if before.ends_with(line_end) { "" } else { line_end });
        } else if index == 0 && previous_margin.is_some() {
            // This ends the last line of the statement above.
            formatted.push_str(line_end);
        }
    }
    formatted
}
