//! Reading a whole file in two steps, since what its names mean can depend on the files that it imports.

use dlsp_reasoner::{Entity, Names};
use rustc_hash::FxHashSet;

use crate::live::{Declared, Revision};
use crate::{Document, Error, Format, Header, Problem};

/// What the text of a file does not tell about it.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions<'a> {
    /// What relative IRIs are resolved against when the file names no base.
    pub base: Option<&'a str>,
    /// Put after the label of each anonymous individual, so that two files do not share one by accident.
    pub anonymous_scope: &'a str,
}

/// A parsed file whose names may still lack their kinds.
#[derive(Default)]
pub struct Draft {
    header: Header,
    /// Unset in an empty draft.
    revision: Option<Revision>,
}

impl Draft {
    /// Fails only if the structure of the file is broken or a limit is passed. Smaller faults become problems.
    pub fn parse(text: &str, format: Format, options: &ReadOptions, names: &mut Names) -> Result<Self, Error> {
        let revision = Revision::once(text.to_owned(), format, options, names);
        match revision.first_error() {
            Some(error) => Err(error),
            None => Ok(Self { header: revision.header_with_lines(), revision: Some(revision) }),
        }
    }

    /// It is complete already, so the imports can be followed before [`finish`](Self::finish).
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The entities whose kind this file settles, for [`Draft::finish`] on the files that import it.
    pub fn entities(&self) -> Vec<Entity> {
        let mut entities = Vec::new();
        self.revision.iter().for_each(|revision| revision.for_each_entity(&mut |entity| entities.push(entity)));
        entities.sort_unstable();
        entities.dedup();
        entities
    }

    /// Gives each construct the form that its properties call for. `imported` holds the entities of the rest of the
    /// import closure.
    pub fn finish(self, imported: &[Entity], names: &Names) -> (Document, Vec<Problem>) {
        let Some(revision) = self.revision else { return Default::default() };
        let mut declared = Declared::default();
        if revision.needs_declarations() {
            revision.declare(&mut declared);
            imported.iter().for_each(|&entity| declared.add(entity));
        }
        let file = revision.settle(&declared, names);
        let mut document = file.to_document();
        if file.format().is_rdf() {
            // A graph is a set of triples.
            let mut seen = FxHashSet::default();
            let is_first = document.statements.iter().map(|it| seen.insert((&it.content, &it.annotations)));
            let mut is_first = is_first.collect::<Vec<_>>().into_iter();
            document.statements.retain(|_| is_first.next() == Some(true));
        }
        (document, file.problems())
    }
}

impl std::fmt::Debug for Draft {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Draft").field("header", &self.header).finish_non_exhaustive()
    }
}
