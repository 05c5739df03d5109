//! Renders a [`Page`](dlsp_analysis::Page) so that every string in it is shown literally.

mod lines;
mod markdown;

pub(crate) use lines::{Line, LineStyle, lines, plain};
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

/// The text on one line, with nothing in it that could command a terminal.
fn printable(text: &str) -> String {
    crate::escape::terminal(&text.replace("\r\n", " ").replace(['\n', '\r', '\t'], " ")).into_owned()
}
