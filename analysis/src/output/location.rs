//! Files and places in them.

use std::fmt;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// Names a file on disk by its absolute path, or a buffer that has no path. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(Identity);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Identity {
    Path(Arc<Path>),
    Untitled(Arc<str>),
}

impl FileId {
    /// Links are not followed, so a file keeps the path by which the user knows it.
    pub fn from_path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        let mut normal = PathBuf::new();
        for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = normal.pop(),
                component => normal.push(component),
            }
        }
        Self(Identity::Path(normal.into()))
    }

    /// A buffer with no path, under any name that tells it from the others.
    pub fn untitled(name: &str) -> Self {
        Self(Identity::Untitled(name.into()))
    }

    /// None for an untitled buffer.
    pub fn path(&self) -> Option<&Path> {
        match &self.0 {
            Identity::Path(path) => Some(path),
            Identity::Untitled(_) => None,
        }
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path()?.parent()
    }

    /// The last part of the path, for messages.
    pub fn short_name(&self) -> String {
        self.path().and_then(Path::file_name).map_or_else(|| self.to_string(), |name| name.display().to_string())
    }
}

/// The path, or the name given to [`FileId::untitled`].
impl fmt::Display for FileId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Identity::Path(path) => path.display().fmt(formatter),
            Identity::Untitled(name) => name.fmt(formatter),
        }
    }
}

/// Bytes of a file's text, as it is in the snapshot that gave the location.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: FileId,
    pub range: Range<usize>,
}

impl Location {
    /// The range is not checked against the text.
    pub fn new(file: &FileId, range: Range<usize>) -> Self {
        Self { file: file.clone(), range }
    }

    /// Whether the two overlap or meet, as a cursor at the end of a name meets it.
    pub(crate) fn touches(&self, range: &Range<usize>) -> bool {
        self.range.start <= range.end && range.start <= self.range.end
    }
}

/// Identifies a statement for as long as it means the same: through edits to its layout and comments, and to others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub(crate) u32);

impl StatementId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}
