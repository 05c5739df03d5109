//! The ontologies that a folder stands for.

use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::graph::read_imports;
use super::{Buffers, Search, extension, has_owl_extension, is_dl};
use crate::output::{FileId, LoadError};
use crate::source::settings::{Options, Settings};

/// Files with these extensions are as often data, or something else altogether.
const AMBIGUOUS: [&str; 7] = ["rdf", "xml", "ttl", "nt", "n3", "trig", "jsonld"];

/// The files under a folder that hold ontologies, in the order in which to check them: first those that no other
/// imports, or the roots that `dlsp.toml` names. Checking those covers the rest, unless an import fails.
pub fn ontologies_in(folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
    let whole = FileId::from_path(folder);
    let settings = Settings::for_file(&FileId::from_path(folder.join("*")), &Options::default())?;
    let is_inside = |root: &PathBuf| whole.path().is_some_and(|folder| root.starts_with(folder));
    let roots: Vec<_> = settings.roots().filter_map(|root| root.path().map(Path::to_owned)).filter(is_inside).collect();
    if !roots.is_empty() {
        return Ok(roots);
    }
    let mut files = files_in(folder).map_err(|error| LoadError::new(&whole, error))?;
    let exclusion = settings.exclusion();
    files.retain(|path| (is_dl(path) || has_owl_extension(path)) && !exclusion.covers(&FileId::from_path(path)));
    let files: Vec<_> = files.into_par_iter().filter(|path| is_ontology(path)).collect();
    Ok(roots_first(files, &mut Search::under(whole.path().map(Path::to_owned).into_iter().collect())))
}

/// Sorted. Passes over what git ignores, hidden entries, build output, and links to folders, which could form a cycle.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let is_wanted =
        |entry: &ignore::DirEntry| entry.file_name() != "node_modules" && !entry.path().join("CACHEDIR.TAG").exists();
    let mut walk = WalkBuilder::new(folder);
    // The user's own list of ignored files would make the verdict differ from that in CI.
    walk.ignore(false).git_global(false).require_git(is_in_repository(folder)).parents(is_in_repository(folder));
    let entries = walk.sort_by_file_name(Ord::cmp).filter_entry(is_wanted).build();
    let paths = entries.map(|entry| entry.map(ignore::DirEntry::into_path).map_err(|error| error.to_string()));
    paths.filter(|path| path.as_ref().map_or(true, |path| path.is_file())).collect()
}

fn is_in_repository(folder: &Path) -> bool {
    std::path::absolute(folder).is_ok_and(|folder| folder.ancestors().any(|it| it.join(".git").exists()))
}

/// One that cannot be read counts, so that it is reported.
fn is_ontology(path: &Path) -> bool {
    let is_ambiguous = extension(path).is_some_and(|it| AMBIGUOUS.contains(&&*it));
    !is_ambiguous || dlsp_owl::Text::load(path).map_or(true, |text| dlsp_owl::is_ontology(&text.content))
}

fn roots_first(files: Vec<PathBuf>, search: &mut Search) -> Vec<PathBuf> {
    let (ids, buffers) = (Vec::from_iter(files.iter().map(FileId::from_path)), Buffers::new());
    let numbers: FxHashMap<&FileId, usize> = ids.iter().zip(0..).collect();
    let targets: Vec<_> = ids.par_iter().map(|file| read_imports(file, &buffers)).collect();
    let imports_of = |(file, targets): (&FileId, &Vec<_>)| {
        let found = targets.iter().filter_map(|target| search.locate(file, file, target, &buffers).ok());
        found.filter_map(|import| numbers.get(&import).copied()).collect()
    };
    let imports: Vec<Vec<usize>> = ids.iter().zip(&targets).map(imports_of).collect();
    let roots = crate::graphs::roots(&imports);
    let (first, rest): (Vec<_>, Vec<_>) =
        files.into_iter().enumerate().partition(|(at, _)| roots.binary_search(at).is_ok());
    first.into_iter().chain(rest).map(|(_, path)| path).collect()
}

/// The paths that `dlsp.toml` excludes.
pub struct Exclusion(Gitignore);

impl Exclusion {
    /// Whether it is excluded itself, or lies in a folder that is.
    pub fn covers(&self, file: &FileId) -> bool {
        let path = file.path().filter(|path| !self.0.is_empty() && path.starts_with(self.0.path()));
        path.is_some_and(|path| self.0.matched_path_or_any_parents(path, false).is_ignore())
    }
}

impl Settings {
    /// What `exclude` lists.
    pub fn exclusion(&self) -> Exclusion {
        let mut builder = GitignoreBuilder::new(self.folder.clone().unwrap_or_default());
        // Reading the settings has checked the patterns.
        self.exclude.iter().for_each(|pattern| _ = builder.add_line(None, pattern));
        Exclusion(builder.build().unwrap_or_else(|_| Gitignore::empty()))
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = FileId> {
        self.roots.iter().filter_map(|root| super::catalog::join(self.folder.as_ref()?, root)).map(FileId::from_path)
    }
}
