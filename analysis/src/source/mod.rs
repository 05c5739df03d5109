//! A text in any format as a [`Source`], and the files of an import closure: reading them, and following their imports.
//! Never the network.

mod amend;
mod buffer;
mod catalog;
mod conventions;
mod cursor;
mod flaws;
pub(crate) mod folder;
mod graph;
mod homes;
mod layout;
mod loader;
mod notes;
pub(crate) mod resolve;
mod revise;
mod said;
pub(crate) mod saving;
mod search;
pub(crate) mod settings;
mod text;
mod written;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use dlsp_syntax::{Document, StatementKind, ast};
use ropey::Rope;

pub(crate) use amend::{Change, Place, Writer, may_hold_comment};
pub(crate) use buffer::{Buffer, Buffers};
pub(crate) use conventions::Conventions;
pub(crate) use cursor::Prompt;
pub(crate) use graph::ImportGraph;
pub(crate) use homes::Homes;
pub use layout::FoldKind;
pub(crate) use loader::{file_iri, load};
pub(crate) use notes::Note;
pub(crate) use revise::{Declarations, Pending, Reading};
pub(crate) use said::Mentions;
pub(crate) use search::Search;
pub(crate) use text::{Placed, Source};
pub(crate) use written::{Key, Written};

use crate::output::FileId;
use crate::source::resolve::Scope;

/// One file of a closure.
#[derive(Clone)]
pub(crate) struct SourceFile {
    pub(crate) id: FileId,
    /// Its number in the closure, which it keeps while it stays there. The root has zero.
    pub(crate) number: u16,
    pub(crate) source: Source,
    pub(crate) header: Arc<Header>,
    /// Unset for a buffer.
    pub(crate) stamp: Option<Stamp>,
    /// The first character that rests on a guess at the file's encoding.
    pub(crate) guessed: Option<Range<usize>>,
    /// For each of the header's imports, its file or why there is none.
    pub(crate) imports: Arc<[Result<FileId, String>]>,
    /// Which of the root's imports first leads here.
    pub(crate) reached_through: Option<usize>,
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
        Self::of_owl_text(text)
    }

    fn of_owl_text(text: &str) -> Option<Self> {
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
        let (id, source) = (id.clone(), Source::Dl(document));
        Self { id, number: 0, source, header, stamp: None, guessed: None, imports: [].into(), reached_through: None }
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        (&self.imports, self.reached_through) == (&other.imports, other.reached_through)
            && self.source.is_same_as(&other.source)
    }

    /// See [`Source::document`].
    pub(crate) fn document(&self) -> Option<&Document> {
        self.source.document()
    }

    pub(crate) fn conventions(&self) -> Conventions {
        self.source.conventions()
    }

    pub(crate) fn rope(&self) -> &Rope {
        self.source.rope()
    }

    /// An editor cannot apply edits to a compressed file.
    pub(crate) fn is_compressed(&self) -> bool {
        self.id.path().and_then(Path::extension).is_some_and(|it| it.eq_ignore_ascii_case("gz"))
    }

    /// The IRI of its ontology.
    pub(crate) fn iri(&self) -> Option<&str> {
        self.header.iris.first().map(String::as_str)
    }

    /// Without the white space around it.
    pub(crate) fn first_line(&self) -> Range<usize> {
        let line = self.rope().line(0);
        let indent = line.bytes().take_while(u8::is_ascii_whitespace).count();
        let trailing = line.bytes_at(line.len_bytes()).reversed().take_while(u8::is_ascii_whitespace).count();
        let end = line.len_bytes() - trailing;
        indent.min(end)..end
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
        self.source.import_ranges()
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

pub(crate) fn has_owl_extension(path: &Path) -> bool {
    const EXTENSIONS: [&str; 12] =
        ["owl", "rdf", "xml", "owx", "ofn", "omn", "obo", "ttl", "nt", "n3", "trig", "jsonld"];
    extension(path).is_some_and(|extension| EXTENSIONS.contains(&&*extension))
}
