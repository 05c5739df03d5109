//! Diagnostics for people and for CI services.

mod excerpt;
mod machine;

use dlsp_analysis::{Code, Diagnostic, Level, LoadError, Location, Snapshot};

use super::terminal;

pub(super) use excerpt::excerpt;
pub(super) use machine::{github, json, sarif};

/// A stretch of a file. Lines and columns count from 1, columns in characters; the end is exclusive.
pub(super) struct Place {
    pub(super) file: String,
    pub(super) line: usize,
    pub(super) column: usize,
    end_line: usize,
    end_column: usize,
}

impl Place {
    pub(super) fn of(location: &Location, snapshot: &Snapshot) -> Self {
        let [(line, column), (end_line, end_column)] = [location.range.start, location.range.end].map(|offset| {
            snapshot.text(&location.file).map_or((1, 1), |text| {
                let character = text.byte_to_char(offset.min(text.len_bytes()));
                let line = text.char_to_line(character);
                (line + 1, character - text.line_to_char(line) + 1)
            })
        });
        Self { file: terminal::path(&location.file), line, column, end_line, end_column }
    }
}

/// A diagnostic that no longer needs its file's text.
pub(super) struct Finding {
    pub(super) level: Level,
    pub(super) code: Code,
    message: String,
    pub(super) place: Place,
    related: Vec<(Place, String)>,
}

impl Finding {
    /// For a file that cannot be read past some line.
    pub(super) fn unreadable(error: &LoadError) -> Self {
        let line = error.line.unwrap_or(0) + 1;
        let place = Place { file: terminal::path(&error.file), line, column: 1, end_line: line, end_column: 1 };
        Self { level: Level::Error, code: Code::Syntax, message: error.message.clone(), place, related: Vec::new() }
    }

    pub(super) fn new(diagnostic: Diagnostic, snapshot: &Snapshot) -> Self {
        let Diagnostic { level, code, message, location, related, .. } = diagnostic;
        let related = related.into_iter().map(|related| (Place::of(&related.location, snapshot), related.message));
        Self { level, code, message, place: Place::of(&location, snapshot), related: related.collect() }
    }
}
