//! Replacing a file so that it is never half written, whether the disk fills up or the process is killed.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use dlsp_owl::{Encoding, Text};

/// The characters of a file, decompressed and decoded.
pub fn read_text(path: &Path) -> io::Result<String> {
    Ok(Text::load(path)?.content)
}

/// Gives existing files new texts, each in the encoding that it had. None changes unless all could be written out.
pub fn rewrite_files<'a>(texts: impl IntoIterator<Item = (&'a Path, String)>) -> io::Result<()> {
    let staged = texts.into_iter().map(|(path, text)| {
        let staged = Text::load(path).and_then(|old| Staged::new(path, &old.encoding.encode(text)));
        staged.map_err(|error| naming(path, &error))
    });
    staged.collect::<io::Result<Vec<_>>>()?.into_iter().try_for_each(Staged::commit)
}

/// Makes or replaces a file with UTF-8 text, gzipped if its name ends in `.gz`.
pub fn write_file(path: &Path, text: String) -> io::Result<()> {
    let is_compressed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let encoding = if is_compressed { Encoding::GZIPPED_UTF_8 } else { Encoding::UTF_8 };
    Staged::new(path, &encoding.encode(text)).map_err(|error| naming(path, &error))?.commit()
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}

/// New content in a hidden file beside its target. Dropping it removes that file.
struct Staged {
    temporary: PathBuf,
    target: PathBuf,
}

impl Staged {
    fn new(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        // A link stays a link: the file that it leads to is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let old = fs::metadata(&target).ok();
        match &old {
            Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
            Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            _ => {}
        }
        let (temporary, mut file) = create_beside(&target)?;
        let staged = Self { temporary, target };
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        file.write_all(bytes)?;
        file.sync_all()?;
        Ok(staged)
    }

    fn commit(self) -> io::Result<()> {
        fs::rename(&self.temporary, &self.target).map_err(|error| naming(&self.target, &error))
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // After the rename there is nothing left to remove.
        _ = fs::remove_file(&self.temporary);
    }
}

fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0;
    loop {
        let path = target.with_file_name(format!(".dlsp-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((path, created?)),
        }
    }
}
