//! One statement's way from syntax to the model: its names, what it tells of their kinds, and its axioms.

mod axiom;
mod clause;
mod evidence;
mod expression;
mod reserved;
mod scope;
mod usage;

use std::sync::Arc;

use dlsp_reasoner::{Atom, Axiom, Concept, Entity, Implication, Kind, Name};
use dlsp_syntax::{Span, Statement, ast};
use smallvec::SmallVec;

pub(crate) use clause::meaning_of_rule;
pub(crate) use evidence::{Evidence, Kinds, built_in_kind};
pub(crate) use expression::Resolver;
pub(crate) use reserved::{Oddity, is_reserved, oddity};
pub(crate) use scope::{
    CUSTOMARY, DEFAULT_NAMESPACE, OBO, PREDECLARED, Scope, invent_prefix, is_anonymous, is_question, obo_id, obo_iri,
    split_iri,
};
pub(crate) use usage::{Usage, note_usages};

use crate::output::Code;

/// What `ask` takes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Query {
    Axiom(Axiom),
    Concept(Concept),
}

impl Query {
    pub(crate) fn entities(&self) -> Vec<Entity> {
        match self {
            Self::Axiom(axiom) => entities_of(axiom),
            Self::Concept(concept) => entities_of(&Axiom::SubConcept(concept.clone(), Concept::TOP)),
        }
    }
}

/// In order, with repeats.
pub(crate) fn entities_of(axiom: &Axiom) -> Vec<Entity> {
    let mut entities = Vec::new();
    axiom.for_each_entity(&mut |entity| entities.push(entity));
    entities
}

/// What a statement comes to once its names are resolved.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Meaning {
    /// A header, an annotation, or a statement with an error.
    #[default]
    Nothing,
    /// Declarations are axioms too.
    Axioms(SmallVec<[Arc<Axiom>; 1]>),
    Expect(Arc<Axiom>),
    Forbid(Arc<Axiom>),
    Ask(Arc<Query>),
    /// `ask`, `expect` or `forbid` over a conjunctive query.
    Query(ast::Purpose, Arc<[Atom]>),
}

impl Meaning {
    /// What it adds to the ontology.
    pub fn axioms(&self) -> &[Arc<Axiom>] {
        if let Self::Axioms(axioms) = self { axioms } else { &[] }
    }

    pub(crate) fn is_test(&self) -> bool {
        matches!(self, Self::Expect(_) | Self::Forbid(_) | Self::Ask(_) | Self::Query(..))
    }

    /// What an `expect`, `forbid` or `ask` statement is about.
    pub(crate) fn question(&self) -> Option<Query> {
        match self {
            Self::Expect(axiom) | Self::Forbid(axiom) => Some(Query::Axiom(Axiom::clone(axiom))),
            Self::Ask(query) => Some(Query::clone(query)),
            Self::Nothing | Self::Axioms(_) | Self::Query(..) => None,
        }
    }

    /// A question with the names that any test has, for telling which of them the ontology lacks.
    pub fn asked_names(&self) -> Option<Query> {
        let Self::Query(_, atoms) = self else { return self.question() };
        Some(Query::Axiom(Axiom::from(&Implication::new(atoms.to_vec(), Vec::new()))))
    }
}

/// One name of a statement. A statement has one for each of [`Statement::names`], in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    /// Means nothing if the usage is [`Usage::Unresolved`].
    pub(crate) name: Name,
    pub(crate) usage: Usage,
}

impl Mention {
    pub(crate) fn new(name: Option<Name>) -> Self {
        match name {
            Some(name) => Self { name, usage: Usage::Other },
            None => Self { name: dlsp_reasoner::vocabulary::THING, usage: Usage::Unresolved },
        }
    }

    pub(crate) fn resolved(self) -> Option<Name> {
        (self.usage != Usage::Unresolved).then_some(self.name)
    }
}

/// Finds the mention that belongs to a name of the syntax tree.
struct Positions(SmallVec<[u32; 8]>);

impl Positions {
    fn new(statement: Statement<'_>) -> Self {
        Self(statement.names().map(|name| name.span().start).collect())
    }

    fn of(&self, name: ast::Name<'_>) -> usize {
        self.0.partition_point(|&start| start < name.span().start)
    }
}

/// Why a statement that parses has no meaning.
#[derive(Debug)]
pub(crate) enum Fault {
    /// One of its names stands for nothing, which is reported for each such name.
    Unresolved,
    Misplaced(Box<Misplaced>),
}

#[derive(Debug)]
pub(crate) struct Misplaced {
    pub(crate) code: Code,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) fix: Option<dlsp_syntax::Fix>,
}

impl Fault {
    fn at(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::Misplaced(Box::new(Misplaced { code, span, message: message.into(), fix: None }))
    }

    fn with_fix(mut self, title: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        if let Self::Misplaced(misplaced) = &mut self {
            misplaced.fix = Some(dlsp_syntax::Fix { title: title.into(), span, replacement: replacement.into() });
        }
        self
    }
}

pub(crate) fn kind_of(kind: ast::Kind) -> Kind {
    match kind {
        ast::Kind::Concept => Kind::Concept,
        ast::Kind::Role => Kind::Role,
        ast::Kind::Attribute => Kind::Attribute,
        ast::Kind::Individual => Kind::Individual,
        ast::Kind::Datatype => Kind::Datatype,
        ast::Kind::AnnotationProperty => Kind::AnnotationProperty,
    }
}

pub(crate) const KINDS: [Kind; 6] =
    [Kind::Concept, Kind::Role, Kind::Attribute, Kind::Individual, Kind::Datatype, Kind::AnnotationProperty];

pub(crate) const UNSUPPORTED_RULE: &str =
    "this rule has a built-in that is not known or not rightly used, or a variable without a value, and is left out";
