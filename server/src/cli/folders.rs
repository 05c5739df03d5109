//! The files that the paths on a command line stand for.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use dlsp_analysis::FileId;

use super::outcome::Failure;

/// Each file once: those that are named, and those under a named folder that have one of the extensions.
pub(super) fn files(paths: &[PathBuf], extensions: &[&str]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let before = files.len();
        if path.is_dir() {
            walk(path, extensions, &mut files)?;
        } else {
            files.push(path.clone());
        }
        if files.len() == before {
            return Err(format!("{}: this folder holds no .{} file", path.display(), extensions.join(", .")).into());
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(FileId::from_path(file)));
    Ok(files)
}

/// Passes over hidden entries, build output, and links to folders, which could form a cycle.
fn walk(folder: &Path, extensions: &[&str], files: &mut Vec<PathBuf>) -> Result<(), String> {
    let entries = folder.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let mut entries = entries.map_err(|error| format!("{}: {error}", folder.display()))?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
        if name.starts_with('.') || name == "node_modules" || path.join("CACHEDIR.TAG").exists() {
            continue;
        }
        let extension = name.trim_end_matches(".gz").rsplit_once('.').map(|(_, extension)| extension);
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            walk(&path, extensions, files)?;
        } else if extension.is_some_and(|extension| extensions.contains(&extension)) && path.is_file() {
            files.push(path);
        }
    }
    Ok(())
}
