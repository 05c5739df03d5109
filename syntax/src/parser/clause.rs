//! The grammar of the statements that have variables:
//!
//! ```text
//! clause = rule atoms → (atoms | ⊥) | (ask | expect | forbid) atoms
//! atoms  = atom ((, | ∧ | ^) atom)*
//! atom   = term comparison term | variable : expression | (built-in | expression) "(" term, … ")"
//! term   = variable | value
//! ```

use chumsky::prelude::*;

use super::builder::{Lexed, Piece, Rule, node, node_by_token, token, when};
use super::expression::{Expressions, list};
use crate::ast::{BUILT_IN_PREFIX, Purpose, Relation};
use crate::lexer::Token::{self, *};
use crate::lexer::Tokens;
use crate::tree::{Node, Tag};

const COMPARISONS: Tokens = Tokens::of(&[Equal, NotEqual, Less, LessOrEqual, AtMost, Greater, AtLeast]);

fn relation(lexed: Lexed<'_>, at: usize, _: &[Node]) -> Tag {
    Tag::Relation(match lexed.token(at) {
        NotEqual => Relation::NotEqual,
        Less => Relation::Less,
        LessOrEqual | AtMost => Relation::LessOrEqual,
        Greater => Relation::Greater,
        AtLeast => Relation::GreaterOrEqual,
        _ if lexed.word(at) == "differentFrom" => Relation::NotEqual,
        _ => Relation::Equal,
    })
}

fn atom<'a>(Expressions { expression, value, .. }: &Expressions<'a>) -> Rule<'a> {
    let variable = || node(Tag::Variable, token(Variable));
    let term = variable().or(value.clone()).boxed();
    let arguments = token(OpenParenthesis).then(list(term.clone())).then(token(CloseParenthesis)).boxed();
    let pair =
        token(OpenParenthesis).then(term.clone()).then(token(Comma)).then(term.clone()).then(token(CloseParenthesis));
    let is_term = when(|lexed, at| {
        Tokens::LITERALS.union(Variable.into()).has(lexed.token(at)) || COMPARISONS.has(lexed.token(at + 1))
    });
    let is_built_in = |lexed: Lexed<'_>, at| lexed.word(at).starts_with(BUILT_IN_PREFIX);
    // As Protégé writes them.
    let is_equality = |lexed: Lexed<'_>, at| matches!(lexed.word(at), "sameAs" | "differentFrom");
    let is_predicate = when(move |lexed, at| !is_built_in(lexed, at) && !is_equality(lexed, at));
    choice([
        node(Tag::Comparison, is_term.then(term.clone()).then(node_by_token(relation, token(COMPARISONS))).then(term))
            .boxed(),
        node(Tag::Member, variable().then(token(Colon)).then(expression.clone())).boxed(),
        node(Tag::Atom, when(is_built_in).then(node(Tag::BuiltIn, token(Name))).then(arguments.clone())).boxed(),
        node(Tag::Atom, when(is_equality).then(node_by_token(relation, token(Word))).then(pair)).boxed(),
        node(Tag::Atom, is_predicate.then(expression.clone()).then(arguments)).boxed(),
    ])
    .boxed()
}

/// `rest` is what may end a statement.
pub(super) fn clause<'a>(parts: &Expressions<'a>, rest: impl Piece<'a>) -> Rule<'a> {
    let atom = atom(parts);
    let wedge = when(|lexed, at| matches!(lexed.word(at), "∧" | "^")).ignore_then(token(Unknown));
    let atoms = node(Tag::Atoms, atom.clone().then(token(Comma).or(wedge).then(atom).repeated())).boxed();
    let head = atoms.clone().or(node(Tag::Bottom, token(Bottom)));
    let rule = token(RuleWord).then(atoms.clone()).then(token(Arrow)).then(head).then(rest.clone());
    let query = |purpose, keyword: Token| {
        let has_variable = when(|lexed, _| lexed.tokens.contains(&Variable));
        node(Tag::Clause(purpose), token(keyword).then(has_variable).then(atoms.clone()).then(rest.clone())).boxed()
    };
    choice([
        node(Tag::Clause(Purpose::Rule), rule).boxed(),
        query(Purpose::Ask, Ask),
        query(Purpose::Expect, Expect),
        query(Purpose::Forbid, Forbid),
    ])
    .boxed()
}
