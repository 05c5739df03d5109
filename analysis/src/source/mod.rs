//! The files of an import closure: reading them, and following their imports. Never the network.

pub(crate) mod baseline;
mod catalog;
pub(crate) mod folder;
mod graph;
mod loader;
pub(crate) mod resolve;
pub(crate) mod saving;
mod search;
pub(crate) mod settings;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use dlsp_syntax::{Document, StatementKind, ast};
use ropey::Rope;

pub(crate) use graph::ImportGraph;
pub(crate) use loader::{file_iri, load};
pub(crate) use search::Search;

use crate::FileId;
use crate::source::resolve::Scope;

/// The texts open in the editor. They win over the disk.
pub(crate) type Buffers = BTreeMap<FileId, Document>;

/// One file of a closure.
#[derive(Clone)]
pub(crate) struct SourceFile {
    pub(crate) id: FileId,
    /// Its number in the closure, which it keeps while it stays there. The root has zero.
    pub(crate) number: u16,
    pub(crate) body: Body,
    pub(crate) header: Arc<Header>,
    /// Unset for a buffer.
    pub(crate) stamp: Option<Stamp>,
    /// For each of the header's imports, its file or why there is none.
    pub(crate) imports: Arc<[Result<FileId, String>]>,
    /// Which of the root's imports first leads here.
    pub(crate) reached_through: Option<usize>,
}

#[derive(Clone)]
pub(crate) enum Body {
    Dl(Document),
    Owl(Arc<OwlFile>),
}

pub(crate) struct OwlFile {
    pub(crate) document: dlsp_owl::Document,
    pub(crate) problems: Vec<dlsp_owl::Problem>,
    text: String,
    rope: OnceLock<Rope>,
}

/// What a file says about its names and imports.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Header {
    /// The ontology's IRI and that of its version.
    iris: Vec<String>,
    pub(crate) scope: Scope,
    imports: Vec<Target>,
}

/// What an import names.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Target {
    Path(String),
    Iri(String),
}

/// Tells whether a file on disk has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
}

impl Body {
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Dl(own), Self::Dl(other)) => own.is_same_version(other),
            (Self::Owl(own), Self::Owl(other)) => Arc::ptr_eq(own, other),
            _ => false,
        }
    }
}

impl Stamp {
    /// None for anything but a regular file.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
        Some(Self { modified: metadata.modified().ok(), length: metadata.len() })
    }
}

impl Header {
    pub(crate) fn ontology_iri(&self) -> Option<&str> {
        self.iris.first().map(|iri| catalog::bare(iri))
    }

    pub(crate) fn of_document(document: &Document, number: u16) -> Self {
        let (mut iris, mut imports) = (Vec::new(), Vec::new());
        for statement in document.headers() {
            match statement.kind() {
                StatementKind::Ontology { iri, version } => {
                    iris.extend([iri, version].into_iter().flatten().map(Into::into))
                }
                StatementKind::Import(ast::Import::Path(path), _) => imports.push(Target::Path(path.into())),
                StatementKind::Import(ast::Import::Iri(iri), _) => imports.push(Target::Iri(iri.into())),
                _ => {}
            }
        }
        Self { iris, scope: Scope::of_document(document, &anonymous_suffix(number)), imports }
    }

    /// Of a file as the root of its ontology. None if it is in no known format.
    fn of_text(path: &Path, text: &str) -> Option<Self> {
        if is_dl(path) {
            return Some(Self::of_document(&Document::new(text), 0));
        }
        Some(Self::of_owl(&dlsp_owl::header(text, dlsp_owl::Format::detect(text)?).ok()?, 0))
    }

    fn of_owl(header: &dlsp_owl::Header, number: u16) -> Self {
        Self {
            iris: header.iri.iter().chain(&header.version).cloned().collect(),
            scope: Scope::of_header(header, &anonymous_suffix(number)),
            imports: header.imports.iter().map(|import| Target::Iri(import.iri.clone())).collect(),
        }
    }
}

fn anonymous_suffix(number: u16) -> String {
    if number == 0 { String::new() } else { format!("-of-import-{number}") }
}

impl SourceFile {
    pub(crate) fn blank(id: &FileId) -> Self {
        let document = Document::default();
        let header = Header::of_document(&document, 0).into();
        let (id, body) = (id.clone(), Body::Dl(document));
        Self { id, number: 0, body, header, stamp: None, imports: [].into(), reached_through: None }
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        (&self.imports, self.reached_through) == (&other.imports, other.reached_through)
            && self.body.is_same_as(&other.body)
    }

    pub(crate) fn document(&self) -> Option<&Document> {
        if let Body::Dl(document) = &self.body { Some(document) } else { None }
    }

    pub(crate) fn rope(&self) -> &Rope {
        match &self.body {
            Body::Dl(document) => document.rope(),
            Body::Owl(owl) => owl.rope.get_or_init(|| Rope::from_str(&owl.text)),
        }
    }

    /// The bytes of a line without the white space around it; of the first line when none is known.
    pub(crate) fn line(&self, line: Option<u32>) -> Range<usize> {
        let rope = self.rope();
        let number = (line.unwrap_or(0) as usize).min(rope.len_lines() - 1);
        let (start, line) = (rope.line_to_byte(number), rope.line(number));
        let indent = line.bytes().take_while(u8::is_ascii_whitespace).count();
        let trailing = line.bytes_at(line.len_bytes()).reversed().take_while(u8::is_ascii_whitespace).count();
        let end = start + line.len_bytes() - trailing;
        (start + indent).min(end)..end
    }

    /// What one of its imports names, the same wherever the project lies.
    pub(crate) fn import_key(&self, at: usize) -> String {
        match &self.header.imports[at] {
            Target::Iri(iri) => format!("<{}>", catalog::bare(iri)),
            Target::Path(path) => format!("{}: {path}", self.id.short_name()),
        }
    }

    /// Where each of its imports is written.
    pub(crate) fn import_ranges(&self) -> Vec<Range<usize>> {
        match &self.body {
            Body::Dl(document) => (document.headers())
                .filter_map(|statement| match statement.kind() {
                    StatementKind::Import(_, span) => Some(statement.locate(span)),
                    _ => None,
                })
                .collect(),
            Body::Owl(owl) => owl.document.header.imports.iter().map(|import| self.line(import.line)).collect(),
        }
    }
}

/// The extension that tells the format, so that of `a.owl.gz` is `owl`.
fn extension(path: &Path) -> Option<String> {
    let last = path.extension()?.to_str()?.to_ascii_lowercase();
    if last == "gz" { extension(Path::new(path.file_stem()?)) } else { Some(last) }
}

pub(crate) fn is_dl(path: &Path) -> bool {
    extension(path).is_some_and(|extension| extension == "dl")
}

fn has_owl_extension(path: &Path) -> bool {
    const EXTENSIONS: [&str; 10] = ["owl", "rdf", "xml", "owx", "ofn", "omn", "obo", "ttl", "nt", "n3"];
    extension(path).is_some_and(|extension| EXTENSIONS.contains(&&*extension))
}
