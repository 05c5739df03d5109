//! Chooses the line breaks of one statement in linear time, after Oppen's "Prettyprinting" (1980).
//!
//! A break that is taken is one that the next run finds forced, and a forced break opens every group around it. So a
//! second run takes the same breaks.

use std::borrow::Cow;

use super::INDENT;

/// Deeper groups are not indented further, or deep nesting would make the output quadratic.
const DEEPEST_LEVEL: usize = 16;

/// What the printer hands to the layout.
pub(super) enum Piece<'a> {
    Text(Cow<'a, str>),
    /// It has no width, and a forced break or the end follows it.
    Comment(&'a str),
    /// Starts a group, whose breaks are indented alike.
    Open,
    Close,
    /// A space or a new line.
    Break {
        wrap: Wrap,
        is_forced: bool,
    },
}

/// When a break that is not forced becomes a new line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wrap {
    /// Taken when its group does not fit on the line.
    Together,
    /// Taken when the text up to the next break does not fit.
    AsNeeded,
    /// Outside any group. Taken as needed, and whenever the statement has several lines already.
    Clause,
}

/// For each `Open` and `Break`, the width of what should fit on its line: up to the first break after the group, or up
/// to the next break. A group with a forced break in it fits on no line.
fn widths(pieces: &[Piece<'_>]) -> Vec<usize> {
    let mut widths = vec![0; pieces.len()];
    // Widths and forced breaks are counted from the end of the statement.
    let (mut width, mut forced, mut next_break) = (0, 0, 0);
    // For each group around the piece, those two counts at the first break after it.
    let mut closed = Vec::new();
    for (at, piece) in pieces.iter().enumerate().rev() {
        match piece {
            Piece::Text(text) => width += text.chars().count(),
            Piece::Comment(_) => {}
            Piece::Close => closed.push((next_break, forced)),
            Piece::Open => {
                let (end, forced_after) = closed.pop().expect("groups are balanced");
                widths[at] = if forced > forced_after { usize::MAX } else { width - end };
            }
            Piece::Break { is_forced, .. } => {
                width += 1;
                forced += usize::from(*is_forced);
                widths[at] = width - std::mem::replace(&mut next_break, width);
            }
        }
    }
    widths
}

pub(super) fn render(pieces: &[Piece<'_>], limit: usize, line_end: &str) -> String {
    let mut output = String::new();
    let (mut column, mut line_level) = (0, 0);
    // For each open group, its indentation level if it is broken.
    let mut groups: Vec<Option<usize>> = Vec::new();
    for (piece, width) in pieces.iter().zip(widths(pieces)) {
        let fits = width.saturating_add(column) <= limit && width != usize::MAX;
        let level = groups.last().copied().flatten();
        match piece {
            Piece::Text(text) => {
                output.push_str(text);
                column += text.chars().count();
            }
            Piece::Comment(comment) => {
                output.extend([if output.ends_with(' ') { "" } else { " " }, comment]);
            }
            Piece::Open => groups.push((!fits).then(|| DEEPEST_LEVEL.min(line_level.max(level.unwrap_or(0)) + 1))),
            Piece::Close => drop(groups.pop()),
            Piece::Break { wrap, is_forced } => {
                let is_taken = match wrap {
                    Wrap::Together => level.is_some(),
                    Wrap::AsNeeded => !fits,
                    Wrap::Clause => !fits || line_level > 0,
                };
                if *is_forced || is_taken {
                    line_level = level.unwrap_or(1);
                    output.truncate(output.trim_end_matches(' ').len());
                    output.push_str(line_end);
                    output.extend(std::iter::repeat_n(INDENT, line_level));
                    column = line_level * INDENT.len();
                } else {
                    output.push(' ');
                    column += 1;
                }
            }
        }
    }
    output
}
