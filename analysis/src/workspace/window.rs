//! One open file of an ontology, and what has been published for it.

use super::Event;
use super::hold::Hold;
use crate::ontology::closure::Closure;
use crate::ontology::snapshot::{Snapshot, State, Wording};
use crate::output::{Diagnostic, FileId};
use crate::source::settings::Settings;

/// A list of this many diagnostics costs about as much to publish as a quick run to finish.
const LONG_LIST: usize = 32;

pub(super) struct Window {
    pub(super) file: FileId,
    pub(super) version: i32,
    pub(super) hold: Hold,
    pub(super) wording: Wording,
    /// How many diagnostics were last published.
    published: usize,
}

impl Window {
    pub(super) fn new(file: FileId) -> Self {
        Self { file, version: 0, hold: Hold::default(), wording: Wording::default(), published: 0 }
    }

    /// The ontology as this file sees it. A stand-in for one that could not be analysed has only its root.
    pub(super) fn view(&self, ontology: &Snapshot) -> Snapshot {
        let blank = || Snapshot {
            revision: ontology.revision,
            outcome: ontology.outcome.clone(),
            ..Snapshot::new(Closure::blank(&self.file), Settings::default())
        };
        Snapshot {
            version: self.version,
            wording: self.wording.clone(),
            ..ontology.focused_on(&self.file).unwrap_or_else(blank)
        }
    }

    pub(super) fn has_long_list(&self) -> bool {
        self.published >= LONG_LIST
    }

    /// What to tell of a new list, as far as typing lets it through.
    pub(super) fn news(&mut self, snapshot: Snapshot, diagnostics: Vec<Diagnostic>) -> Event {
        let Some(diagnostics) = self.hold.admit(&snapshot, diagnostics) else { return self.reasoning() };
        self.published = diagnostics.len();
        let state = if self.hold.is_on() { State::Reasoning } else { snapshot.state() };
        Event::Diagnostics { snapshot, diagnostics, state }
    }

    pub(super) fn reasoning(&self) -> Event {
        Event::Reasoning { file: self.file.clone(), version: self.version }
    }
}
