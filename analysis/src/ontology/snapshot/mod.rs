//! What requests read: one file with its imports at one moment, and the reasoner's latest results.

mod absence;
mod amendments;
mod caveats;
mod citation;
mod edits;
mod hierarchy;
mod names;
mod occurrences;
mod outcome;
mod placement;
mod query;
mod replies;
mod spelling;
mod statements;
mod wording;

use std::sync::Arc;

use dlsp_reasoner::{Name, Names, vocabulary};
use dlsp_syntax::Document;
use ropey::Rope;

pub(crate) use absence::Absent;
pub(crate) use amendments::Amendment;
pub use caveats::Caveat;
pub use citation::Citation;
pub(crate) use names::{DEFINITIONS, UnknownName};
pub use occurrences::Occurrence;
pub(crate) use outcome::{Finding, Outcome};
pub use outcome::{Results, State};
pub use replies::Classified;
pub(crate) use replies::{Replies, Reply};
pub(crate) use spelling::is_word;
pub(crate) use wording::Wording;

use crate::ontology::closure::Closure;
use crate::output::{FileId, Location};
use crate::source::settings::Settings;
use crate::source::{Source, SourceFile};

/// One file with its imports at one moment, and the latest results. Immutable, `Send`, and cheap to clone.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) closure: Arc<Closure>,
    /// Those of the closure, and those that queries brought.
    pub(crate) names: Names,
    pub(crate) settings: Arc<Settings>,
    /// The number of this file, and those of all whose diagnostics are shown.
    pub(crate) focus: u16,
    pub(crate) shown: Arc<[u16]>,
    pub(crate) version: i32,
    /// Rises whenever the reasoner has something to do.
    pub(crate) revision: u64,
    pub(crate) outcome: Arc<Outcome>,
    pub(crate) wording: Wording,
}

impl Snapshot {
    pub(crate) fn new(closure: Closure, settings: Settings) -> Self {
        let names = closure.names.clone();
        Self {
            closure: closure.into(),
            names,
            settings: settings.into(),
            focus: 0,
            shown: [0].into(),
            version: 0,
            revision: 0,
            outcome: Arc::default(),
            wording: Wording::default(),
        }
    }

    /// "This file" to every method: the root of the ontology, or in the editor one of its open modules.
    pub fn file(&self) -> &FileId {
        &self.own_file().id
    }

    /// As the editor numbered it. Zero on the command line.
    pub fn version(&self) -> i32 {
        self.version
    }

    /// Those that hold for this file, and so for its imports too.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The import closure, its root first.
    pub fn files(&self) -> impl Iterator<Item = &FileId> {
        self.closure.files().map(|file| &file.id)
    }

    /// The text of any file that a [`Location`] of this snapshot names.
    pub fn text(&self, file: &FileId) -> Option<&Rope> {
        self.closure.file(file).map(SourceFile::rope)
    }

    /// This file.
    pub(crate) fn own_file(&self) -> &SourceFile {
        self.closure.numbered(self.focus)
    }

    /// The same ontology and results, with another of its files as "this file".
    pub(crate) fn focused_on(&self, file: &FileId) -> Option<Self> {
        Some(Self { focus: self.closure.file(file)?.number, wording: Wording::default(), ..self.clone() })
    }

    /// Whether diagnostics are shown for a file: in the editor those that are open, and otherwise the root.
    pub(crate) fn is_shown(&self, file: u16) -> bool {
        self.shown.contains(&file)
    }

    /// The text of this file, whatever its format.
    pub(crate) fn own_source(&self) -> &Source {
        &self.own_file().source
    }

    /// The syntax tree of a `.dl` file, for what only that language has.
    pub(crate) fn document(&self, file: &FileId) -> Option<&Document> {
        self.closure.file(file)?.document()
    }

    /// None if this file is in an OWL format.
    pub(crate) fn own_document(&self) -> Option<&Document> {
        self.document(self.file())
    }

    /// This file's imports, each with the file that it leads to.
    pub fn imports(&self) -> Vec<(Location, Option<FileId>)> {
        let root = self.own_file();
        let locations = root.import_ranges().into_iter().map(|range| Location::new(&root.id, range));
        locations.zip(root.imports.iter().map(|target| target.clone().ok())).collect()
    }

    /// Whether nothing declares a name while an import is unresolved, so that all that is known of it is a guess.
    pub(crate) fn may_be_in_missing_import(&self, name: Name) -> bool {
        let is_standard = [vocabulary::XSD, vocabulary::RDF].iter().any(|it| self.names.iri(name).starts_with(it));
        !is_standard && !self.closure.evidence(name).is_declared() && self.is_partial()
    }

    /// Whether an import is unresolved, so that results may lack consequences.
    pub(crate) fn is_partial(&self) -> bool {
        self.closure.files().any(|file| file.imports.iter().any(Result::is_err))
    }
}
