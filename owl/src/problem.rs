//! What went wrong in reading: errors that stop it, and problems that it goes past.

use rustc_hash::FxHashMap;

/// The file cannot be read at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    /// Counted from 0.
    pub line: Option<u32>,
    pub message: String,
}

impl Error {
    pub(crate) fn at(line: u32, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into() }
    }

    pub(crate) fn too_deep(line: u32) -> Self {
        Self::at(line, format!("this is nested more than {} deep", crate::MAX_NESTING))
    }
}

/// Something that was left out, or read by a guess. The rest of the file was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Where it first occurs, counted from 0.
    pub line: Option<u32>,
    pub message: String,
    /// How often it occurs in the file.
    pub count: usize,
    /// Whether something in the file is missing from the document.
    pub is_loss: bool,
}

impl std::fmt::Display for Problem {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.count {
            1 => formatter.write_str(&self.message),
            count => write!(formatter, "{} ({count} times in this file)", self.message),
        }
    }
}

/// Gathers problems, and counts those that have the same message.
#[derive(Debug, Default)]
pub(crate) struct Problems {
    list: Vec<Problem>,
    positions: FxHashMap<String, usize>,
}

impl Problems {
    pub(crate) fn left_out(&mut self, line: u32, reason: impl std::fmt::Display) {
        self.add(line, format!("left out: {reason}"), true);
    }

    fn add(&mut self, line: u32, message: String, is_loss: bool) {
        let position = *self.positions.entry(message).or_insert_with_key(|message| {
            self.list.push(Problem { line: Some(line), message: message.clone(), count: 0, is_loss });
            self.list.len() - 1
        });
        let problem = &mut self.list[position];
        problem.count += 1;
        problem.line = problem.line.min(Some(line));
    }

    pub(crate) fn into_list(mut self) -> Vec<Problem> {
        self.list.sort_by_key(|problem| problem.line);
        self.list
    }
}
