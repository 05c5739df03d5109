//! Text shown between the words of a file: the label after an opaque name, and what the reasoner adds.

use std::ops::Range;

use dlsp_syntax::ast::NameForm;

use crate::phrases::{on_one_line, shorten_to};
use crate::{Occurrence, Snapshot};

const LONGEST_LABEL: usize = 48;

/// More than any screen shows, for the editors that ask about a whole file.
const MOST_HINTS: usize = 10_000;

/// Text on one line to show at an offset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: usize,
    pub text: String,
}

impl Snapshot {
    /// The labels, answers and inferred parents for a range of this file, in order.
    pub fn inlay_hints(&self, range: Range<usize>) -> Vec<InlayHint> {
        let occurrences = self.occurrences_within(range.clone()).filter(|it| it.location.touches(&range));
        let labels = occurrences.filter_map(|occurrence| self.label_hint(&occurrence)).take(MOST_HINTS);
        let mut hints: Vec<InlayHint> = labels.chain(self.reasoning_hints(range.clone()).take(MOST_HINTS)).collect();
        hints.sort_by_key(|hint| hint.offset);
        hints
    }

    fn label_hint(&self, Occurrence { name, location, is_declaration, .. }: &Occurrence) -> Option<InlayHint> {
        let label = self.label(*name).filter(|label| is_opaque(self.local_name(*name), label))?;
        let document = self.own_document()?;
        let is_quoted = matches!(NameForm::parse(&document.slice(location.range.clone())), Some(NameForm::Label(_)));
        let is_given_here = || document.statement_at(location.range.start).is_some_and(|it| it.text().contains(label));
        if is_quoted || (*is_declaration && is_given_here()) {
            return None;
        }
        let text = shorten_to(on_one_line(label), LONGEST_LABEL);
        (!text.is_empty()).then_some(InlayHint { offset: location.range.end, text })
    }
}

/// A serial number such as `GO_0005739`, but not `Vitamin_B12` with the label "vitamin B12".
fn is_opaque(local: &str, label: &str) -> bool {
    let letters =
        |text: &str| text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>();
    local.contains(|it: char| it.is_ascii_digit()) && letters(local) != letters(label)
}
