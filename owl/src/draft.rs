//! Reading in two steps, since what a file's names mean can depend on the files that it imports.

use std::fmt::Display;

use dlsp_reasoner::{Entity, Name, Names};

use crate::prefixes::DEFAULT_BASE;
use crate::problem::Problems;
use crate::repeats::without_repeats;
use crate::term::Term;
use crate::term::kinds::Kinds;
use crate::term::raise::Raiser;
use crate::{Content, Document, Header, Problem};

/// What the text of a file does not tell about it.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions<'a> {
    /// What relative IRIs are resolved against when the file names no base.
    pub base: Option<&'a str>,
    /// Put after the label of each anonymous individual, so that two files do not share one by accident.
    pub anonymous_scope: &'a str,
}

/// A parsed file whose names may still lack their kinds.
#[derive(Debug, Default)]
pub struct Draft {
    pub(crate) document: Document,
    pub(crate) problems: Problems,
    /// Axioms with their lines, in which each construct has its object form whatever its property is.
    pub(crate) untyped: Vec<(Term, u32)>,
}

impl Draft {
    /// It is complete already, so the imports can be followed before [`finish`](Self::finish).
    pub fn header(&self) -> &Header {
        &self.document.header
    }

    /// The entities whose kind this file settles, for [`Draft::finish`] on the files that import it.
    pub fn entities(&self) -> Vec<Entity> {
        let mut entities = Vec::new();
        self.document.for_each_entity(&mut |entity| entities.push(entity));
        self.untyped.iter().for_each(|(axiom, _)| axiom.for_each_entity(&mut |entity| entities.push(entity)));
        entities.sort_unstable();
        entities.dedup();
        entities
    }

    /// Gives each construct the form that its properties call for. `imported` holds the entities of the rest of the
    /// import closure.
    pub fn finish(mut self, imported: &[Entity], names: &Names) -> (Document, Vec<Problem>) {
        if !self.untyped.is_empty() {
            self.settle_untyped(imported, names);
        }
        for statement in &mut self.document.statements {
            if let Content::Axiom(axiom) = &mut statement.content
                && let Some(distinct) = without_repeats(axiom)
            {
                *axiom = distinct.into();
            }
        }
        (self.document, self.problems.into_list())
    }

    fn settle_untyped(&mut self, imported: &[Entity], names: &Names) {
        let mut kinds = Kinds::new(self.entities().into_iter().chain(imported.iter().copied()), names);
        kinds.infer(&self.untyped, &mut self.problems);
        for (mut axiom, line) in std::mem::take(&mut self.untyped) {
            let settled = kinds.settle(&mut axiom);
            if let Some(property) = kinds.misfit(&axiom) {
                let topic = "read as an annotation, since the value does not suit the property";
                self.problems.assumed(line, topic, format_args!("<{}>", names.iri(property)));
            }
            if let Err(reason) = settled.and_then(|()| Raiser(names).add_to(&mut self.document, axiom, line)) {
                self.problems.left_out(line, reason);
            }
        }
    }
}

/// What the reader of each format fills in.
pub(crate) struct Reading<'a> {
    pub(crate) draft: Draft,
    pub(crate) names: &'a mut Names,
    options: ReadOptions<'a>,
    pub(crate) wants_header_only: bool,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(options: &ReadOptions<'a>, names: &'a mut Names) -> Self {
        Self { draft: Draft::default(), names, options: *options, wants_header_only: false }
    }

    /// For a document within this one.
    pub(crate) fn nested(&mut self) -> Reading<'_> {
        Reading::new(&self.options, self.names)
    }

    pub(crate) fn header(&mut self) -> &mut Header {
        &mut self.draft.document.header
    }

    pub(crate) fn base(&self) -> &'a str {
        self.options.base.unwrap_or(DEFAULT_BASE)
    }

    pub(crate) fn anonymous(&mut self, label: &str) -> Name {
        self.names.intern(&format!("_:{label}{}", self.options.anonymous_scope))
    }

    pub(crate) fn left_out(&mut self, line: u32, reason: impl Display) {
        self.draft.problems.left_out(line, reason);
    }

    /// Takes an axiom, or an annotation of the ontology, in which every constructor is typed.
    pub(crate) fn add(&mut self, term: Term, line: u32) {
        if let Err(reason) = Raiser(self.names).add_to(&mut self.draft.document, term, line) {
            self.left_out(line, reason);
        }
    }
}
