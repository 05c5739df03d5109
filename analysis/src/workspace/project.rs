//! One ontology with its open files: keeps its closure in step with the buffers and the disk.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use dlsp_reasoner::Names;
use rustc_hash::FxHashSet;

use super::typing::{Keystroke, Wait};
use super::worker::Worker;
use super::{Listener, Surroundings, contain};
use crate::ontology::closure::Closure;
use crate::ontology::snapshot::Snapshot;
use crate::output::{FileId, LoadError};
use crate::source::settings::{Options, Settings};
use crate::source::{Buffer, Buffers, Search};

/// Unlike a command, an editor cannot be left to reason for ever.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

/// Not every editor reports changes on disk, so an edit looks for them too, this often at most.
const DISK_INTERVAL: Duration = Duration::from_secs(1);

pub(super) struct Project {
    pub(super) worker: Arc<Worker>,
    /// The open files that are reasoned in it, with their versions.
    pub(super) open: BTreeMap<FileId, i32>,
    /// What the worker was last given: the ontology as its root sees it, and the open files.
    current: Snapshot,
    published: BTreeMap<FileId, i32>,
    /// The text that `new-subsumption` and `lost-subsumption` compare with.
    saved: Arc<Closure>,
    /// Whether `current` stands in for a text that could not be analysed.
    is_broken: bool,
    disk_seen: Instant,
}

#[derive(Clone, Copy)]
pub(super) enum Cause<'a> {
    /// A buffer was edited. `key` is set if the edit was typing.
    Edit { file: &'a FileId, old: &'a Buffer, key: Option<Keystroke> },
    /// Anything else may have changed, and these files did.
    Disk(&'a [FileId]),
}

impl Project {
    /// It is loaded by the first [`Self::update`].
    pub(super) fn new(root: &FileId, listener: Listener) -> Self {
        let current = blank(root);
        let (worker, saved) = (Worker::start(current.clone(), listener), current.closure.clone());
        let (open, published) = Default::default();
        Self { worker, open, current, published, saved, is_broken: true, disk_seen: Instant::now() }
    }

    /// Whether a file is its root, or among what that imports.
    pub(super) fn holds(&self, file: &FileId) -> bool {
        self.current.closure.file(file).is_some()
    }

    pub(super) fn file_count(&self) -> usize {
        self.current.files().count()
    }

    pub(super) fn leave(&mut self, file: &FileId) {
        self.open.remove(file);
        self.published.remove(file);
        self.worker.hide(file);
    }

    /// The open files that it holds.
    fn shown(&self, closure: &Closure) -> BTreeMap<FileId, i32> {
        self.open
            .iter()
            .filter(|(file, _)| closure.file(file).is_some())
            .map(|(file, &it)| (file.clone(), it))
            .collect()
    }

    /// Any other text is left alone: the worker is given an empty one in its place.
    pub(super) fn is_ontology(&self) -> bool {
        self.current.own_source().is_ontology()
    }

    /// While an import is unresolved, any file may become its target by taking that IRI.
    pub(super) fn depends_on(&self, file: &FileId) -> bool {
        self.holds(file) || self.current.is_partial()
    }

    pub(super) fn update(&mut self, surroundings: &mut Surroundings, cause: Cause<'_>) {
        match contain(|| self.analyse(surroundings, cause).map_err(|error| error.to_string())).flatten() {
            Ok((closure, settings)) => self.hand_over(closure, settings, cause, surroundings),
            Err(message) => {
                self.current = Snapshot { revision: self.current.revision + 1, ..blank(self.current.file()) };
                self.is_broken = true;
                self.published = self.shown(&self.current.closure);
                self.worker.fail(self.current.clone(), &self.published, message);
            }
        }
    }

