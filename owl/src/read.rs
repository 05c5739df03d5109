//! Reading in two steps, since what a file's names mean can depend on the files that it imports.

use dlsp_reasoner::{Entity, Name, Names};

use crate::problem::Problems;
use crate::repeats::without_repeats;
use crate::term::Term;
use crate::term::kinds::Kinds;
use crate::term::raise::Raiser;
use crate::{Content, Document, Error, Format, Header, Problem, functional, manchester, obo, owl_xml, rdf};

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
    /// Recurses as deeply as the file nests, up to [`crate::MAX_NESTING`].
    pub fn parse(text: &str, format: Format, options: &ReadOptions, names: &mut Names) -> Result<Self, Error> {
        Reading::run(text, format, options, names, false)
    }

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

    /// `imported` holds the entities of the rest of the import closure.
    pub fn finish(mut self, imported: &[Entity], names: &Names) -> (Document, Vec<Problem>) {
        if !self.untyped.is_empty() {
            let mut kinds = Kinds::new(self.entities().into_iter().chain(imported.iter().copied()), names);
            kinds.infer(&self.untyped, &mut self.problems);
            for (mut axiom, line) in self.untyped {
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
        for statement in &mut self.document.statements {
            if let Content::Axiom(axiom) = &mut statement.content
                && let Some(distinct) = without_repeats(axiom)
            {
                *axiom = distinct.into();
            }
        }
        (self.document, self.problems.into_list())
    }
}

/// Reads a file by itself, whatever its format, without the declarations of its imports.
pub fn read(text: &str, options: &ReadOptions, names: &mut Names) -> Result<(Document, Vec<Problem>), Error> {
    let format = Format::detect(text).ok_or_else(|| Error::new("this is in none of the OWL formats"))?;
    Ok(Draft::parse(text, format, options, names)?.finish(&[], names))
}

/// Reads no further than the header.
pub fn header(text: &str, format: Format) -> Result<Header, Error> {
    Ok(Reading::run(text, format, &ReadOptions::default(), &mut Names::default(), true)?.document.header)
}

/// What the reader of each format fills in.
pub(crate) struct Reading<'a> {
    pub(crate) draft: Draft,
    pub(crate) names: &'a mut Names,
    pub(crate) options: ReadOptions<'a>,
    pub(crate) wants_header_only: bool,
}

impl<'a> Reading<'a> {
    fn run(
        text: &str,
        format: Format,
        options: &ReadOptions<'a>,
        names: &'a mut Names,
        wants_header_only: bool,
    ) -> Result<Draft, Error> {
        let mut reading = Self { draft: Draft::default(), names, options: *options, wants_header_only };
        match format {
            Format::Functional => functional::read(text, &mut reading)?,
            Format::OwlXml => owl_xml::read(text, &mut reading)?,
            Format::RdfXml | Format::Turtle | Format::NTriples => rdf::read(text, format, &mut reading)?,
            Format::Manchester => manchester::read(text, &mut reading)?,
            Format::Obo => obo::read(text, &mut reading)?,
        }
        Ok(reading.draft)
    }

    /// For a document within this one.
    pub(crate) fn nested(&mut self) -> Reading<'_> {
        Reading { draft: Draft::default(), names: self.names, options: self.options, wants_header_only: false }
    }

    pub(crate) fn header(&mut self) -> &mut Header {
        &mut self.draft.document.header
    }

    pub(crate) fn base(&self) -> &'a str {
        self.options.base.unwrap_or("file:///")
    }

    pub(crate) fn anonymous(&mut self, label: &str) -> Name {
        self.names.intern(&format!("_:{label}{}", self.options.anonymous_scope))
    }

    /// Takes an axiom, or an annotation of the ontology, in which every constructor is typed.
    pub(crate) fn add(&mut self, term: Term, line: u32) {
        if let Err(reason) = Raiser(self.names).add_to(&mut self.draft.document, term, line) {
            self.draft.problems.left_out(line, reason);
        }
    }
}
