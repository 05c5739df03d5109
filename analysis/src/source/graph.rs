//! Which files import which, read from their headers alone.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use dlsp_reasoner::Order;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Buffer, Buffers, Header, Search, Target};
use crate::output::FileId;

/// Grows as it is asked about files in further folders. It reads each file once.
#[derive(Default)]
pub(crate) struct ImportGraph {
    scanned: FxHashSet<Option<PathBuf>>,
    /// The files found in and around those folders.
    roots: FxHashSet<FileId>,
    /// Where an IRI leads depends on the folder of the root, so a file is followed once for each such folder.
    followed: FxHashSet<(Option<PathBuf>, FileId)>,
    targets: FxHashMap<FileId, Arc<[Target]>>,
    importers: FxHashMap<FileId, BTreeSet<FileId>>,
}

impl ImportGraph {
    /// The files of the project that may import one of these, directly or not. Those that nothing imports come
    /// first, since their ontologies hold the others.
    pub(crate) fn importers(&mut self, files: &[FileId], buffers: &Buffers, search: &mut Search) -> Vec<FileId> {
        for file in files {
            if self.scanned.insert(file.folder().map(Into::into)) {
                for root in search.possible_importers(file.folder()) {
                    self.add_root(root, buffers, search);
                }
            }
        }
        let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(files));
        while let Some(file) = pending.pop() {
            pending.extend(self.importers.get(file).into_iter().flatten().filter(|&it| reached.insert(it)));
        }
        let mut roots: Vec<_> = reached.into_iter().filter(|file| self.roots.contains(file)).cloned().collect();
        roots.order_by_key(|root| self.importers.contains_key(root));
        roots
    }

    fn add_root(&mut self, root: FileId, buffers: &Buffers, search: &mut Search) {
        let mut pending = Vec::from_iter(self.roots.insert(root.clone()).then(|| root.clone()));
        while let Some(file) = pending.pop() {
            if !self.followed.insert((root.folder().map(Into::into), file.clone())) {
                continue;
            }
            let targets = self.targets.entry(file.clone()).or_insert_with(|| read_imports(&file, buffers).into());
            for imported in targets.iter().filter_map(|target| search.locate(&root, &file, target, buffers).ok()) {
                self.importers.entry(imported.clone()).or_default().insert(file.clone());
                pending.push(imported);
            }
        }
    }
}

pub(super) fn read_imports(file: &FileId, buffers: &Buffers) -> Vec<Target> {
    let on_disk = || {
        let path = file.path().filter(|path| path.is_file())?;
        let text = dlsp_owl::Text::load(path).ok()?.content;
        // Most files import nothing, and need not be parsed.
        (text.contains("import") || text.contains("Import")).then(|| Header::of_text(path, &text))?
    };
    let header = buffers.get(file).map_or_else(|| on_disk().map(Arc::new), Buffer::header);
    header.map(|header| header.imports.clone()).unwrap_or_default()
}
