//! Reads a file and, breadth first, all that it imports.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use dlsp_owl::Format;
use dlsp_reasoner::Names;
use dlsp_syntax::Document;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::bare;
use super::flaws::UNRECOGNISED;
use super::revise::is_blank;
use super::{Buffers, Declarations, Header, Pending, Reading, Search, Source, SourceFile, Stamp, Target};
use super::{has_owl_extension, is_dl};
use crate::limits::MAX_FILES;
use crate::output::{FileId, LoadError};

/// The closure of `root`, which comes first. Those of the `earlier` files that have not changed are not read again.
pub(crate) fn load(
    root: &FileId,
    buffers: &Buffers,
    search: &mut Search,
    earlier: &[SourceFile],
    declarations: &mut Declarations,
    names: &mut Names,
) -> Result<Vec<SourceFile>, LoadError> {
    let mut loader = Loader {
        buffers,
        search,
        names,
        earlier: earlier.iter().map(|file| (&file.id, file)).collect(),
        taken: earlier.iter().map(|file| file.number).collect(),
        next_number: 0,
        files: Vec::new(),
        seen: FxHashMap::default(),
        by_iri: FxHashMap::default(),
    };
    loader.add(root, None)?;
    let mut next = 0;
    while let Some(file) = loader.files.get(next) {
        let (id, header, through) = (file.id.clone(), file.header.clone(), file.reached_through);
        let targets = header.imports.iter().enumerate();
        let imports = targets.map(|(at, target)| loader.import(&id, target, through.unwrap_or(at))).collect();
        loader.files[next].imports = imports;
        next += 1;
    }
    Ok(loader.finish(declarations))
}

struct Loader<'a> {
    buffers: &'a Buffers,
    search: &'a mut Search,
    names: &'a mut Names,
    earlier: FxHashMap<&'a FileId, &'a SourceFile>,
    /// The file numbers in use, now or earlier.
    taken: FxHashSet<u16>,
    next_number: u16,
    files: Vec<Loaded>,
    /// Each file tried, with why it could not be read.
    seen: FxHashMap<FileId, Result<(), String>>,
    by_iri: FxHashMap<String, FileId>,
}

struct Loaded {
    id: FileId,
    number: u16,
    reading: Reading,
    header: Arc<Header>,
    stamp: Option<Stamp>,
    guessed: Option<Range<usize>>,
    imports: Arc<[Result<FileId, String>]>,
    reached_through: Option<usize>,
}

fn read_text(id: &FileId, is_import: bool) -> Result<dlsp_owl::Text, LoadError> {
    let path = id.path().ok_or_else(|| LoadError::new(id, "it is no longer open"))?;
    // A pipe or a device might never end. The user can name one on the command line, but a file cannot.
    if path.is_dir() || is_import && path.exists() && !path.is_file() {
        return Err(LoadError::new(id, "it is not a regular file"));
    }
    dlsp_owl::Text::load(path).map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => LoadError::new(id, "there is no such file"),
        _ => LoadError::new(id, error),
    })
}

