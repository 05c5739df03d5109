//! Rules and queries: the statements that have variables.

use super::{Expr, List, Statement, Value};
use crate::Span;
use crate::lexer::{self, Token};
use crate::tree::{Tag, Tree};

/// What a built-in starts with. It needs no `prefix` statement.
pub const BUILT_IN_PREFIX: &str = "swrlb:";

/// The word that opens a [`Clause`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Purpose {
    Rule,
    Ask,
    Expect,
    Forbid,
}

/// `rule BODY → HEAD`, or `ask`, `expect` or `forbid` with a body alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clause<'a> {
    pub purpose: Purpose,
    pub body: List<'a, Atom<'a>>,
    /// Empty for `⊥`, and in a query.
    pub head: List<'a, Atom<'a>>,
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Atom<'a> {
    /// `C(?x)`, `?x : C` or `r(?x, ?y)`, with any number of arguments.
    Predicate(Expr<'a>, Vec<Term<'a>>),
    /// By its local name.
    BuiltIn(&'a str, Span, Vec<Term<'a>>),
    Comparison(Term<'a>, Relation, Term<'a>),
}

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Term<'a> {
    /// Without its `?`.
    Variable(&'a str),
    Value(Value<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl<'a> Statement<'a> {
    /// Its parts, if it is a rule that is no string, or a query.
    pub fn clause(self) -> Option<Clause<'a>> {
        let Tag::Clause(purpose) = self.tree.tag() else { return None };
        let mut parts = self.tree.children();
        let mut sides = parts.take_leading(|tag| tag == Tag::Atoms);
        let mut side = || List::new(sides.next().map_or(sides, Tree::children), atom);
        Some(Clause { purpose, body: side(), head: side() })
    }

    /// Each use of a variable, without its `?`, in a broken statement too.
    pub fn variables(self) -> impl Iterator<Item = (&'a str, Span)> {
        let variables = lexer::tokens(self.text()).filter(|(token, _)| *token == Token::Variable);
        variables.map(move |(_, span)| (&self.text()[span.range()][1..], span))
    }
}

fn term(tree: Tree<'_>) -> Term<'_> {
    if tree.tag() == Tag::Variable { Term::Variable(&tree.text()[1..]) } else { Term::Value(Value::new(tree)) }
}

fn atom(tree: Tree<'_>) -> Atom<'_> {
    let mut parts = tree.children();
    let first = parts.required();
    match (tree.tag(), first.tag()) {
        (Tag::Member, _) => Atom::Predicate(Expr(parts.required()), vec![term(first)]),
        (Tag::Comparison, _) => match parts.required().tag() {
            Tag::Relation(relation) => Atom::Comparison(term(first), relation, term(parts.required())),
            tag => unreachable!("{tag:?} is no relation"),
        },
        (_, Tag::Relation(relation)) => Atom::Comparison(term(parts.required()), relation, term(parts.required())),
        (_, Tag::BuiltIn) => {
            Atom::BuiltIn(&first.text()[BUILT_IN_PREFIX.len()..], first.span(), parts.map(term).collect())
        }
        _ => Atom::Predicate(Expr(first), parts.map(term).collect()),
    }
}
