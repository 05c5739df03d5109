//! One unit with the text around it, and the cuts and insertions that keep its layout.

use std::borrow::Cow;

use super::{Edit, Group, Proposal, Writing};
use crate::reading::Setup;
use crate::scope::Scope;
use crate::span::{Span, has_line_end, indentation_after, line_end, line_start, skip_trivia};

pub(crate) struct Site<'a> {
    /// From the end of the unit before to the start of the next.
    pub(crate) text: Cow<'a, str>,
    /// Where that starts in the file.
    pub(crate) origin: usize,
    pub(crate) unit: Span,
    pub(crate) scope: &'a Scope,
    pub(crate) setup: &'a Setup,
}

impl Site<'_> {
    pub(crate) fn place(&self, proposal: Proposal) -> Vec<Edit> {
        proposal.into_iter().map(|(span, text)| Edit { range: span.after(self.origin), text }).collect()
    }

    /// The blanks before an offset, if nothing else is before it on its line.
    pub(crate) fn indentation(&self, offset: usize) -> Option<&str> {
        let before = &self.text[..offset];
        indentation_after(before).or((self.origin == 0 && before.trim_ascii().is_empty()).then_some(before))
    }

    /// The indentation of the unit.
    pub(crate) fn margin(&self) -> &str {
        self.indentation(self.unit.start()).unwrap_or_default()
    }

    /// The offset after the line end that follows, if there are only blanks before that.
    fn next_line(&self, offset: usize) -> Option<usize> {
        let rest = self.text[offset..].trim_start_matches([' ', '\t']);
        let after = ["\r\n", "\n", "\r"].into_iter().find_map(|end| rest.strip_prefix(end))?;
        Some(self.text.len() - after.len())
    }

    /// Takes out a stretch: with its lines if it has them to itself, and otherwise with the blanks on one side.
    pub(crate) fn cut(&self, span: Span) -> (Span, String) {
        let range = match (self.indentation(span.start()), self.next_line(span.end())) {
            (Some(indentation), Some(next)) => span.start() - indentation.len()..next,
            (Some(_), None) => {
                span.start()..self.text.len() - self.text[span.end()..].trim_start_matches([' ', '\t']).len()
            }
            (None, _) => self.text[..span.start()].trim_end_matches([' ', '\t']).len()..span.end(),
        };
        (range.into(), String::new())
    }

    /// A unit between blank lines takes one of them with it.
    pub(crate) fn cut_unit(&self) -> (Span, String) {
        let (span, text) = self.cut(self.unit);
        let above = self.text[..span.start()].strip_suffix('\n').map(|it| it.strip_suffix('\r').unwrap_or(it));
        let blank_above = above.and_then(|it| Some(it.len() - indentation_after(it)?.len()));
        let has_lines = self.text[..span.end()].ends_with(['\n', '\r']);
        let is_set_off = self.next_line(span.end()).is_some()
            || span.end() == self.text.len() && self.text.len() > self.unit.end() + 2;
        (blank_above.filter(|_| has_lines && is_set_off).map_or(span, |start| (start..span.end()).into()), text)
    }

    /// Takes out one of several members with what separates it from its neighbour. Comments stay.
    pub(crate) fn drop(&self, group: &Group, index: usize) -> Option<Proposal> {
        let (members, nothing) = (&group.members, String::new);
        let neighbour = if index + 1 < members.len() { index + 1 } else { index.checked_sub(1)? };
        let (member, other) = (members[index], members[neighbour]);
        if let (Some(whole), 2) = (group.whole, members.len()) {
            let around = [whole.start()..other.start(), other.end()..whole.end()];
            return Some(around.map(|range| (range.into(), nothing())).into());
        }
        let gap = Span::from(member.end().min(other.end())..member.start().max(other.start()));
        Some(match gap.of(&self.text) {
            blanks if blanks.trim().is_empty() && self.indentation(member.start()).is_some() => {
                match self.next_line(member.end()) {
                    None if neighbour < index => vec![(gap.to(member), nothing())],
                    _ => vec![self.cut(member)],
                }
            }
            between if between.contains("<!--") => vec![self.cut(member)],
            between if between.contains('#') => {
                let start = skip_trivia(&self.text, gap.start()).min(gap.end());
                let length = self.text[start..gap.end()].find(|it: char| it.is_whitespace() || it == '#');
                let separator = start..length.map_or(gap.end(), |length| start + length);
                let separator = Span::from(separator);
                match neighbour > index && !self.text[gap.start()..start].contains('#') {
                    true => vec![self.cut(member.to(separator))],
                    false => vec![self.cut(member), (separator, nothing())],
                }
            }
            _ if neighbour > index => vec![(member.to(gap), nothing())],
            _ => vec![(gap.to(member), nothing())],
        })
    }

    /// The end of the line that an offset is in, if only blanks and a comment come before that. Else the offset.
    pub(crate) fn end_of_code(&self, offset: usize) -> usize {
        let end = line_end(&self.text, offset);
        let rest = self.text[offset..end].trim();
        let is_trivia =
            rest.is_empty() || rest.starts_with(['#', '!']) || rest.starts_with("<!--") && rest.ends_with("-->");
        // What looks like the end of a line may be the start of the next unit.
        if is_trivia && (end < self.text.len() || !rest.is_empty()) { end } else { offset }
    }

    pub(crate) fn insert(&self, offset: usize, text: String) -> (Span, String) {
        ((offset..offset).into(), text)
    }

    /// Puts units after this one, with a blank line between if its neighbours have one.
    pub(crate) fn after_unit(&self, units: &str, writing: &Writing) -> (Span, String) {
        let has_blank_line = |text: &str| {
            let inner = &text[line_end(text, 0)..line_start(text, text.len()).max(line_end(text, 0))];
            inner.replace("\r\n", "\n").matches(['\n', '\r']).count() > 1
        };
        let sides = [&self.text[..self.unit.start()], &self.text[self.unit.end()..]].map(has_blank_line);
        let is_set_off = sides == [true; 2] || sides.contains(&true) && has_line_end(self.unit.of(&self.text));
        let gap = if is_set_off { writing.line_end } else { "" };
        self.insert(self.end_of_code(self.unit.end()), [gap, units].concat())
    }
}
