//! The files that the paths on a command line stand for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use dlsp_analysis::FileId;

use super::outcome::Failure;

/// Each file once: those that are named, and those that `list` gives for a named folder, which must hold a `kind`.
pub(super) fn files(
    paths: &[PathBuf],
    kind: &str,
    list: impl Fn(&Path) -> Result<Vec<PathBuf>, Failure>,
) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let found = if path.is_dir() { list(path)? } else { vec![path.clone()] };
        if found.is_empty() {
            return Err(format!("{}: this folder holds no {kind}", path.display()).into());
        }
        files.extend(found);
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(FileId::from_path(file)));
    Ok(files)
}

pub(super) fn dl_files(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut files = dlsp_analysis::files_in(folder)?;
    files.retain(|file| is_dl(file));
    Ok(files)
}

pub(super) fn is_dl(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz").ends_with(".dl")
}
