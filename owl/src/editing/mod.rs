//! What each format knows about editing its text: the [`Editor`], and what the editors of all formats share.
//!
//! An editor only proposes. What it proposes to add or remove is [tried](crate::live::Change) before it is offered, so
//! it may go by the look of the tokens, and need not parse.

mod brackets;
mod site;
mod writing;

use std::ops::Range;

use dlsp_reasoner::Kind;

pub(crate) use brackets::{Bracket, brackets, split, typed_name};
pub(crate) use site::Site;
pub(crate) use writing::Writing;

use crate::prefixes::{self, Prefixes};
use crate::span::Span;
use crate::{Format, Statement, functional, manchester, obo, owl_xml, rdf};

/// Bytes of a text, and what replaces them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// Edits that go together. Their spans count from the start of a [`Site`].
pub(crate) type Proposal = Vec<(Span, String)>;

/// Operands of which one can be taken out.
pub(crate) struct Group {
    /// The whole expression, if the last operand that is left has to take its place.
    pub(crate) whole: Option<Span>,
    pub(crate) members: Vec<Span>,
}

/// A way to write a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The shortest that the format has.
    Name,
    /// In angle brackets.
    Iri,
    /// An IRI in XML, which may be relative.
    Reference,
    /// The value of `rdf:ID`.
    Fragment,
    /// The name of an element or attribute, or an abbreviated IRI of OWL/XML.
    Qualified,
}

/// What is being typed at a place, and what can stand there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cursor {
    /// It ends at the cursor. It starts with `'` if a label is asked for.
    pub typed: Range<usize>,
    pub replaced: Range<usize>,
    /// The likeliest first.
    pub kinds: &'static [Kind],
    pub form: Form,
    pub keywords: Vec<String>,
    /// What goes between a concept and its label, where the format has such a comment after it.
    pub comment_mark: Option<&'static str>,
}

pub(crate) const ANY: &[Kind] =
    &[Kind::Concept, Kind::Role, Kind::Attribute, Kind::Individual, Kind::AnnotationProperty, Kind::Datatype];
pub(crate) const PROPERTIES: &[Kind] = &[Kind::Role, Kind::Attribute, Kind::AnnotationProperty];

pub(crate) fn only(kind: Kind) -> &'static [Kind] {
    ANY.iter().position(|&own| own == kind).map_or(&[], |at| &ANY[at..=at])
}

/// Spans and offsets count from the start of the site, whose unit holds the statement or precedes the cursor.
pub(crate) trait Editor: Sync {
    /// Ways to take a statement out of a unit that says more.
    fn cuts(&self, _: &Site, _statement: Span) -> Vec<Proposal> {
        Vec::new()
    }

    /// The lists of operands in a statement.
    fn groups(&self, site: &Site, statement: Span) -> Vec<Group>;

    /// Turns an equivalence into the inclusion of its first operand in its second.
    fn as_inclusion(&self, site: &Site, statement: Span) -> Option<Proposal>;

    /// Turns an equivalence into the inclusion of its second operand in its first, where a word can say that.
    fn as_reverse_inclusion(&self, _: &Site, _statement: Span) -> Option<Proposal> {
        None
    }

    fn has_comment(&self, site: &Site, statement: Span) -> bool;

    /// Adds a statement to a unit that is about its subject.
    fn clause(&self, _: &Site, _: &Statement, _: &Writing) -> Option<Proposal> {
        None
    }

    /// A statement as units of its own, to follow that of the site. Each starts with a line end.
    fn unit(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<String>;

    /// Whether a file has its declarations together, apart from the axioms.
    fn lists_declarations(&self) -> bool {
        false
    }

    /// Whether the last unit of a file closes it.
    fn has_closing(&self) -> bool {
        false
    }

    fn cursor(&self, site: &Site, offset: usize) -> Option<Cursor>;

    /// That in which a mention is written.
    fn form(&self, site: &Site, mention: Span) -> Form {
        if mention.of(&site.text).starts_with('<') { Form::Iri } else { Form::Name }
    }

    fn spell(&self, site: &Site, iri: &str, form: Form) -> Option<String> {
        let mut text = String::new();
        match form {
            Form::Iri => prefixes::write_full(iri, &mut text),
            _ => Prefixes::of_file(&site.scope.prefixes).write(iri, &mut text),
        }
        Some(text)
    }

    /// The error says why the IRI cannot be written there.
    fn respell(&self, site: &Site, mention: Span, iri: &str) -> Result<Proposal, String> {
        let text = self.spell(site, iri, self.form(site, mention));
        Ok(vec![(mention, text.ok_or_else(|| format!("<{iri}> cannot be written"))?)])
    }

    /// The IRI for a name that is given without angle brackets, in place of one whose IRI is `old`.
    fn expand(&self, site: &Site, typed: &str, old: &str) -> Option<String> {
        let declared = |prefix| site.scope.namespace(prefix).or(site.scope.xml.namespaces.get(prefix).map(|it| &**it));
        match typed.split_once(':') {
            Some((prefix, local)) if let Some(namespace) = declared(prefix) => Some([namespace, local].concat()),
            Some((scheme, rest)) => (rest.starts_with("//") || scheme == "urn").then(|| typed.to_owned()),
            None if typed.starts_with('#') => Some(prefixes::resolve(typed, &site.scope.base).into_owned()),
            None => Some([&old[..old.rfind(['#', '/', ':']).map_or(0, |at| at + 1)], typed].concat()),
        }
    }
}

/// For a format that is not edited.
struct ReadOnly;

impl Editor for ReadOnly {
    fn groups(&self, _: &Site, _: Span) -> Vec<Group> {
        Vec::new()
    }

    fn as_inclusion(&self, _: &Site, _: Span) -> Option<Proposal> {
        None
    }

    fn has_comment(&self, _: &Site, _: Span) -> bool {
        false
    }

    fn unit(&self, _: &Site, _: &Statement, _: &Writing) -> Option<String> {
        None
    }

    fn cursor(&self, _: &Site, _: usize) -> Option<Cursor> {
        None
    }

    fn respell(&self, _: &Site, _: Span, _: &str) -> Result<Proposal, String> {
        Err("JSON-LD and TriG are read but not edited".to_owned())
    }
}

impl Format {
    pub(crate) fn editor(self) -> &'static dyn Editor {
        match self {
            Self::Functional => &functional::Editing,
            Self::OwlXml => &owl_xml::Editing,
            Self::RdfXml => &rdf::XmlEditing,
            Self::Turtle | Self::NTriples => &rdf::TurtleEditing,
            Self::Manchester => &manchester::Editing,
            Self::Obo => &obo::Editing,
            Self::JsonLd | Self::TriG | Self::OboGraphs => &ReadOnly,
        }
    }
}
