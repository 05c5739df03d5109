//! Text shown between the words of a file: the label after an opaque name, and what the reasoner adds.

use std::ops::Range;

use dlsp_reasoner::{Name, Order};
use dlsp_syntax::spell;
use rustc_hash::FxHashSet;

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::phrases::{on_one_line, shorten_to};

const LONGEST_LABEL: usize = 48;

/// In bytes. What is farther from a name is not on the screen with it.
const WIDEST_LINE: usize = 1000;

/// More than any screen shows, for the editors that ask about a whole file.
const MOST_HINTS: usize = 10_000;

/// Text on one line to show at an offset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: usize,
    pub text: String,
}

/// Which hints are wanted. By default, all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HintKinds {
    /// The label after an opaque name.
    pub labels: bool,
    /// The answer after an `ask`.
    pub answers: bool,
    /// The inferred parents after a definition.
    pub parents: bool,
}

impl Default for HintKinds {
    fn default() -> Self {
        Self { labels: true, answers: true, parents: true }
    }
}

impl Snapshot {
    /// The labels, answers and inferred parents for a range of this file, in order.
    pub fn inlay_hints(&self, range: Range<usize>) -> Vec<InlayHint> {
        self.inlay_hints_of(HintKinds::default(), range)
    }

    /// As [`Self::inlay_hints`], of some kinds only.
    pub fn inlay_hints_of(&self, kinds: HintKinds, range: Range<usize>) -> Vec<InlayHint> {
        let mut hints = if kinds.labels { self.label_hints(range.clone()) } else { Vec::new() };
        hints.extend(self.reasoning_hints(kinds, range).take(MOST_HINTS));
        hints.order_by_key(|hint| hint.offset);
        hints
    }

    /// A line shows each label once at most.
    fn label_hints(&self, range: Range<usize>) -> Vec<InlayHint> {
        let source = self.own_source();
        let (rope, mut seen) = (source.rope(), FxHashSet::default());
        let hint = |Occurrence { name, location, is_declaration, .. }| {
            let label = self.label_to_hint(name)?;
            let line = rope.byte_to_line(location.range.start);
            let is_first = seen.insert((line, name));
            let is_quoted = source.label_at(location.range.clone()).is_some();
            let is_given_here =
                || source.unit_at(location.range.start).is_some_and(|it| source.slice(it).contains(label));
            if !is_first || is_quoted || !location.touches(&range) || (is_declaration && is_given_here()) {
                return None;
            }
            let near = location.range.start.saturating_sub(WIDEST_LINE)..location.range.end + WIDEST_LINE;
            let near = near.start.max(rope.line_to_byte(line))..near.end.min(rope.line_to_byte(line + 1));
            let text = shorten_to(on_one_line(label), LONGEST_LABEL);
            // In XML it goes after the quote that ends the value.
            let Range { start, end } = location.range;
            let is_value =
                [start.saturating_sub(1), end].iter().all(|&at| matches!(rope.get_byte(at), Some(b'"' | b'\'')));
            (!text.is_empty() && !shows(&source.slice(near), label))
                .then_some(InlayHint { offset: end + usize::from(is_value), text })
        };
        self.occurrences_within(range.clone()).filter_map(hint).take(MOST_HINTS).collect()
    }

    /// The label of a name that says nothing without it.
    pub(super) fn label_to_hint(&self, name: Name) -> Option<&str> {
        self.telling_label(name).filter(|label| is_opaque(self.local_name(name), label))
    }
}

/// Whether a line has the label in quotes or as its whole comment. As part of a longer label, it is not shown.
fn shows(line: &str, label: &str) -> bool {
    // In OBO, the comment on a relation and a term may have both their labels.
    let is_in_obo_comment = line.split_once(" ! ").is_some_and(|(_, comment)| comment.contains(label));
    let comment = line.rsplit_once('#').map(|(_, comment)| comment.trim());
    comment == Some(label)
        || is_in_obo_comment
        || line.contains(&spell::label(label))
        || line.contains(&spell::string(label))
}

/// A serial number such as `GO_0005739`, but not `Vitamin_B12` with the label "vitamin B12".
fn is_opaque(local: &str, label: &str) -> bool {
    let letters =
        |text: &str| text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>();
    local.contains(|it: char| it.is_ascii_digit()) && letters(local) != letters(label)
}
