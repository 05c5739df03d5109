//! What the reader of each format is given, and what it fills in.
//!
//! A reader takes one *unit* at a time: an axiom, a frame, a stanza, a Turtle statement, a child of the root element.
//! What it makes of it may depend only on the [`Scope`] and on the text from the end of the unit before, as far as it
//! says that it has [looked](Reading::look). That is what lets an edit leave the other units alone.

use std::fmt::Display;
use std::sync::Arc;

use dlsp_reasoner::{Name, Names};

use crate::limits::{entity_budget, term_budget};
use crate::problem::{Fault, Severity};
use crate::rdf::Triples;
use crate::repeats::without_repeats;
use crate::scope::Scope;
use crate::span::Span;
use crate::term::Term;
use crate::term::raise::{Item, Raiser};
use crate::{Annotation, Content, Format, Statement, functional, manchester, obo, owl_xml, rdf, xml};

/// A reader may peek this many bytes past a token without saying so.
pub(crate) const GLANCE: usize = 12;

/// What a stretch of units holds. Spans count from the start of the stretch.
#[derive(Default)]
pub(crate) struct Parts {
    pub(crate) statements: Vec<Stated>,
    /// Axioms in which each construct has its object form, whatever its property is, and those that are
    /// [left](Run::leaves_terms) for now.
    pub(crate) untyped: Vec<(Term, Span)>,
    pub(crate) heading: Vec<(Heading, Span)>,
    pub(crate) mentions: Vec<(Name, Span)>,
    pub(crate) faults: Vec<Fault>,
    /// Whether the [survey](Format::survey) has to see it.
    pub(crate) is_surveyed: bool,
    /// Whether it has RDF that only an ontology would have.
    pub(crate) has_schema: bool,
}

pub(crate) struct Stated {
    pub(crate) statement: Statement,
    pub(crate) span: Span,
    /// Given once the kinds are settled.
    pub(crate) id: u32,
}

/// What is said about the ontology itself.
pub(crate) enum Heading {
    Iri(String),
    Version(String),
    Import(String),
    Annotation(Annotation),
}

impl Parts {
    /// Takes an axiom, an import or an annotation of the ontology, in which every constructor is typed.
    pub(crate) fn add(&mut self, term: Term, span: Span, names: Option<&Names>) {
        match Raiser(names).item(term) {
            Ok(Item::Statement(mut statement)) => {
                if let Content::Axiom(axiom) = &mut statement.content
                    && let Some(distinct) = without_repeats(axiom)
                {
                    *axiom = distinct.into();
                }
                self.statements.push(Stated { statement, span, id: 0 });
            }
            Ok(Item::Import(iri)) => self.heading.push((Heading::Import(iri), span)),
            Ok(Item::Annotation(annotation)) => self.heading.push((Heading::Annotation(annotation), span)),
            Err(reason) => self.faults.push(Fault::left_out(span, reason)),
        }
    }
}

/// How a text is read, whatever edits it goes through.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub(crate) format: Format,
    /// What relative IRIs are resolved against when the file names no base.
    pub(crate) base: String,
    pub(crate) anonymous_scope: String,
    /// Whether it will never be edited.
    pub(crate) is_final: bool,
    /// In bytes.
    pub(crate) block_size: usize,
}

/// What the stretches that are read in one go share.
pub(crate) struct Run<'a> {
    pub(crate) setup: &'a Setup,
    pub(crate) names: &'a mut Names,
    pub(crate) triples: Triples,
    /// Each item of a Manchester frame holds a copy of its subject, which may be a large expression.
    pub(crate) term_budget: usize,
    pub(crate) entity_budget: usize,
    pub(crate) unclosed: xml::Unclosed,
    /// Whether the making of statements is left to another thread.
    pub(crate) leaves_terms: bool,
    buffer: String,
}

impl<'a> Run<'a> {
    /// For a document of this size, whose blank nodes have had these labels.
    pub(crate) fn new(setup: &'a Setup, size: usize, labels: Names, names: &'a mut Names) -> Self {
        let (term_budget, entity_budget, triples) = (term_budget(size), entity_budget(size), Triples::new(labels));
        Self {
            setup,
            names,
            triples,
            term_budget,
            entity_budget,
            unclosed: Default::default(),
            leaves_terms: false,
            buffer: String::new(),
        }
    }

    pub(crate) fn joined(&mut self, namespace: &str, local: &str) -> Name {
        self.buffer.clear();
        self.buffer.extend([namespace, local]);
        self.names.intern(&self.buffer)
    }

