//! Finds the ontologies, open or closed, that hold a file.

use dlsp_reasoner::Names;
use rustc_hash::FxHashSet;

use super::lock;
use crate::ontology::closure::Closure;
use crate::ontology::snapshot::Snapshot;
use crate::output::FileId;
use crate::source::settings::Settings;
use crate::source::{Buffers, ImportGraph, Search};
use crate::workspace::Workspace;

/// One search outwards from an ontology. It gives each other ontology at most once.
pub(crate) struct Dependents {
    /// The open ontologies that were not given yet.
    open: Vec<Snapshot>,
    /// The files of those that were given. The ontology of such a file has nothing to add.
    covered: FxHashSet<FileId>,
    graph: ImportGraph,
    buffers: Buffers,
    search: Search,
    settings: Settings,
}

impl Workspace {
    pub(crate) fn dependents(&self, start: &Snapshot) -> Dependents {
        let open =
            self.snapshots().into_iter().filter(|other| other.closure.root().id != start.closure.root().id).collect();
        let surroundings = &lock(&self.files).surroundings;
        Dependents {
            open,
            covered: start.files().cloned().collect(),
            graph: ImportGraph::default(),
            buffers: surroundings.buffers.clone(),
            search: Search::under(surroundings.search.roots.clone()),
            settings: start.settings().clone(),
        }
    }
}

impl Dependents {
    /// The further ontologies that hold one of the files. Reads the disk.
    pub(crate) fn of(&mut self, files: &[FileId]) -> Vec<Snapshot> {
        let holds_one = |closure: &Closure| files.iter().any(|file| closure.file(file).is_some());
        let mut found: Vec<_> = self.open.extract_if(.., |snapshot| holds_one(&snapshot.closure)).collect();
        self.covered.extend(found.iter().flat_map(Snapshot::files).cloned());
        for root in self.graph.importers(files, &self.buffers, &mut self.search) {
            if !self.covered.contains(&root)
                && !self.buffers.contains_key(&root)
                && let Ok(closure) = Closure::load(&root, &self.buffers, &mut self.search, Names::default())
                && holds_one(&closure)
            {
                self.covered.extend(closure.files().map(|file| file.id.clone()));
                found.push(Snapshot::new(closure, self.settings.clone()));
            }
        }
        found
    }
}
