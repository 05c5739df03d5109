//! Breaks text to fit a width, and shares a width among the columns of a table.

use dlsp_analysis::{Inline, Text};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::with_words;

/// No line or column is made narrower than this.
const NARROWEST: usize = 12;

pub(super) fn width(text: &Text) -> usize {
    text.0.iter().map(|inline| inline.as_str().width()).sum()
}

/// Narrows the widest columns until all fit in `room`.
pub(super) fn share(widths: &[usize], room: usize) -> Vec<usize> {
    let fits = |&cap: &usize| widths.iter().map(|&width| width.min(cap)).sum::<usize>() <= room;
    let cap = (NARROWEST..=room).rev().find(fits).unwrap_or(NARROWEST);
    widths.iter().map(|&width| width.min(cap)).collect()
}

/// At least one line. Lines break at spaces, inside code only if it is too long for a line, and inside a word only if
/// that is. The bars with which a text of a tableau's branch begins are drawn on each line.
pub(super) fn wrap(text: &Text, room: usize) -> Vec<Text> {
    if width(text) <= room {
        return vec![text.clone()];
    }
    let has_bars = text.0[0].as_str().chars().all(|character| "│ ".contains(character));
    let (bars, rest) = text.0.split_at(has_bars.into());
    let room = room.saturating_sub(width(&Text(bars.into()))).max(NARROWEST);
    let (mut lines, mut used) = (vec![Vec::<Inline>::new()], 0);
    for word in words(rest, room) {
        let needed = word.iter().map(|(_, piece)| *piece).collect::<String>().trim_end().width();
        if used > 0 && used + needed > room {
            lines.push(Vec::new());
            used = 0;
        }
        for (at, piece) in word {
            for (part, starts_line) in cut(piece, room, &mut used) {
                lines.extend(starts_line.then(Vec::new));
                lines.last_mut().into_iter().for_each(|line| line.push(with_words(&rest[at], part.to_owned())));
            }
        }
    }
    lines.into_iter().map(|line| Text([bars, &trimmed(line)].concat())).collect()
}

/// The runs that stay on one line, each with the spaces after it, as pieces of the inlines at an index.
fn words(inlines: &[Inline], room: usize) -> Vec<Vec<(usize, &str)>> {
    let mut words: Vec<Vec<(usize, &str)>> = Vec::new();
    for (at, inline) in inlines.iter().enumerate() {
        let text = inline.as_str();
        // Code leaves room for the comma or full stop after it.
        let is_kept_whole = !matches!(inline, Inline::Plain(_) | Inline::Emphasis(_)) && text.width() < room;
        let pieces: Vec<&str> = if is_kept_whole { vec![text] } else { text.split_inclusive(' ').collect() };
        for piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
            match words.last_mut() {
                Some(word) if piece == " " || word.last().is_some_and(|(_, last)| !last.ends_with(' ')) => {
                    word.push((at, piece))
                }
                _ => words.push(vec![(at, piece)]),
            }
        }
    }
    words
}

/// Cuts a piece wherever a line is full, and says of each part whether it starts a line. Spaces may run over.
fn cut<'a>(piece: &'a str, room: usize, used: &mut usize) -> Vec<(&'a str, bool)> {
    let (mut parts, mut start, mut starts_line) = (Vec::new(), 0, false);
    for (at, character) in piece.char_indices() {
        let size = character.width().unwrap_or(0);
        if *used + size > room && character != ' ' {
            parts.push((&piece[start..at], starts_line));
            (start, starts_line, *used) = (at, true, 0);
        }
        *used += size;
    }
    parts.push((&piece[start..], starts_line));
    parts
}

fn trimmed(mut line: Vec<Inline>) -> Vec<Inline> {
    while let Some(last) = line.pop() {
        let kept = last.as_str().trim_end();
        if !kept.is_empty() {
            line.push(with_words(&last, kept.to_owned()));
            break;
        }
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapped_text_fits_and_loses_nothing() {
        let pieces =
            ["a", " ", ", ", "word ", "∃hasTopping.Mushroom", "'saline lake' ⊑ ", "湖沼", "x".repeat(40).leak()];
        let visible = |text: String| text.replace(' ', "");
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut inline = |_| {
                let words: String = (0..random.usize(1..4)).map(|_| *random.choice(&pieces).unwrap()).collect();
                if random.bool() { Inline::code(words) } else { words.into() }
            };
            let text = Text(["x".into()].into_iter().chain((0..6).map(&mut inline)).collect());
            let room = random.usize(NARROWEST..60);
            let lines = wrap(&text, room);
            assert!(lines.iter().all(|line| width(line) <= room), "{room} {lines:?}");
            assert_eq!(visible(lines.iter().map(Text::plain).collect()), visible(text.plain()));
        }
    }

    #[test]
    fn code_stays_whole_and_bars_go_on() {
        let text = Text::new("│ ").then(Inline::code("x0 : A ⊓ B")).then(", ").then(Inline::code("x0 : C ⊓ D"));
        assert_eq!(Vec::from_iter(wrap(&text, 20).iter().map(Text::plain)), ["│ x0 : A ⊓ B,", "│ x0 : C ⊓ D"]);
    }
}