impl Loader<'_> {
    fn import(&mut self, importer: &FileId, target: &Target, through: usize) -> Result<FileId, String> {
        let root = &self.files[0].id;
        let file = match target {
            // A catalog can tell apart two files that have one ontology IRI.
            Target::Iri(iri) if let Some(path) = self.search.mapped(root.folder(), importer.folder(), iri) => {
                FileId::from_path(path)
            }
            Target::Iri(iri) if let Some(file) = self.by_iri.get(bare(iri)) => file.clone(),
            _ => self.search.locate(root, importer, target, self.buffers)?,
        };
        if !self.seen.contains_key(&file) {
            let outcome = self.add(&file, Some(through)).map_err(|error| match error.line {
                Some(line) => format!("cannot read {}, line {}: {}", file.short_name(), line + 1, error.message),
                None => format!("cannot read {}: {}", file.short_name(), error.message),
            });
            self.seen.insert(file.clone(), outcome);
        }
        self.seen[&file].clone().map(|()| file)
    }

    fn add(&mut self, id: &FileId, reached_through: Option<usize>) -> Result<(), LoadError> {
        if self.files.len() >= MAX_FILES {
            return Err(LoadError::new(id, format!("an ontology takes at most {MAX_FILES} files")));
        }
        let earlier = self.earlier.get(id).copied();
        while self.taken.contains(&self.next_number) {
            self.next_number += 1;
        }
        let number = earlier.map_or(self.next_number, |file| file.number);
        let buffer = self.buffers.get(id);
        let stamp = id.path().filter(|_| buffer.is_none()).and_then(Stamp::of);
        let mut guessed = None;
        let reading = match (buffer, earlier) {
            (Some(buffer), _) => Reading::of_buffer(id, number, buffer, earlier.map(|it| &it.source), self.names),
            (None, Some(file)) if stamp.is_some() && file.stamp == stamp => {
                guessed = file.guessed.clone();
                Reading::Finished(file.source.clone())
            }
            (None, _) => {
                let text = read_text(id, reached_through.is_some())?;
                let first = text.content.char_indices().take_while(|_| text.is_guessed).find(|(_, it)| !it.is_ascii());
                guessed = first.map(|(at, letter)| at..at + letter.len_utf8());
                self.read(id, number, text.content, reached_through.is_some())?
            }
        };
        let header = Arc::new(reading.header(number));
        for iri in &header.iris {
            self.by_iri.entry(bare(iri).into()).or_insert_with(|| id.clone());
        }
        self.taken.insert(number);
        self.seen.insert(id.clone(), Ok(()));
        self.files.push(Loaded {
            id: id.clone(),
            number,
            reading,
            header,
            stamp,
            guessed,
            imports: [].into(),
            reached_through,
        });
        Ok(())
    }

    fn read(&mut self, id: &FileId, number: u16, text: String, is_import: bool) -> Result<Reading, LoadError> {
        let path = id.path().unwrap_or(Path::new(""));
        // Almost any text has lines that read as `.dl`. Taking it for that would let a file show another's content.
        let is_named_dl = is_dl(path) && (!is_import || path.canonicalize().is_ok_and(|real| is_dl(&real)));
        let is_named_owl = has_owl_extension(path);
        if is_named_dl {
            return Ok(Reading::Finished(Source::Dl(Document::new(&text))));
        }
        let is_recognised = Format::detect(&text).is_some() || is_named_owl && is_blank(&text);
        if !is_import && !is_named_owl && !is_recognised {
            let document = Some(Document::new(&text)).filter(|document| passes_for_dl(path, document));
            return Ok(Reading::Finished(Source::Dl(document.ok_or_else(|| LoadError::new(id, UNRECOGNISED))?)));
        }
        let has_own_extension = super::extension(path).is_some_and(|it| !matches!(&*it, "owl" | "rdf" | "xml"));
        if !is_recognised && (is_import || !has_own_extension) {
            return Err(LoadError::new(id, UNRECOGNISED));
        }
        let reading = Reading::of_owl(id, number, text, None, self.names);
        match &reading {
            Reading::Unsettled { revision, .. }
                if let Some(error) = revision.is_foreign().then(|| revision.first_error()).flatten() =>
            {
                Err(LoadError { line: error.line.map(|line| line as usize), ..LoadError::new(id, error) })
            }
            _ => Ok(reading),
        }
    }

    fn finish(self, declarations: &mut Declarations) -> Vec<SourceFile> {
        let (readings, files): (Vec<_>, Vec<_>) = (self.files.into_iter())
            .map(|Loaded { id, number, reading, header, stamp, guessed, imports, reached_through }| {
                (reading, (id, number, header, stamp, guessed, imports, reached_through))
            })
            .unzip();
        let pending = readings.into_iter().zip(&files).map(|(reading, (id, _, header, ..))| Pending {
            reading,
            scope: &header.scope,
            earlier: self.earlier.get(id).copied(),
        });
        let is_gone = |file: &&SourceFile| !self.seen.get(&file.id).is_some_and(Result::is_ok);
        let gone: Vec<_> = self.earlier.values().copied().filter(is_gone).collect();
        let sources = declarations.settle(pending.collect(), &gone, None, self.names);
        let finish = |((id, number, header, stamp, guessed, imports, reached_through), source)| SourceFile {
            id,
            number,
            source,
            header,
            stamp,
            guessed,
            imports,
            reached_through,
        };
        files.into_iter().zip(sources).map(finish).collect()
    }
}

pub(crate) fn file_iri(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'<').add(b'>').add(b'?');
    let path = path.to_string_lossy().replace('\\', "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}

/// For a file whose name does not say `.dl`. A few lines of almost any text read as that.
fn passes_for_dl(path: &Path, document: &Document) -> bool {
    const OTHER_KINDS: [&str; 10] = ["json", "yaml", "yml", "toml", "csv", "tsv", "md", "html", "nq", "sparql"];
    let broken = document.broken().count();
    super::extension(path).is_none_or(|it| !OTHER_KINDS.contains(&&*it))
        && (broken == 0 || 2 * broken < document.statements().count())
}
