//! Statements and their annotations.

use std::borrow::Cow;
use std::ops::Range;

use super::{Axiom, Expr, Kind, List, Name, Value};
use crate::tree::{Siblings, Tag, Tree};
use crate::{Span, SyntaxError, comments, escape};

/// Identifies a statement in all versions of one document. It lasts as long as the statement's text is unchanged,
/// and is never used again. A new document numbers its statements from zero, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub(crate) u32);

impl StatementId {
    /// Small enough to index a vector: it is less than the number of statements that the document has ever had.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a statement says, apart from its [annotations](Statement::annotations).
#[derive(Clone, Debug)]
pub enum StatementKind<'a> {
    /// `ontology`, `ontology <iri>` or `ontology <iri> version <iri>`.
    Ontology {
        iri: Option<Cow<'a, str>>,
        version: Option<Cow<'a, str>>,
    },
    /// `prefix obo: <iri>`. The default namespace has the empty prefix.
    Prefix {
        prefix: Cow<'a, str>,
        iri: Cow<'a, str>,
    },
    /// The span is that of the path or IRI, with its quotes or brackets.
    Import(Import<'a>, Span),
    UniqueNames,
    /// `concept A, B [@comment "on the declaration itself"]`. [`Statement::annotations`] are about the entities.
    Declaration {
        kind: Kind,
        names: List<'a, Name<'a>>,
        own_annotations: List<'a, Annotation<'a>>,
    },
    /// `annotate X @label "x"`: annotations about any IRI or anonymous individual, without declaring it.
    Annotate(Name<'a>),
    /// `rule "DLSafeRule(…)"`: a SWRL rule in functional syntax, carried as text. Any other rule, and a query,
    /// gives its own text here and its parts in [`Statement::clause`].
    Rule(Cow<'a, str>),
    Axiom(Axiom<'a>),
    Expect(Axiom<'a>),
    Forbid(Axiom<'a>),
    Ask(Axiom<'a>),
    /// `ask CONCEPT`.
    AskAbout(Expr<'a>),
    /// It does not parse. [`Statement::names`] still finds the names in it.
    Broken(&'a SyntaxError),
}

/// What an `import` statement names, without quotes and escapes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Import<'a> {
    Path(Cow<'a, str>),
    Iri(Cow<'a, str>),
}

/// A statement at its place in one version of a document.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub(crate) id: StatementId,
    pub(crate) start: usize,
    pub(crate) tree: Tree<'a>,
    pub(crate) error: Option<&'a SyntaxError>,
}

impl<'a> Statement<'a> {
    /// What [`Document::statement`](crate::Document::statement) finds it by in later versions.
    #[inline]
    pub fn id(self) -> StatementId {
        self.id
    }

    /// Its whole lines, the comment lines directly above included, without the last line end. Spans count from here.
    #[inline]
    pub fn text(self) -> &'a str {
        self.tree.source
    }

    /// The bytes of the document that [`text`](Self::text) covers.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.start + self.text().len()
    }

    /// From its first token to its last, without the comments around them.
    #[inline]
    pub fn span(self) -> Span {
        self.tree.span()
    }

    /// The bytes of the document that a span of this statement covers.
    #[inline]
    pub fn locate(self, span: Span) -> Range<usize> {
        self.start + span.start as usize..self.start + span.end as usize
    }

    /// The indentation of its first line of code. A statement put next to it needs the same.
    pub fn margin(self) -> &'a str {
        let before = &self.text()[..self.span().start as usize];
        before.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start_matches('\u{FEFF}')
    }

    /// Its first fault, if it does not parse.
    #[inline]
    pub fn error(self) -> Option<&'a SyntaxError> {
        self.error
    }

    /// Whether it is an `ontology`, `prefix` or `import` statement.
    pub fn is_header(self) -> bool {
        self.tree.tag().is_header()
    }

    /// What it says. Each call unquotes the strings of a header again.
    pub fn kind(self) -> StatementKind<'a> {
        if let Some(error) = self.error {
            return StatementKind::Broken(error);
        }
        let mut parts = self.tree.children();
        let unquoted = |tree: Tree<'a>| escape::unquote(tree.text());
        match self.tree.tag() {
            Tag::Ontology => {
                let mut iris = parts.take_leading(|tag| tag == Tag::HeaderIri).map(unquoted);
                StatementKind::Ontology { iri: iris.next(), version: iris.next() }
            }
            Tag::Prefix => {
                let prefix = parts.take_leading(|tag| tag == Tag::PrefixName).next().map_or("", Tree::text);
                StatementKind::Prefix {
                    prefix: escape::normalise(crate::lexer::with_plain_primes(prefix)),
                    iri: unquoted(parts.required()),
                }
            }
            Tag::Import => {
                let target = parts.required();
                let import = if target.tag() == Tag::HeaderIri { Import::Iri } else { Import::Path };
                StatementKind::Import(import(unquoted(target)), target.span())
            }
            Tag::UniqueNames => StatementKind::UniqueNames,
            Tag::Declaration(kind) => {
                let names = List::new(parts.take_leading(|tag| tag == Tag::Name), Name::new);
                StatementKind::Declaration { kind, names, own_annotations: bracketed(parts) }
            }
            Tag::Annotate => StatementKind::Annotate(Name::new(parts.required())),
            Tag::Rule => StatementKind::Rule(unquoted(parts.required())),
            Tag::Clause(_) => StatementKind::Rule(self.tree.text().into()),
            Tag::Stated => StatementKind::Axiom(Axiom(parts.required())),
            Tag::Expect => StatementKind::Expect(Axiom(parts.required())),
            Tag::Forbid => StatementKind::Forbid(Axiom(parts.required())),
            Tag::Ask => StatementKind::Ask(Axiom(parts.required())),
            Tag::AskAbout => StatementKind::AskAbout(Expr(parts.required())),
            tag => unreachable!("{tag:?} is no statement"),
        }
    }

    /// The `@name value` pairs at its end.
    pub fn annotations(self) -> List<'a, Annotation<'a>> {
        let mut parts = self.tree.children();
        parts.take_leading(|tag| tag != Tag::Annotation);
        List::new(parts, Annotation)
    }

    /// Every name of an entity in written order, those in annotations and in a broken statement included.
    pub fn names(self) -> impl Iterator<Item = Name<'a>> {
        self.tree.descendants().filter(|tree| tree.tag() == Tag::Name).map(Name::new)
    }

    /// Every concept, role and data range expression, outer ones first.
    pub fn expressions(self) -> impl Iterator<Item = Expr<'a>> {
        self.tree.descendants().filter(|tree| super::expr::is_expression(tree.tag())).map(Expr)
    }

    /// The spans of the constructs that contain `span`, outermost first.
    pub fn spans_around(self, span: Span) -> impl Iterator<Item = Span> {
        self.tree.nodes.iter().map(|node| node.span).filter(move |around| around.contains(span))
    }

    /// The `##` lines above it, joined by line feeds. On a declaration this is the `rdfs:comment` of its entities.
    pub fn documentation(self) -> Option<String> {
        comments::documentation(&self.text()[..self.span().start as usize])
    }

    /// Whether a `# dlsp: allow CODE` comment above it or on one of its lines names this code.
    pub fn allows(self, code: &str) -> bool {
        comments::allows(self.text(), code)
    }
}

/// `@property value [annotations on this annotation]`.
#[derive(Clone, Copy, Debug)]
pub struct Annotation<'a>(pub(crate) Tree<'a>);

/// What follows the `@`.
#[derive(Clone, Copy, Debug)]
pub enum AnnotationProperty<'a> {
    /// `@label`, for `rdfs:label`.
    Label,
    /// `@comment`, for `rdfs:comment`.
    Comment,
    Named(Name<'a>),
}

impl<'a> Annotation<'a> {
    /// The word or name after the `@`.
    pub fn property(self) -> AnnotationProperty<'a> {
        let property = self.0.children().required();
        match property.tag() {
            Tag::Name => AnnotationProperty::Named(Name::new(property)),
            _ if property.text() == "label" => AnnotationProperty::Label,
            _ => AnnotationProperty::Comment,
        }
    }

    /// The literal or name after the property.
    pub fn value(self) -> Value<'a> {
        Value::new(self.after_property().required())
    }

    /// Those in square brackets after the value, which are about this annotation.
    pub fn annotations(self) -> List<'a, Annotation<'a>> {
        let mut parts = self.after_property();
        parts.next();
        bracketed(parts)
    }

    fn after_property(self) -> Siblings<'a> {
        let mut parts = self.0.children();
        parts.next();
        parts
    }
}

/// The annotations in square brackets that may come next.
fn bracketed(mut parts: Siblings<'_>) -> List<'_, Annotation<'_>> {
    let mut brackets = parts.take_leading(|tag| tag == Tag::Bracketed);
    List::new(brackets.next().map_or(brackets, Tree::children), Annotation)
}
