//! What went wrong in reading or writing: errors that stop it, and problems that it goes past.

use std::fmt::Display;

use dlsp_reasoner::Order;
use rustc_hash::FxHashMap;

use crate::span::Span;

/// The file cannot be read, or written, at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    /// Counted from 0.
    pub line: Option<u32>,
    pub message: String,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into() }
    }
}

/// Something that was left out, or read by a guess. The rest of the file was read or written. It displays as
/// its message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Where it first occurs, counted from 0.
    pub line: Option<u32>,
    pub(crate) message: String,
    /// How often it occurs in the file.
    pub count: usize,
    /// Whether something in the file is missing from the document.
    pub is_loss: bool,
}

impl Display for Problem {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.count {
            1 => formatter.write_str(&self.message),
            count => write!(formatter, "{} (and {} more like it)", self.message, count - 1),
        }
    }
}

/// Gathers problems, and counts those that are alike.
#[derive(Debug, Default)]
pub(crate) struct Problems {
    list: Vec<Problem>,
    positions: FxHashMap<String, usize>,
}

impl Problems {
    pub(crate) fn left_out(&mut self, line: impl Into<Option<u32>>, reason: impl Display) {
        let message = format!("left out: {reason}");
        self.add(line.into(), &message, true, || message.clone());
    }

    /// Something that is not lost. All on one topic count together, and the first stands as the example.
    pub(crate) fn assumed(&mut self, line: impl Into<Option<u32>>, topic: &str, example: impl Display) {
        self.add(line.into(), topic, false, || format!("{topic}: {example}"));
    }

    pub(crate) fn add(&mut self, line: Option<u32>, topic: &str, is_loss: bool, message: impl FnOnce() -> String) {
        let position = self.positions.get(topic).copied().unwrap_or_else(|| {
            self.positions.insert(topic.to_owned(), self.list.len());
            self.list.push(Problem { line, message: message(), count: 0, is_loss });
            self.list.len() - 1
        });
        self.list[position].count += 1;
    }

    pub(crate) fn into_list(mut self) -> Vec<Problem> {
        self.list.order_by_key(|problem| problem.line);
        self.list
    }
}

/// How much a mistake in a file costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The structure of the text is broken here, or a limit is passed. Other tools would refuse the file.
    Broken,
    /// Something could not be understood, and is left out.
    Loss,
    /// Something is read by a guess.
    Guess,
}

/// One mistake, at its place.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) severity: Severity,
    pub(crate) span: Span,
    pub(crate) message: String,
    /// How much of the message it shares with those that are like it.
    pub(crate) topic_length: usize,
}

impl Fault {
    pub(crate) fn new(severity: Severity, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity, span, topic_length: message.len(), message }
    }

    pub(crate) fn broken(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Broken, span, message)
    }

    pub(crate) fn too_deep(span: Span) -> Self {
        Self::broken(span, format!("this is nested more than {} deep", crate::MAX_NESTING))
    }

    pub(crate) fn unclosed_string(span: Span) -> Self {
        Self::broken(span, "this string has no closing quote")
    }

    pub(crate) fn unclosed_iri(span: Span) -> Self {
        Self::broken(span, "this IRI has no closing `>`")
    }

    pub(crate) fn left_out(span: Span, reason: impl Display) -> Self {
        Self::new(Severity::Loss, span, format!("left out: {reason}"))
    }

    pub(crate) fn assumed(span: Span, topic: &str, example: impl Display) -> Self {
        Self { topic_length: topic.len(), ..Self::new(Severity::Guess, span, format!("{topic}: {example}")) }
    }
}
