//! Finds the file of an ontology IRI, through catalogs and among the files of the project.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dlsp_reasoner::Order;
use rustc_hash::FxHashMap;

use super::catalog::{self, Catalog, bare, local_path};
use super::{Buffers, Header, Stamp, Target, has_owl_extension, is_dl};
use crate::limits::MAX_SEARCHED_ENTRIES;
use crate::output::FileId;

/// Remembers what it has read, since an IRI is searched again with each letter typed.
#[derive(Default)]
pub(crate) struct Search {
    pub(crate) roots: Vec<PathBuf>,
    catalogs: FxHashMap<PathBuf, Catalog>,
    listings: FxHashMap<PathBuf, Arc<[PathBuf]>>,
    iris: FxHashMap<PathBuf, (Option<Stamp>, Vec<String>)>,
}

impl Search {
    pub(crate) fn under(roots: Vec<PathBuf>) -> Self {
        Self { roots, ..Self::default() }
    }

    /// To be called when files may have come or gone.
    pub(crate) fn forget(&mut self) {
        self.catalogs.clear();
        self.listings.clear();
    }

    /// The file that an import leads to in the ontology of `root`, or why there is none.
    pub(super) fn locate(
        &mut self,
        root: &FileId,
        importer: &FileId,
        target: &Target,
        buffers: &Buffers,
    ) -> Result<FileId, String> {
        match target {
            Target::Path(path) => {
                let base = importer.folder().or(self.roots.first().map(AsRef::as_ref));
                let base = base.ok_or("save this file first, since the path is relative to it")?;
                Ok(FileId::from_path(catalog::join(base, path).ok_or("a path on another host is not read")?))
            }
            Target::Iri(iri) => self.find(root.folder(), importer.folder(), iri, buffers).ok_or_else(|| {
                format!(
                    "no local file has the IRI <{iri}>, and nothing is downloaded; put a copy in this project, \
                     or map it with `<uri name=\"{iri}\" uri=\"PATH\"/>` in {}",
                    catalog::FILE_NAME
                )
            }),
        }
    }

    fn find(
        &mut self,
        of_root: Option<&Path>,
        of_importer: Option<&Path>,
        iri: &str,
        buffers: &Buffers,
    ) -> Option<FileId> {
        let path = self.mapped(of_root, of_importer, iri).or_else(|| local_path(of_importer?, iri));
        path.map(FileId::from_path).or_else(|| self.in_files(of_root, iri, buffers))
    }

    /// The root's catalog speaks for the whole closure, as it does in Protégé.
    pub(super) fn mapped(&mut self, of_root: Option<&Path>, of_importer: Option<&Path>, iri: &str) -> Option<PathBuf> {
        [of_root, of_importer].into_iter().flatten().find_map(|folder| self.in_catalogs(folder, iri))
    }

    /// Looks in the catalog of the folder, then in those above it.
    fn in_catalogs(&mut self, folder: &Path, iri: &str) -> Option<PathBuf> {
        folder.ancestors().find_map(|folder| {
            self.catalogs.entry(folder.into()).or_insert_with(|| Catalog::of_folder(folder)).lookup(iri)
        })
    }

    /// Looks under the folder, then under that of `dlsp.toml`, then under the roots.
    fn in_files(&mut self, folder: Option<&Path>, iri: &str, buffers: &Buffers) -> Option<FileId> {
        let has_iri = |iris: &[String]| iris.iter().any(|own| bare(own) == bare(iri));
        let stem = bare(iri).rsplit(['/', ':']).next().and_then(|last| Path::new(last).file_prefix());
        for folder in self.folders(folder) {
            // The file that is named like the IRI is usually the one, and then no other is read.
            let listing = self.listing(&folder);
            let (alike, others): (Vec<_>, Vec<_>) = listing.iter().partition(|path| path.file_prefix() == stem);
            for path in alike.into_iter().chain(others) {
                let file = FileId::from_path(path);
                let is_found = match buffers.get(&file) {
                    Some(buffer) => buffer.header().is_some_and(|header| has_iri(&header.iris)),
                    None => has_iri(self.iris_on_disk(path)),
                };
                if is_found {
                    return Some(file);
                }
            }
        }
        let mut open = buffers.iter().filter(|(_, buffer)| buffer.header().is_some_and(|header| has_iri(&header.iris)));
        open.next().map(|(file, _)| file.clone())
    }

    /// The files that could import a file in this folder.
    pub(super) fn possible_importers(&mut self, folder: Option<&Path>) -> Vec<FileId> {
        let listings: Vec<_> = self.folders(folder).iter().map(|folder| self.listing(folder)).collect();
        let mut files: Vec<_> = listings.iter().flat_map(|it| it.iter()).map(FileId::from_path).collect();
        files.order();
        files.dedup();
        files
    }

    fn folders(&self, folder: Option<&Path>) -> Vec<PathBuf> {
        let project =
            folder.and_then(crate::source::settings::find_file).and_then(|file| Some(file.parent()?.to_owned()));
        let mut folders: Vec<_> = folder.map(Into::into).into_iter().chain(project).chain(self.roots.clone()).collect();
        folders.dedup();
        folders
    }

    fn listing(&mut self, folder: &Path) -> Arc<[PathBuf]> {
        self.listings.entry(folder.into()).or_insert_with(|| list(folder).into()).clone()
    }

    fn iris_on_disk(&mut self, path: &Path) -> &[String] {
        let stamp = Stamp::of(path);
        let (seen, iris) = self.iris.entry(path.into()).or_default();
        if *seen != stamp {
            (*seen, *iris) = (stamp, stamp.and_then(|_| read_header(path)).map(|it| it.iris).unwrap_or_default());
        }
        iris
    }
}

fn read_header(path: &Path) -> Option<Header> {
    Header::of_text(path, &dlsp_owl::Text::load(path).ok()?.content)
}

/// The ontology files under a folder, nearest first. Hidden folders, those of builds and links to folders are left out.
fn list(folder: &Path) -> Vec<PathBuf> {
    let (mut files, mut folders, mut allowance) =
        (Vec::new(), VecDeque::from([folder.to_owned()]), MAX_SEARCHED_ENTRIES);
    while let Some(folder) = folders.pop_front().filter(|_| allowance > 0) {
        let mut entries: Vec<_> = folder.read_dir().into_iter().flatten().flatten().take(allowance).collect();
        allowance -= entries.len();
        entries.order_by_cached_key(std::fs::DirEntry::file_name);
        for entry in entries {
            let (name, path) = (entry.file_name(), entry.path());
            if name.as_encoded_bytes().starts_with(b".") || name == "target" || name == "node_modules" {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push_back(path);
            } else if is_dl(&path) || has_owl_extension(&path) {
                files.push(path);
            }
        }
    }
    files
}