    pub(crate) fn anonymous(&mut self, label: &str) -> Name {
        self.names.intern(&format!("_:{label}{}", self.setup.anonymous_scope))
    }
}

/// The reading of one stretch of units.
pub(crate) struct Reading<'r, 'a> {
    /// From the start of the stretch. It may go on past its end, and may stop short of the end of the file.
    pub(crate) text: &'r str,
    /// Where that text starts in the file.
    pub(crate) origin: usize,
    pub(crate) scope: Arc<Scope>,
    pub(crate) run: &'r mut Run<'a>,
    pub(crate) parts: Parts,
    /// Nothing from this offset on has had a bearing. The end of the text counts as a byte.
    pub(crate) reach: usize,
    pub(crate) sets_scope: bool,
}

impl<'r, 'a> Reading<'r, 'a> {
    pub(crate) fn new(text: &'r str, origin: usize, scope: Arc<Scope>, run: &'r mut Run<'a>) -> Self {
        Self { text, origin, scope, run, parts: Parts::default(), reach: 0, sets_scope: false }
    }

    /// Reads the unit that follows an offset. None if there is no more.
    pub(crate) fn unit(&mut self, at: usize) -> Option<Span> {
        let mark = self.run.triples.mark();
        let unit = match self.run.setup.format {
            Format::Functional => functional::read(self, at),
            Format::OwlXml => owl_xml::read(self, at),
            Format::RdfXml => rdf::read_xml(self, at),
            Format::Turtle | Format::NTriples => rdf::read_turtle(self, at),
            Format::JsonLd | Format::OboGraphs => rdf::read_json_ld(self, at),
            Format::TriG => rdf::read_trig(self, at),
            Format::Manchester => manchester::read(self, at),
            Format::Obo => obo::read(self, at),
        };
        self.look(unit.map_or(self.text.len(), Span::end));
        if let Some(unit) = unit {
            self.end_triples(mark, unit);
        }
        unit
    }

    /// Says that the text up to an offset has had a bearing.
    pub(crate) fn look(&mut self, offset: usize) {
        self.reach = self.reach.max(offset + GLANCE);
    }

    pub(crate) fn scope_mut(&mut self) -> &mut Scope {
        self.sets_scope = true;
        Arc::make_mut(&mut self.scope)
    }

    /// None if the prefix is not declared.
    pub(crate) fn prefixed(&mut self, prefix: &str, local: &str) -> Option<Name> {
        Some(self.run.joined(self.scope.namespace(prefix)?, local))
    }

    pub(crate) fn mention(&mut self, name: Name, span: Span) -> Name {
        self.parts.mentions.push((name, span));
        name
    }

    pub(crate) fn add(&mut self, term: Term, span: Span) {
        if self.run.leaves_terms {
            self.parts.untyped.push((term, span));
        } else {
            self.parts.add(term, span, Some(self.run.names));
        }
    }

    pub(crate) fn head(&mut self, heading: Heading, span: Span) {
        self.parts.heading.push((heading, span));
    }

    pub(crate) fn report(&mut self, fault: Fault) {
        self.parts.faults.push(fault);
    }

    pub(crate) fn broken(&mut self, span: Span, message: impl Into<String>) {
        self.report(Fault::new(Severity::Broken, span, message));
    }

    pub(crate) fn left_out(&mut self, span: Span, reason: impl Display) {
        self.report(Fault::left_out(span, reason));
    }
}

impl Format {
    /// The scope at the start of a text. In OBO it depends on units further on, which `texts` hold, in order.
    pub(crate) fn survey<'t>(self, base: &str, texts: impl Iterator<Item = &'t str>) -> Scope {
        let mut scope = Scope { base: base.to_owned(), ..Scope::default() };
        if self == Self::Obo {
            obo::survey(texts, &mut scope);
        }
        scope
    }

    pub(crate) fn is_rdf(self) -> bool {
        matches!(self, Self::RdfXml | Self::Turtle | Self::NTriples) || self.is_read_whole()
    }

    /// Whether a library reads it, with the whole text as one unit.
    pub(crate) fn is_read_whole(self) -> bool {
        matches!(self, Self::JsonLd | Self::TriG | Self::OboGraphs)
    }

    /// Whether it writes the kinds of properties alike, so that declarations have to tell.
    pub(crate) fn is_untyped(self) -> bool {
        self.is_rdf() || self == Self::Manchester
    }
}
