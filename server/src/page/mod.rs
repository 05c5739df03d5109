//! Renders a [`Page`](dlsp_analysis::Page) so that every string in it is shown literally.

mod colour;
mod lines;
mod markdown;
mod wrapping;

pub(crate) use colour::for_terminal;
use dlsp_analysis::Inline;
pub(crate) use lines::{Fit, Line, LineStyle, lines, plain};
pub(crate) use markdown::{markdown, markdown_as_source};

/// What the items of a list start with.
#[derive(Clone, Copy)]
enum Marker {
    Bullet,
    Number,
}

impl Marker {
    fn of_item(self, index: usize) -> String {
        match self {
            Self::Bullet => "- ".to_owned(),
            Self::Number => format!("{}. ", index + 1),
        }
    }
}

/// Other words in the same style, and with the same place to lead to.
fn with_words(inline: &Inline, words: String) -> Inline {
    match inline {
        Inline::Plain(_) => Inline::Plain(words),
        Inline::Strong(_) => Inline::Strong(words),
        Inline::Emphasis(_) => Inline::Emphasis(words),
        Inline::Code(_, place) => Inline::Code(words, place.clone()),
        Inline::Link(_, place) => Inline::Link(words, place.clone()),
    }
}

/// The text on one line, with nothing in it that could command a terminal.
fn printable(text: &str) -> String {
    crate::escape::terminal(&text.replace("\r\n", " ").replace(['\n', '\r', '\t'], " ")).into_owned()
}
