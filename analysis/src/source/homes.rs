//! The ontology that a module belongs to.
//!
//! That is the largest file which imports it, directly or not, and through which all that import it go. So a module
//! is reasoned in the main file, and not in one of the tests or alignments that import the main file in their turn.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::buffer::HEAD;
use super::catalog::{self, bare, local_path};
use super::{Buffers, Header, Search, Stamp, Target, extension};
use crate::graphs::{roots, visit};
use crate::output::FileId;
use crate::source::settings::{Options, Settings};

/// Remembers the headers of the files that import anything.
#[derive(Default)]
pub(crate) struct Homes {
    headers: FxHashMap<FileId, (Option<Stamp>, Option<Arc<Header>>)>,
}

impl Homes {
    /// The root of the ontology of an open file, which may be that file.
    pub(crate) fn root_of(&mut self, file: &FileId, buffers: &Buffers, search: &mut Search) -> FileId {
        let settings = Settings::for_file(file, &Options::default()).unwrap_or_default();
        let (named, exclusion) = (Vec::from_iter(settings.roots()), settings.exclusion());
        let Some(own) =
            buffers.get(file).and_then(|it| it.header()).filter(|_| file.path().is_some() && !named.contains(file))
        else {
            return file.clone();
        };
        let near: BTreeSet<_> =
            search.possible_importers(file.folder()).into_iter().chain(buffers.keys().cloned()).collect();
        let others = near.into_iter().filter(|other| other != file && !exclusion.covers(other));
        let importers = others.filter_map(|other| Some((self.header(&other, buffers)?, other)));
        let (headers, files): (Vec<_>, Vec<_>) = [(own, file.clone())].into_iter().chain(importers).unzip();
        let imports = imports_among(&files, &headers, search);
        let above = reached(&reversed(&imports), 0);
        if !named.is_empty() {
            return named.into_iter().find(|root| above.iter().any(|&at| files[at] == *root)).unwrap_or(file.clone());
        }
        let mut common = BTreeSet::from_iter(above.iter().copied());
        for top in roots(&imports).into_iter().filter(|top| above.contains(top)) {
            common = reached(&imports, top).into_iter().filter(|at| common.contains(at)).collect();
        }
        // Of a cycle any file will do, as long as all choose the same.
        let within: Vec<Vec<usize>> =
            (0..files.len()).map(|at| if common.contains(&at) { imports[at].clone() } else { Vec::new() }).collect();
        let highest = roots(&within).into_iter().find(|top| common.contains(top)).unwrap_or(0);
        let cycle = reached(&reversed(&within), highest);
        cycle.into_iter().map(|at| &files[at]).min().unwrap_or(file).clone()
    }

    /// None for a file that imports nothing.
    fn header(&mut self, file: &FileId, buffers: &Buffers) -> Option<Arc<Header>> {
        if let Some(buffer) = buffers.get(file) {
            return buffer.header().filter(|header| !header.imports.is_empty());
        }
        let (path, stamp) = (file.path()?, Stamp::of(file.path()?));
        let (seen, header) = self.headers.entry(file.clone()).or_default();
        if *seen != stamp {
            (*seen, *header) = (stamp, stamp.and_then(|_| importing_header(path)).map(Arc::new));
        }
        header.clone()
    }
}

/// Only the start of a file is searched, so that large ones beside the project cost little.
fn importing_header(path: &Path) -> Option<Header> {
    const SIGNS: [&str; 7] = [":imports", "#imports", "<imports", "<Import", "Import(", "Import:", "\nimport"];
    let mut head = b"\n".to_vec();
    std::fs::File::open(path).ok()?.take(HEAD as u64).read_to_end(&mut head).ok()?;
    let head = String::from_utf8_lossy(&head);
    let may_import =
        SIGNS.iter().any(|sign| head.contains(sign)) || extension(path)? == "dl" && head.contains("import ");
    let text = dlsp_owl::Text::load(may_import.then_some(path)?).ok()?.content;
    Header::of_text(path, &text).filter(|header| !header.imports.is_empty())
}

/// For each file, those of the others that it imports. An IRI that no catalog maps may mean any file that has it.
fn imports_among(files: &[FileId], headers: &[Arc<Header>], search: &mut Search) -> Vec<Vec<usize>> {
    let numbers: FxHashMap<&FileId, usize> = files.iter().zip(0..).collect();
    let mut by_iri: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (at, header) in headers.iter().enumerate() {
        header.iris.iter().for_each(|iri| by_iri.entry(bare(iri)).or_default().push(at));
    }
    let mut targets = |importer: &FileId, target: &Target| {
        let path = match target {
            Target::Path(path) => importer.folder().and_then(|folder| catalog::join(folder, path)),
            Target::Iri(iri) => {
                search.mapped(None, importer.folder(), iri).or_else(|| local_path(importer.folder()?, iri))
            }
        };
        match (path, target) {
            (Some(path), _) => numbers.get(&FileId::from_path(path)).copied().into_iter().collect(),
            (None, Target::Iri(iri)) => by_iri.get(bare(iri)).cloned().unwrap_or_default(),
            (None, Target::Path(_)) => Vec::new(),
        }
    };
    files
        .iter()
        .zip(headers)
        .map(|(file, header)| header.imports.iter().flat_map(|it| targets(file, it)).collect())
        .collect()
}

fn reached(edges: &[Vec<usize>], start: usize) -> Vec<usize> {
    let mut found = Vec::new();
    visit(edges, start, &mut vec![false; edges.len()], &mut found);
    found
}

fn reversed(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    edges.iter().enumerate().for_each(|(from, targets)| targets.iter().for_each(|&to| reversed[to].push(from)));
    reversed
}
