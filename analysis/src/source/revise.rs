//! New versions of the texts of a closure. RDF and the Manchester syntax write the kinds of properties alike, so such a
//! text is first read, and then settled against the declarations of all the files.

use std::sync::{Arc, OnceLock};

use dlsp_owl::live::{Declared, Revision};
use dlsp_owl::{Format, ReadOptions};
use dlsp_reasoner::{Entity, Names};
use dlsp_syntax::StatementKind;
use ropey::Rope;

use super::buffer::{self, Buffer};
use super::resolve::{Scope, kind_of};
use super::text::Owl;
use super::{Header, Source, SourceFile, anonymous_suffix, extension, file_iri};
use crate::output::FileId;

/// A text that has been read, and may still have to be settled.
pub(crate) enum Reading {
    Finished(Source),
    Unsettled { revision: Box<Revision>, rope: OnceLock<Rope>, lineage: Option<Arc<()>>, is_recognised: bool },
}

/// The format that a text shows, or else the one that its file's name suggests, and whether it is the first.
pub(super) fn format_of(id: &FileId, text: &str) -> (Format, bool) {
    let by_name = || match id.path().and_then(extension).as_deref() {
        Some("jsonld") => Format::JsonLd,
        Some("trig") => Format::TriG,
        Some("n3") => Format::Turtle,
        extension => extension.and_then(Format::for_extension).unwrap_or(Format::RdfXml),
    };
    match Format::detect(text) {
        // Its first graph may come late.
        Some(Format::Turtle | Format::NTriples) if by_name() == Format::TriG => (Format::TriG, true),
        detected => detected.map_or_else(|| (by_name(), false), |format| (format, true)),
    }
}

/// Such a file is an empty ontology, as it is in Turtle.
pub(super) fn is_blank(text: &str) -> bool {
    text.lines().map(str::trim_start).all(|line| line.is_empty() || line.starts_with('#'))
}

impl Reading {
    /// Of a text in an OWL format. `rope` holds it too if it is a buffer's, and so may be edited.
    pub(super) fn of_owl(id: &FileId, number: u16, text: String, rope: Option<&Rope>, names: &mut Names) -> Self {
        let (format, is_recognised) =
            if rope.is_none() && is_blank(&text) { (Format::Turtle, true) } else { format_of(id, &text) };
        let base = id.path().map(file_iri);
        let options = ReadOptions { base: base.as_deref(), anonymous_scope: &anonymous_suffix(number) };
        let read = if rope.is_some() { Revision::new } else { Revision::once };
        let (revision, lineage) = (read(text, format, &options, names).into(), rope.map(|_| Arc::default()));
        Self::Unsettled { revision, rope: rope.cloned().map_or_else(OnceLock::new, Into::into), lineage, is_recognised }
    }

    /// Of an OWL buffer, only what differs from the `earlier` text is read.
    pub(crate) fn of_buffer(
        id: &FileId,
        number: u16,
        buffer: &Buffer,
        earlier: Option<&Source>,
        names: &mut Names,
    ) -> Self {
        let rope = match buffer {
            Buffer::Dl(document) => return Self::Finished(Source::Dl(document.clone())),
            Buffer::Owl(rope, _) => rope,
        };
        if let Some(earlier @ Source::Owl(owl @ Owl { lineage: Some(_), .. })) = earlier {
            let Some((range, text)) = buffer::difference(earlier.rope(), rope) else {
                return Self::Finished(earlier.clone());
            };
            let (format, is_recognised) = match range.start < buffer::HEAD {
                true => format_of(id, &buffer::head(rope)),
                false => (owl.live.format(), owl.is_recognised),
            };
            if format == owl.live.format() {
                let revision = owl.live.edited(range, &text, names).into();
                return Self::Unsettled {
                    revision,
                    rope: rope.clone().into(),
                    lineage: owl.lineage.clone(),
                    is_recognised,
                };
            }
        }
        Self::of_owl(id, number, rope.into(), Some(rope), names)
    }

    pub(crate) fn header(&self, number: u16) -> Header {
        match self {
            Self::Finished(Source::Dl(document)) => Header::of_document(document, number),
            Self::Finished(Source::Owl(owl)) => Header::of_owl(owl.live.header(), number),
            Self::Unsettled { revision, .. } => Header::of_owl(revision.header(), number),
        }
    }

    fn needs_declarations(&self) -> bool {
        match self {
            Self::Finished(source) => source.live().is_some_and(|live| live.needs_declarations()),
            Self::Unsettled { revision, .. } => revision.needs_declarations(),
        }
    }
}

