//! The editor's state: the open files, and a background reasoner for each ontology that they belong to.

mod dependents;
mod hold;
mod project;
mod typing;
mod window;
mod worker;

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use dlsp_reasoner::Cancellation;
use ropey::Rope;
use rustc_hash::FxHashSet;

use crate::ontology::snapshot::{Snapshot, State};
use crate::output::{Diagnostic, FileId};
use crate::reasoning::session::Session;
use crate::source::settings::Options;
use crate::source::{Buffer, Buffers, Homes, Search};
use project::{Cause, Project};
use typing::Typist;
use worker::Worker;

/// Events of one file come in order, from any thread, and never for a version older than one already told.
pub enum Event {
    /// The diagnostics of `snapshot.file()` at `snapshot.version()`, then its state.
    Diagnostics { snapshot: Snapshot, diagnostics: Vec<Diagnostic>, state: State },
    /// The reasoner has begun on this version, and nothing is new until it ends.
    Reasoning { file: FileId, version: i32 },
    /// Long work only, a few times a second at most. It ends with the next state that is not `Reasoning`.
    Progress { file: FileId, done: usize, total: usize },
    /// A piece of work panicked. The next edit starts afresh.
    Failure { file: FileId, message: String },
}

/// Why a job gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JobError {
    #[error("the file is not open, or has changed")]
    Outdated,
    #[error("internal error: {0}")]
    Panicked(String),
}

type Listener = Arc<dyn Fn(Event) + Send + Sync>;

/// The open files, and a background reasoner for each of their ontologies. `Sync`; only `run` waits for a reasoner.
pub struct Workspace {
    files: Mutex<Files>,
}

struct Files {
    listener: Listener,
    /// By root.
    projects: BTreeMap<FileId, Project>,
    /// Of each open file.
    versions: BTreeMap<FileId, i32>,
    homes: Homes,
    /// The open files that are reasoned alone, each with the root that turned out not to import it.
    rejected: BTreeMap<FileId, FileId>,
    surroundings: Surroundings,
}

/// What all projects are loaded from.
#[derive(Default)]
struct Surroundings {
    buffers: Buffers,
    /// The buffers that were edited since they were opened or saved.
    unsaved: FxHashSet<FileId>,
    search: Search,
    options: Options,
    typist: Typist,
}

impl Workspace {
    /// `listener` must be quick and must not call the workspace.
    pub fn new(listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let (projects, versions, homes, rejected, surroundings) = Default::default();
        Self {
            files: Mutex::new(Files {
                listener: Arc::new(listener),
                projects,
                versions,
                homes,
                rejected,
                surroundings,
            }),
        }
    }

    /// The folders searched for an import by IRI.
    pub fn set_roots(&self, roots: Vec<PathBuf>) {
        let mut files = lock(&self.files);
        files.surroundings.search = Search::under(roots);
        files.refresh();
    }

    /// They apply to every file at once.
    pub fn set_options(&self, options: Options) {
        let mut files = lock(&self.files);
        files.surroundings.options = options;
        files.refresh();
    }

    /// After a key that leaves a statement unfinished, nothing new is reported for this long, and the state is
    /// `Reasoning`. One that could be finished waits for a third of it. It is zero at first.
    pub fn set_typing_pause(&self, pause: Duration) {
        lock(&self.files).surroundings.typist.pause = pause;
    }

    /// Starts reasoning over a text in any format, which from now on wins over the disk. RDF or XML that is no ontology
    /// gets no diagnostics and has no snapshot.
    pub fn open(&self, file: FileId, version: i32, text: &str) {
        let buffer = Buffer::new(&file, text);
        let files = &mut *lock(&self.files);
        files.leave(&file);
        files.projects.retain(|_, project| !project.open.is_empty());
        files.surroundings.buffers.insert(file.clone(), buffer);
        files.surroundings.unsaved.remove(&file);
        files.versions.insert(file, version);
        files.refresh();
    }

    /// Applies edits in turn. `locate` turns each into a range of bytes, given the text as the earlier ones left it,
    /// and its replacement.
    pub fn change<E>(
        &self,
        file: &FileId,
        version: i32,
        edits: impl IntoIterator<Item = E>,
        locate: impl Fn(&Rope, E) -> (Range<usize>, String),
    ) {
        let files = &mut *lock(&self.files);
        let Files { projects, surroundings, versions, .. } = files;
        let Some(buffer) = surroundings.buffers.get_mut(file) else { return };
        let old = buffer.clone();
        let (mut key, mut are_all_keys) = (None, true);
        for edit in edits {
            let (range, text) = locate(buffer.rope(), edit);
            key = surroundings.typist.observe(file, buffer.rope(), &range, &text);
            are_all_keys &= key.is_some();
            buffer.edit(range, &text);
        }
        surroundings.unsaved.insert(file.clone());
        let key = key.filter(|_| are_all_keys);
        versions.insert(file.clone(), version);
        let mut has_other_files = false;
        for project in projects.values_mut().filter(|project| project.depends_on(file)) {
            let count = project.file_count();
            project.open.entry(file.clone()).and_modify(|known| *known = version);
            project.update(surroundings, Cause::Edit { file, old: &old, key });
            has_other_files |= project.file_count() != count || !project.open.keys().all(|open| project.holds(open));
        }
        if has_other_files {
            files.regroup(&[]);
        }
    }

