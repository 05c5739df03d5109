//! Reads a file and, breadth first, all that it imports.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use dlsp_owl::{Draft, Format, ReadOptions};
use dlsp_reasoner::{Entity, Names};
use dlsp_syntax::Document;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::bare;
use super::{Body, Buffers, Header, OwlFile, Search, SourceFile, Stamp, Target};
use super::{anonymous_suffix, has_owl_extension, is_dl};
use crate::limits::MAX_FILES;
use crate::{FileId, LoadError};

/// The closure of `root`, which comes first. Those of the `earlier` files that have not changed are not read again.
pub(crate) fn load(
    root: &FileId,
    buffers: &Buffers,
    search: &mut Search,
    earlier: &[SourceFile],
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
    Ok(loader.finish())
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
    content: Content,
    header: Arc<Header>,
    stamp: Option<Stamp>,
    imports: Arc<[Result<FileId, String>]>,
    reached_through: Option<usize>,
}

enum Content {
    Finished(Body),
    /// An OWL file may need the declarations of the others.
    Draft(Box<Draft>, String),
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
        let content = match (buffer, earlier) {
            (Some(document), _) if id.path().is_some_and(has_owl_extension) && reached_through.is_some() => {
                self.parse(id, document.text(), number)?
            }
            (Some(document), _) => Content::Finished(Body::Dl(document.clone())),
            (None, Some(file)) if stamp.is_some() && file.stamp == stamp => Content::Finished(file.body.clone()),
            (None, _) => self.read(id, number, reached_through.is_some())?,
        };
        let header = Arc::new(match &content {
            Content::Finished(Body::Dl(document)) => Header::of_document(document, number),
            Content::Finished(Body::Owl(owl)) => Header::of_owl(&owl.document.header, number),
            Content::Draft(draft, _) => Header::of_owl(draft.header(), number),
        });
        for iri in &header.iris {
            self.by_iri.entry(bare(iri).into()).or_insert_with(|| id.clone());
        }
        self.taken.insert(number);
        self.seen.insert(id.clone(), Ok(()));
        self.files.push(Loaded { id: id.clone(), number, content, header, stamp, imports: [].into(), reached_through });
        Ok(())
    }

    fn read(&mut self, id: &FileId, number: u16, is_import: bool) -> Result<Content, LoadError> {
        let path = id.path().ok_or_else(|| LoadError::new(id, "it is no longer open"))?;
        // A pipe or a device might never end. The user can name one on the command line, but a file cannot.
        if path.is_dir() || is_import && path.exists() && !path.is_file() {
            return Err(LoadError::new(id, "it is not a regular file"));
        }
        let text = dlsp_owl::Text::load(path).map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => LoadError::new(id, "there is no such file"),
            _ => LoadError::new(id, error),
        })?;
        // Almost any text has lines that read as `.dl`. Taking it for that would let a file show another's content.
        let is_named_dl = is_dl(path) && (!is_import || path.canonicalize().is_ok_and(|real| is_dl(&real)));
        if is_named_dl || !is_import && !has_owl_extension(path) && Format::detect(&text.content).is_none() {
            return Ok(Content::Finished(Body::Dl(Document::new(&text.content))));
        }
        self.parse(id, text.content, number)
    }

    fn parse(&mut self, id: &FileId, text: String, number: u16) -> Result<Content, LoadError> {
        let format = Format::detect(&text);
        let format = format.ok_or_else(|| LoadError::new(id, "it is neither a .dl file nor in an OWL format"))?;
        let base = id.path().map(file_iri);
        let options = ReadOptions { base: base.as_deref(), anonymous_scope: &anonymous_suffix(number) };
        match Draft::parse(&text, format, &options, self.names) {
            Ok(draft) => Ok(Content::Draft(draft.into(), text)),
            Err(error) => Err(LoadError { line: error.line.map(|line| line as usize), ..LoadError::new(id, error) }),
        }
    }

    fn finish(self) -> Vec<SourceFile> {
        let needs_entities =
            self.files.len() > 1 && self.files.iter().any(|it| matches!(it.content, Content::Draft(..)));
        let entities = if needs_entities { self.owl_entities() } else { Vec::new() };
        let finish = |Loaded { id, number, content, header, stamp, imports, reached_through }| {
            let body = match content {
                Content::Finished(body) => body,
                Content::Draft(draft, text) => {
                    let (document, problems) = draft.finish(&entities, self.names);
                    Body::Owl(Arc::new(OwlFile { document, problems, text, rope: OnceLock::new() }))
                }
            };
            SourceFile { id, number, body, header, stamp, imports, reached_through }
        };
        self.files.into_iter().map(finish).collect()
    }

    fn owl_entities(&self) -> Vec<Entity> {
        let mut entities = Vec::new();
        for file in &self.files {
            match &file.content {
                Content::Draft(draft, _) => entities.extend(draft.entities()),
                Content::Finished(Body::Owl(owl)) => owl.document.for_each_entity(&mut |entity| entities.push(entity)),
                Content::Finished(Body::Dl(_)) => {}
            }
        }
        entities.sort_unstable();
        entities.dedup();
        entities
    }
}

pub(crate) fn file_iri(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'<').add(b'>').add(b'?');
    let path = path.to_string_lossy().replace('\\', "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}
