//! How the new file names the imports of the old one.

use std::path::{Component, Path};

use dlsp_owl::Import;
use dlsp_syntax::{Document, StatementKind, ast, spell};

use crate::ontology::snapshot::Snapshot;
use crate::output::FileId;
use crate::source::file_iri;

/// OWL imports by IRI: that of the imported ontology if it has one, or else that of its file.
pub(super) fn as_iris(snapshot: &Snapshot, source: &Document, warnings: &mut Vec<String>) -> Vec<Import> {
    let targets = source.headers().filter_map(|statement| match statement.kind() {
        StatementKind::Import(target, _) => Some(target),
        _ => None,
    });
    let iris = targets.zip(snapshot.own_file().imports.iter()).map(|(target, file)| match target {
        ast::Import::Iri(iri) => iri.into_owned(),
        ast::Import::Path(path) => {
            let file = file.as_ref().ok().and_then(|file| snapshot.closure.file(file));
            if file.is_some_and(|file| file.conventions().is_native) {
                warnings.push(format!("the import {path} is not converted, and other tools cannot read .dl"));
            }
            let own_iri = file.and_then(|file| file.iri().map(Into::into));
            own_iri.unwrap_or_else(|| file_iri(&beside(snapshot.file(), &path)))
        }
    });
    iris.map(|iri| Import { iri, line: None }).collect()
}

/// For a new `.dl` file, in which [`spelled`] makes a path of each path again.
pub(super) fn as_written(snapshot: &Snapshot, source: &Document) -> Vec<Import> {
    let iris = source.headers().filter_map(|statement| match statement.kind() {
        StatementKind::Import(ast::Import::Iri(iri), _) => Some(iri.into_owned()),
        StatementKind::Import(ast::Import::Path(path), _) => Some(file_iri(&beside(snapshot.file(), &path))),
        _ => None,
    });
    iris.map(|iri| Import { iri, line: None }).collect()
}

/// The IRI of the ontology and that of its version.
pub(super) fn ontology_iris(source: &Document) -> (Option<String>, Option<String>) {
    let iris = source.headers().find_map(|statement| match statement.kind() {
        StatementKind::Ontology { iri: Some(iri), version } => Some((Some(iri.into()), version.map(Into::into))),
        _ => None,
    });
    iris.unwrap_or_default()
}

/// A `.dl` text as it must read at `output`, for its imports by path to lead to the same files.
pub(super) fn moved(snapshot: &Snapshot, source: &Document, output: &Path) -> String {
    let mut text = source.text();
    for statement in source.headers().collect::<Vec<_>>().into_iter().rev() {
        if let StatementKind::Import(ast::Import::Path(path), span) = statement.kind() {
            let target = beside(snapshot.file(), &path);
            if target != beside(&FileId::from_path(output), &path) {
                text.replace_range(statement.locate(span), &spell::string(&relative(&target, output)));
            }
        }
    }
    text
}

/// What follows `import` in a `.dl` file at `output`. An import by the IRI of a local file becomes one by path.
pub(super) fn spelled(iri: &str, snapshot: &Snapshot, output: &Path) -> String {
    let mut paths = snapshot.files().filter_map(FileId::path).filter(|_| iri.starts_with("file:"));
    paths
        .find(|path| file_iri(path) == iri)
        .map_or_else(|| spell::iri(iri), |path| spell::string(&relative(path, output)))
}

fn beside(file: &FileId, path: &str) -> std::path::PathBuf {
    let joined = file.folder().unwrap_or(Path::new("")).join(path);
    FileId::from_path(&joined).path().map_or(joined, Path::to_owned)
}

/// The way to an absolute path from the folder of `file`.
fn relative(target: &Path, file: &Path) -> String {
    let folder = beside(&FileId::from_path(file), ".");
    let shared = folder.components().zip(target.components()).take_while(|(own, other)| own == other).count();
    if shared == 0 {
        return target.display().to_string();
    }
    let steps = folder.components().skip(shared).map(|_| Component::ParentDir).chain(target.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