    /// The closure and the settings after a change. The closure is the same `Arc` if no file of it changed.
    fn analyse(
        &mut self,
        surroundings: &mut Surroundings,
        cause: Cause<'_>,
    ) -> Result<(Arc<Closure>, Arc<Settings>), LoadError> {
        let Surroundings { buffers, search, options, .. } = surroundings;
        let root = self.current.file().clone();
        if self.is_broken {
            self.saved = Arc::new(load(&root, buffers, search)?);
            return Ok((self.saved.clone(), settings(&root, options).into()));
        }
        let (mut closure, mut settings) = (Closure::clone(&self.current.closure), self.current.settings.clone());
        let is_worn = closure.is_worn();
        if is_worn {
            // The saved text goes first, so that the two go on sharing their names.
            let texts = self.saved.files().filter(|file| file.stamp.is_none());
            let texts = texts.map(|file| (file.id.clone(), Buffer::of(&file.source))).collect();
            self.saved = Arc::new(self.saved.as_new().map_or_else(|| load(&root, &texts, search), Ok)?);
            closure = Closure::clone(&self.saved);
        }
        let (needs_reload, changed) = match cause {
            Cause::Edit { .. } if is_worn => (true, None),
            Cause::Edit { file, old, .. } => (!closure.edit(file, old, &buffers[file]), None),
            Cause::Disk(changed) => (false, Some(changed)),
        };
        let looks_at_disk = changed.is_some() || self.disk_seen.elapsed() > DISK_INTERVAL;
        if looks_at_disk {
            self.disk_seen = Instant::now();
            settings = self::settings(&root, options).into();
        }
        if needs_reload || looks_at_disk {
            closure.reload(buffers, search, changed.unwrap_or_default())?;
        }
        if is_worn {
            closure.forget_wear();
        }
        let is_unchanged = closure.has_files_of(&self.current.closure);
        Ok((if is_unchanged { self.current.closure.clone() } else { closure.into() }, settings))
    }

    /// Gives the worker a new snapshot, unless nothing has changed.
    fn hand_over(
        &mut self,
        closure: Arc<Closure>,
        settings: Arc<Settings>,
        cause: Cause<'_>,
        surroundings: &Surroundings,
    ) {
        let earlier = &self.current;
        let means_the_same = |other: &Closure| closure.is_related_to(other) && closure.revision == other.revision;
        let is_saved = self.is_saved(&closure, &surroundings.unsaved);
        let has_new_baseline = is_saved && !means_the_same(&self.saved);
        if is_saved {
            self.saved = closure.clone();
        }
        let open = self.shown(&closure);
        let shown: Arc<[u16]> = open.keys().filter_map(|file| Some(closure.file(file)?.number)).collect();
        let has_work = closure.root().source.is_ontology() != self.is_ontology()
            || !means_the_same(&earlier.closure)
            || has_new_baseline
            || shown != earlier.shown
            || !settings.reasons_like(&earlier.settings);
        let looks_the_same = Arc::ptr_eq(&closure, &earlier.closure) && settings == earlier.settings;
        if !has_work && looks_the_same && open == self.published {
            return;
        }
        let revision = earlier.revision + u64::from(has_work || self.worker.has_failed());
        self.current = Snapshot { names: closure.names.clone(), closure, settings, shown, revision, ..earlier.clone() };
        (self.is_broken, self.published) = (false, open);
        let wait = self.wait_after(cause, surroundings.typist.pause);
        if self.is_ontology() {
            self.worker.submit(self.current.clone(), self.saved.clone(), &self.published, wait);
        } else {
            let nothing = Snapshot { revision, ..blank(self.current.file()) };
            self.worker.submit(nothing.clone(), nothing.closure, &self.published, None);
        }
    }

    /// How long a text that was typed is left unjudged, with the file that was typed in.
    fn wait_after<'a>(&self, cause: Cause<'a>, pause: Duration) -> Option<(&'a FileId, Wait)> {
        let Cause::Edit { file, key: Some(key), .. } = cause else { return None };
        self.worker.note_key();
        let wait = match self.current.focused_on(file).filter(|_| self.published.contains_key(file)) {
            Some(typed) => contain(|| key.wait(&typed, pause)).unwrap_or_default(),
            None => (!pause.is_zero()).then_some(Wait { duration: pause, line: None }),
        };
        Some((file, wait?))
    }

    /// Whether later edits are to be compared with this text. An import that is saved while the root is not leaves the
    /// comparison as it was.
    fn is_saved(&self, closure: &Closure, unsaved: &FxHashSet<FileId>) -> bool {
        let (now, then) = (closure.root(), self.saved.root());
        let is_just_saved = !unsaved.contains(&now.id) && !now.source.has_text_of(&then.source);
        is_just_saved || !closure.files().any(|file| unsaved.contains(&file.id))
    }
}

impl Drop for Project {
    fn drop(&mut self) {
        self.worker.close();
    }
}

fn load(root: &FileId, buffers: &Buffers, search: &mut Search) -> Result<Closure, LoadError> {
    let closure = Closure::load(root, buffers, search, Names::default())?;
    closure.build_indexes();
    Ok(closure)
}

/// An empty text under this name.
fn blank(file: &FileId) -> Snapshot {
    Snapshot::new(Closure::blank(file), Settings::default())
}

fn settings(file: &FileId, options: &Options) -> Settings {
    let mut settings = Settings::for_file(file, options).unwrap_or_else(|mistake| {
        let mut settings = Settings::default().with(options);
        settings.mistake = Some(mistake);
        settings
    });
    settings.timeout.get_or_insert(DEFAULT_TIMEOUT);
    settings
}
