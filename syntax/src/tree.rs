//! How a parsed statement is stored: a flat array of nodes in pre-order, which [`crate::ast`] gives types to.

use crate::Span;
use crate::ast::{Purpose, Relation};
use crate::vocabulary::{Bound, Comparison, Kind, RoleProperty};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    // Statements. Annotations are their last children.
    Ontology,
    Prefix,
    Import,
    UniqueNames,
    Declaration(Kind),
    Annotate,
    Rule,
    /// A rule or a query.
    Clause(Purpose),
    Stated,
    Expect,
    Forbid,
    Ask,
    AskAbout,
    /// Its children are the names among its tokens.
    Broken,

    // Axioms.
    Forced(Kind),
    Sub,
    /// `D ⊒ C`.
    Super,
    Equivalent,
    Disjoint,
    Partition,
    Inverses,
    Property(RoleProperty),
    Domain,
    Range,
    Key,
    Same,
    Different,
    /// `a : C` or `(a, b) : r`.
    Membership,
    /// `C(a)` or `r(a, b)`.
    Application,

    // The parts of a clause.
    Atoms,
    /// A predicate, a built-in or a relation, and then its arguments.
    Atom,
    /// `?x : C`.
    Member,
    Comparison,
    Relation(Relation),
    BuiltIn,
    Variable,

    // Expressions.
    Top,
    Bottom,
    Parentheses,
    Not,
    And,
    Or,
    OneOf,
    /// `∃r.C`, in which `∃r.{a}` is a value restriction.
    Exists,
    /// `r some C`.
    Some,
    ForAll,
    Count(Bound),
    HasValue,
    HasSelf,
    Inverse,
    Chain,
    Restriction,
    Facet(Option<Comparison>),

    Name,
    /// The word before the colon in a `prefix` statement.
    PrefixName,
    /// An IRI in a header, which names no entity.
    HeaderIri,
    /// A bare word such as `pattern` in a datatype restriction.
    FacetWord,
    /// `label` or `comment` after `@`.
    AnnotationWord,
    SelfWord,
    Cardinality,
    Integer,
    Decimal,
    Double,
    Boolean,
    Text,
    Typed,
    Annotation,
    /// Annotations in square brackets.
    Bracketed,
}

impl Tag {
    pub(crate) fn is_header(self) -> bool {
        matches!(self, Self::Ontology | Self::Prefix | Self::Import)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) tag: Tag,
    pub(crate) span: Span,
    /// The number of nodes in its subtree, itself included.
    pub(crate) size: u32,
}

/// A subtree, with the text of its statement.
#[derive(Clone, Copy)]
pub(crate) struct Tree<'a> {
    pub(crate) source: &'a str,
    pub(crate) nodes: &'a [Node],
}

impl<'a> Tree<'a> {
    #[inline]
    pub(crate) fn tag(self) -> Tag {
        self.nodes[0].tag
    }

    #[inline]
    pub(crate) fn span(self) -> Span {
        self.nodes[0].span
    }

    #[inline]
    pub(crate) fn text(self) -> &'a str {
        &self.source[self.span().range()]
    }

    #[inline]
    pub(crate) fn children(self) -> Siblings<'a> {
        Siblings { source: self.source, nodes: &self.nodes[1..] }
    }

    /// The subtree of every node, this one first.
    pub(crate) fn descendants(self) -> impl Iterator<Item = Tree<'a>> {
        let Self { source, nodes } = self;
        nodes.iter().enumerate().map(move |(at, node)| Tree { source, nodes: &nodes[at..at + node.size as usize] })
    }

    #[inline]
    pub(crate) fn without_parentheses(mut self) -> Self {
        while self.tag() == Tag::Parentheses {
            self.nodes = &self.nodes[1..];
        }
        self
    }
}

impl std::fmt::Debug for Tree<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.nodes.len() == 1 {
            return formatter.write_str(self.text());
        }
        write!(formatter, "{:?}", self.tag())?;
        formatter.debug_list().entries(self.children()).finish()
    }
}

/// Subtrees that follow one another.
#[derive(Clone, Copy)]
pub(crate) struct Siblings<'a> {
    source: &'a str,
    nodes: &'a [Node],
}

impl<'a> Siblings<'a> {
    /// The next subtree, which the grammar guarantees.
    #[inline]
    pub(crate) fn required(&mut self) -> Tree<'a> {
        self.next().expect("the grammar gives this node another child")
    }

    /// Takes the leading subtrees whose tag passes the test.
    #[inline]
    pub(crate) fn take_leading(&mut self, test: impl Fn(Tag) -> bool) -> Self {
        let mut end = 0;
        while let Some(node) = self.nodes.get(end).filter(|node| test(node.tag)) {
            end += node.size as usize;
        }
        let (leading, rest) = self.nodes.split_at(end);
        self.nodes = rest;
        Self { source: self.source, nodes: leading }
    }
}

impl<'a> Iterator for Siblings<'a> {
    type Item = Tree<'a>;

    #[inline]
    fn next(&mut self) -> Option<Tree<'a>> {
        let (nodes, rest) = self.nodes.split_at(self.nodes.first()?.size as usize);
        self.nodes = rest;
        Some(Tree { source: self.source, nodes })
    }
}
