//! Formatted text as data. Every string in it is literal: whoever renders it escapes it for the medium.

use crate::output::Location;

/// A piece of text in one style.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inline {
    Plain(String),
    Strong(String),
    Emphasis(String),
    /// A name, concept or axiom, with the place that it leads to.
    Code(String, Option<Location>),
    Link(String, Location),
}

impl Inline {
    /// Code that leads nowhere.
    pub fn code(text: impl Into<String>) -> Self {
        Self::Code(text.into(), None)
    }

    /// Its words, without the style.
    pub fn as_str(&self) -> &str {
        match self {
            Self::Plain(text)
            | Self::Strong(text)
            | Self::Emphasis(text)
            | Self::Code(text, _)
            | Self::Link(text, _) => text,
        }
    }
}

impl<T: Into<String>> From<T> for Inline {
    fn from(text: T) -> Self {
        Self::Plain(text.into())
    }
}

/// One run of text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(pub Vec<Inline>);

impl Text {
    /// A text of one piece. A string is plain.
    pub fn new(first: impl Into<Inline>) -> Self {
        Self(vec![first.into()])
    }

    /// Appends a piece.
    #[must_use]
    pub fn then(mut self, next: impl Into<Inline>) -> Self {
        self.0.push(next.into());
        self
    }

    /// Appends the items with a separator between them.
    #[must_use]
    pub(crate) fn then_all(mut self, items: impl IntoIterator<Item = Inline>, separator: &str) -> Self {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.0.push(separator.into());
            }
            self.0.push(item);
        }
        self
    }

    /// The words alone.
    pub fn plain(&self) -> String {
        self.0.iter().map(Inline::as_str).collect()
    }
}

/// An entry of a list, with the entries nested under it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub text: Text,
    pub children: Vec<Item>,
}

impl From<Text> for Item {
    fn from(text: Text) -> Self {
        Self { text, children: Vec::new() }
    }
}

/// A part of a page that has lines of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    Heading(Text),
    Paragraph(Text),
    /// Lines of `.dl`, or other text whose layout matters.
    Code(String),
    Bullets(Vec<Item>),
    Numbered(Vec<Item>),
    Table {
        header: Vec<Text>,
        rows: Vec<Vec<Text>>,
    },
    Rule,
}

/// A hover, an explanation or a report.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Page(pub Vec<Block>);

impl Page {
    /// Appends a block.
    pub fn push(&mut self, block: Block) {
        self.0.push(block);
    }

    pub(crate) fn paragraph(&mut self, text: Text) {
        self.push(Block::Paragraph(text));
    }
}
