//! An OWL document with all that it says, logical or not.

use std::sync::Arc;

use dlsp_reasoner::{Axiom, Concept, DataRange, Individual, Literal, Name, Role};

/// One file, without what it imports. Its names belong to the table that it was read with.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Document {
    pub header: Header,
    /// The annotations of the ontology itself.
    pub annotations: Vec<Annotation>,
    pub statements: Vec<Statement>,
}

impl Document {
    /// The declarations and logical axioms.
    pub(crate) fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.statements.iter().filter_map(|statement| match &statement.content {
            Content::Axiom(axiom) => Some(axiom),
            _ => None,
        })
    }
}

/// What identifies a file and ties it to others. It needs no table of names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub iri: Option<String>,
    pub version: Option<String>,
    /// Each prefix, without its colon, and its namespace.
    pub prefixes: Vec<(String, String)>,
    pub imports: Vec<Import>,
}

/// An ontology that a file imports. Nothing here follows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub iri: String,
    /// Counted from 0.
    pub line: Option<u32>,
}

/// An axiom in the wide sense of OWL, with the annotations about it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Statement {
    pub content: Content,
    pub annotations: Box<[Annotation]>,
    /// Where it stands in its file, counted from 0.
    pub line: Option<u32>,
}

impl From<Content> for Statement {
    fn from(content: Content) -> Self {
        Self { content, annotations: Box::default(), line: None }
    }
}

impl From<Axiom> for Statement {
    fn from(axiom: Axiom) -> Self {
        Content::Axiom(Arc::new(axiom)).into()
    }
}

/// What a statement says. Only the first kind and the last are reasoned over.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Content {
    /// A declaration or a logical axiom.
    Axiom(Arc<Axiom>),
    /// The subject is an IRI or an anonymous individual.
    Annotation {
        subject: Name,
        property: Name,
        value: Value,
    },
    /// The subproperty, then the superproperty.
    SubAnnotationProperty(Name, Name),
    /// The property, then the IRI.
    AnnotationDomain(Name, Name),
    /// The property, then the IRI.
    AnnotationRange(Name, Name),
    Rule(Box<Rule>),
}

/// A property and value that are attached to an ontology, a statement or another annotation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Annotation {
    pub property: Name,
    pub value: Value,
    /// Those about this annotation.
    pub annotations: Box<[Annotation]>,
}

/// The value of an annotation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// An IRI or an anonymous individual.
    Name(Name),
    Literal(Literal),
}

/// A SWRL rule, as files have it. [`Self::to_implication`] gives the reasoner's form.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    pub(crate) body: Vec<Atom>,
    pub(crate) head: Vec<Atom>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Atom {
    Concept(Concept, Argument),
    DataRange(DataRange, Argument),
    Role(Role, Argument, Argument),
    Attribute(Name, Argument, Argument),
    BuiltIn(Name, Vec<Argument>),
    Same(Argument, Argument),
    Different(Argument, Argument),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Argument {
    Variable(Name),
    Individual(Individual),
    Literal(Literal),
}