    /// Makes the present text the one that later edits are compared with. Writes nothing.
    pub fn save(&self, file: &FileId) {
        let mut files = lock(&self.files);
        files.surroundings.unsaved.remove(file);
        files.refresh();
    }

    /// No event for the file follows.
    pub fn close(&self, file: &FileId) {
        let mut files = lock(&self.files);
        files.leave(file);
        files.versions.remove(file);
        files.surroundings.buffers.remove(file);
        files.surroundings.unsaved.remove(file);
        files.refresh();
    }

    /// Files were made, changed or deleted: ontologies, `catalog-v001.xml` or `dlsp.toml`.
    pub fn changed_on_disk(&self, changed: &[FileId]) {
        let mut files = lock(&self.files);
        files.surroundings.search.forget();
        files.regroup(changed);
    }

    /// The latest text with the latest results. None unless the file is open, and is an ontology or part of one.
    pub fn snapshot(&self, file: &FileId) -> Option<Snapshot> {
        lock(&self.files).project_of(file).filter(|it| it.is_ontology())?.worker.snapshot(file)
    }

    /// One for each ontology, as the first of its open files sees it.
    pub(crate) fn snapshots(&self) -> Vec<Snapshot> {
        let first = |project: &Project| project.worker.snapshot(project.open.keys().next()?);
        lock(&self.files).projects.values().filter(|it| it.is_ontology()).filter_map(first).collect()
    }

    /// Runs a job on the reasoner of a snapshot's file once its diagnostics are final, and waits for the result.
    /// `cancellation` is in the session's budget, and an edit raises it too. The job must leave the axioms alone.
    pub fn run<T: Send + 'static>(
        &self,
        snapshot: &Snapshot,
        cancellation: Cancellation,
        job: impl FnOnce(&mut Session) -> T + Send + 'static,
    ) -> Result<T, JobError> {
        self.worker(snapshot)?.run(snapshot, cancellation, job)
    }

    /// Waits until a snapshot's file has not been typed in for a while. Fails if the text changes meanwhile.
    #[doc(hidden)]
    pub fn wait_for_lull(&self, snapshot: &Snapshot, lull: Duration) -> Result<(), JobError> {
        self.worker(snapshot)?.wait_for_lull(snapshot, lull)
    }

    fn worker(&self, snapshot: &Snapshot) -> Result<Arc<Worker>, JobError> {
        lock(&self.files).project_of(snapshot.file()).map(|project| project.worker.clone()).ok_or(JobError::Outdated)
    }
}

impl Files {
    fn project_of(&self, file: &FileId) -> Option<&Project> {
        self.projects.values().find(|project| project.open.contains_key(file))
    }

    fn leave(&mut self, file: &FileId) {
        self.projects.values_mut().for_each(|project| project.leave(file));
    }

    fn refresh(&mut self) {
        self.surroundings.search.forget();
        self.regroup(&[]);
    }

    /// Gives each open file to the ontology that it belongs to, and brings all of those up to date.
    fn regroup(&mut self, changed: &[FileId]) {
        for (file, version) in self.versions.clone() {
            let Surroundings { buffers, search, .. } = &mut self.surroundings;
            let root = contain(|| self.homes.root_of(&file, buffers, search)).unwrap_or_else(|_| file.clone());
            let is_held = self.projects.get(&root).is_some_and(|project| project.holds(&file));
            let is_rejected = self.rejected.get(&file) == Some(&root) && changed.is_empty() && !is_held;
            self.assign(&file, version, if is_rejected { &file } else { &root });
        }
        self.projects.retain(|_, project| !project.open.is_empty());
        self.projects.values_mut().for_each(|project| project.update(&mut self.surroundings, Cause::Disk(changed)));
        let strays = |(root, project): (&FileId, &Project)| {
            let strays = project.open.iter().filter(|(file, _)| !project.holds(file));
            strays.map(|(file, &version)| (file.clone(), version, root.clone())).collect::<Vec<_>>()
        };
        for (file, version, root) in self.projects.iter().flat_map(strays).collect::<Vec<_>>() {
            self.assign(&file, version, &file);
            self.projects.entry(file.clone()).and_modify(|it| it.update(&mut self.surroundings, Cause::Disk(&[])));
            self.rejected.insert(file, root);
        }
        self.projects.retain(|_, project| !project.open.is_empty());
    }

    fn assign(&mut self, file: &FileId, version: i32, root: &FileId) {
        self.projects.iter_mut().filter(|(other, _)| *other != root).for_each(|(_, project)| project.leave(file));
        let project = self.projects.entry(root.clone()).or_insert_with(|| Project::new(root, self.listener.clone()));
        project.open.insert(file.clone(), version);
    }
}

/// A panic elsewhere has been reported, and must not stop the rest.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Turns a panic into its message. Callers drop whatever the work may have left half done.
fn contain<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        text.unwrap_or("a panic").to_owned()
    })
}
