//! An OWL document with all that it says, logical or not.

use std::sync::Arc;

use dlsp_reasoner::{Axiom, Concept, DataRange, Entity, Individual, Kind, Literal, Name, Role};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Document {
    pub header: Header,
    /// The annotations of the ontology itself.
    pub annotations: Vec<Annotation>,
    pub statements: Vec<Statement>,
}

impl Document {
    /// The declarations and logical axioms.
    pub fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.statements.iter().filter_map(|statement| match &statement.content {
            Content::Axiom(axiom) => Some(axiom),
            _ => None,
        })
    }

    /// Visits each entity that the document declares or uses, with repeats.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        visit_properties(&self.annotations, visit);
        self.statements.iter().for_each(|statement| statement.for_each_entity(visit));
    }
}

fn visit_properties(annotations: &[Annotation], visit: &mut impl FnMut(Entity)) {
    for annotation in annotations {
        visit(Entity { kind: Kind::AnnotationProperty, name: annotation.property });
        annotation.value.visit_datatype(visit);
        visit_properties(&annotation.annotations, visit);
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub iri: Option<String>,
    pub version: Option<String>,
    /// Each prefix, without its colon, and its namespace.
    pub prefixes: Vec<(String, String)>,
    pub imports: Vec<Import>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub iri: String,
    /// Counted from 0.
    pub line: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Statement {
    pub content: Content,
    pub annotations: Box<[Annotation]>,
    /// Where it stands in its file, counted from 0.
    pub line: Option<u32>,
}

impl Statement {
    /// Visits each entity that it declares or uses, with repeats. Anonymous individuals count.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        match &self.content {
            Content::Axiom(axiom) => axiom.for_each_entity(visit),
            Content::Annotation { property, value, .. } => {
                visit(Entity { kind: Kind::AnnotationProperty, name: *property });
                value.visit_datatype(visit);
            }
            content => crate::term::lower::content(content).for_each_entity(visit),
        }
        visit_properties(&self.annotations, visit);
    }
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

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Content {
    Axiom(Arc<Axiom>),
    /// The subject is an IRI or an anonymous individual.
    Annotation {
        subject: Name,
        property: Name,
        value: Value,
    },
    SubAnnotationProperty(Name, Name),
    AnnotationDomain(Name, Name),
    AnnotationRange(Name, Name),
    Rule(Box<Rule>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Annotation {
    pub property: Name,
    pub value: Value,
    pub annotations: Box<[Annotation]>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// An IRI or an anonymous individual.
    Name(Name),
    Literal(Literal),
}

impl Value {
    fn visit_datatype(&self, visit: &mut impl FnMut(Entity)) {
        if let Self::Literal(literal) = self {
            visit(Entity { kind: Kind::Datatype, name: literal.datatype });
        }
    }
}

/// A SWRL rule. It is carried through conversions and never reasoned over.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    pub body: Vec<Atom>,
    pub head: Vec<Atom>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Concept(Concept, Argument),
    DataRange(DataRange, Argument),
    Role(Role, Argument, Argument),
    Attribute(Name, Argument, Argument),
    BuiltIn(Name, Vec<Argument>),
    Same(Argument, Argument),
    Different(Argument, Argument),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Argument {
    Variable(Name),
    Individual(Individual),
    Literal(Literal),
}