/// One file of the next version of a closure.
pub(crate) struct Pending<'a> {
    pub(crate) reading: Reading,
    pub(crate) scope: &'a Scope,
    pub(crate) earlier: Option<&'a SourceFile>,
}

/// What the files of a closure declare. It is kept only while one of them needs it.
#[derive(Clone, Default)]
pub(crate) struct Declarations(Option<Declared>);

impl Declarations {
    /// Takes in all files of a closure, and those that have left it, and gives the text of each. Some that have not
    /// changed may now mean something else. `edited` is a `.dl` text as it was before its last edit.
    pub(crate) fn settle(
        &mut self,
        files: Vec<Pending<'_>>,
        gone: &[&SourceFile],
        edited: Option<&Source>,
        names: &mut Names,
    ) -> Vec<Source> {
        let (counted, is_needed) = (self.0.take(), files.iter().any(|file| file.reading.needs_declarations()));
        let (is_first, mut declared) = (counted.is_none(), counted.filter(|_| is_needed).unwrap_or_default());
        if is_needed {
            for file in gone.iter().filter(|_| !is_first) {
                visit(&file.source, &file.header.scope, names, |entity| declared.remove(entity));
            }
            for file in &files {
                file.count(file.earlier.filter(|_| !is_first), edited, &mut declared, names);
            }
        }
        let settled = files.into_iter().map(|file| match file.reading {
            Reading::Finished(Source::Owl(owl)) => Source::Owl(Owl { live: owl.live.settled(&declared, names), ..owl }),
            Reading::Finished(source) => source,
            Reading::Unsettled { revision, rope, lineage, is_recognised } => {
                Source::Owl(Owl { live: revision.settle(&declared, names), rope: rope.into(), lineage, is_recognised })
            }
        });
        let sources = settled.collect();
        self.0 = is_needed.then_some(declared);
        sources
    }
}

impl<'a> Pending<'a> {
    pub(crate) fn unchanged(file: &'a SourceFile) -> Self {
        Self { reading: Reading::Finished(file.source.clone()), scope: &file.header.scope, earlier: Some(file) }
    }

    /// Brings a table that counts its `earlier` version to count this one.
    fn count(&self, earlier: Option<&SourceFile>, edited: Option<&Source>, declared: &mut Declared, names: &mut Names) {
        let comparable = earlier.filter(|it| it.header.scope == *self.scope).map(|it| &it.source);
        match (&self.reading, comparable) {
            (Reading::Finished(now), Some(then)) if now.is_same_as(then) => return,
            (Reading::Finished(Source::Dl(now)), Some(old @ Source::Dl(then)))
                if edited.is_some_and(|it| it.is_same_as(old)) =>
            {
                let changes = now.changes_since(then);
                visit_dl(changes.added.into_iter(), self.scope, names, |entity| declared.add(entity));
                return visit_dl(changes.removed.into_iter(), self.scope, names, |entity| declared.remove(entity));
            }
            (Reading::Finished(now), _) => visit(now, self.scope, names, |entity| declared.add(entity)),
            (Reading::Unsettled { revision, .. }, _) if earlier.is_some() && revision.is_edit() => {
                return revision.declare(declared);
            }
            (Reading::Unsettled { revision, .. }, _) => revision.for_each_entity(&mut |entity| declared.add(entity)),
        }
        earlier.into_iter().for_each(|it| visit(&it.source, &it.header.scope, names, |entity| declared.remove(entity)));
    }
}

/// Visits the entities whose kind a text settles.
fn visit(source: &Source, scope: &Scope, names: &mut Names, mut visit: impl FnMut(Entity)) {
    match source {
        Source::Dl(document) => visit_dl(document.statements(), scope, names, visit),
        Source::Owl(owl) => owl.live.for_each_entity(&mut visit),
    }
}

/// Only declarations count, since what the other statements tell can depend on the files that are being settled.
fn visit_dl<'a>(
    statements: impl Iterator<Item = dlsp_syntax::Statement<'a>>,
    scope: &Scope,
    names: &mut Names,
    mut visit: impl FnMut(Entity),
) {
    let mut buffer = String::new();
    for statement in statements {
        let StatementKind::Declaration { kind, names: declared, .. } = statement.kind() else { continue };
        for form in declared.map(|name| name.form()) {
            if let Some(iri) = scope.expand(&form, &mut buffer) {
                visit(Entity { kind: kind_of(kind), name: names.intern(iri) });
            }
        }
    }
}
