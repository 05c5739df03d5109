//! Small pieces of wording that several features share.

use dlsp_reasoner::{Interrupt, Kind};

use crate::output::{Inline, Text};

/// The most characters of a name, concept or axiom in a message or a title.
const LONGEST_QUOTATION: usize = 200;

/// Cuts a text that is too long for a message or a title.
pub(crate) fn shorten(text: String) -> String {
    shorten_to(text, LONGEST_QUOTATION)
}

/// Keeps this many characters, and marks the cut.
pub(crate) fn shorten_to(mut text: String, length: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(length) {
        text.replace_range(end.., "…");
    }
    text
}

/// A label as it can stand in a list or between the words of a line.
pub(crate) fn on_one_line(label: &str) -> String {
    let words = label.split(|it: char| it.is_whitespace() || it.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// A number with its noun, as in `1 step` and `2 children`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = match (count, noun) {
        (1, _) => "",
        (_, "child") => "ren",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

/// What follows a list of which only the first `shown` are given. Empty if those are all.
pub(crate) fn and_more(count: usize, shown: usize) -> String {
    if count > shown { format!(" and {} more", count - shown) } else { String::new() }
}

/// The kind with its article, for messages.
pub(crate) fn a_kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Concept => "a concept",
        Kind::Role => "a role",
        Kind::Attribute => "an attribute",
        Kind::Individual => "an individual",
        Kind::Datatype => "a datatype",
        Kind::AnnotationProperty => "an annotation property",
    }
}

/// The kind without its article.
pub(crate) fn noun(kind: Kind) -> &'static str {
    a_kind(kind).split_once(' ').map_or("", |(_, noun)| noun)
}

pub(crate) fn why_unknown(interrupt: Interrupt) -> &'static str {
    match interrupt {
        Interrupt::Time => "the time ran out",
        Interrupt::Memory => "the memory budget ran out",
        Interrupt::Unsupported => "the question is outside OWL 2 DL",
        _ => "the reasoning was stopped",
    }
}

/// Sets what stands between backticks as code. A backtick in a name can only shift the style, never add markup.
pub(crate) fn with_code(sentence: &str) -> Text {
    let part = |(at, part): (usize, &str)| if at % 2 == 1 { Inline::code(part) } else { part.into() };
    Text(sentence.split('`').enumerate().filter(|(_, part)| !part.is_empty()).map(part).collect())
}

/// What follows a message that stands for others too.
pub(crate) fn more_like_it(others: usize) -> String {
    if others == 0 { String::new() } else { format!(" (and {others} more like it)") }
}
