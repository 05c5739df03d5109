//! The grammar of expressions, loosest binding first:
//!
//! ```text
//! expression  = conjunction (⊔ conjunction)*
//! conjunction = unary (⊓ unary)*
//! unary       = ¬ unary | ∃ role [. unary] | ∀ role . unary | (≥ | ≤ | =) number role [. unary]
//!             | ⊤ | ⊥ | { value, … } | name [ facet, … ]
//!             | role [some unary | only unary | (min | max | exactly) number [unary] | value value | Self]
//! role        = step (∘ step)*
//! step        = inverse step | (name | "(" expression ")") [⁻]
//! ```

use chumsky::prelude::*;

use super::builder::{Lexed, Piece, Rule, extend, nested, node, node_by_token, refuse, token, when};
use crate::MAX_CARDINALITY;
use crate::ast::FacetKind;
use crate::lexer::Token::{self, *};
use crate::lexer::Tokens;
use crate::tree::{Node, Tag};
use crate::vocabulary::{Bound, Comparison};

pub(super) struct Expressions<'a> {
    pub(super) expression: Rule<'a>,
    pub(super) role: Rule<'a>,
    pub(super) value: Rule<'a>,
}

pub(super) fn name<'a>() -> impl Piece<'a> {
    node(Tag::Name, token(Tokens::NAMES))
}

/// One item or more, with commas between.
pub(super) fn list<'a>(item: impl Piece<'a>) -> impl Piece<'a> {
    item.clone().then_ignore(token(Comma).then(item).repeated())
}

/// A node around the previous operand and those that follow, if an operator comes next.
pub(super) fn operands<'a>(tag: Tag, operator: impl Into<Tokens>, operand: impl Piece<'a>) -> impl Piece<'a> {
    let more = token(operator).then(operand);
    extend(tag, more.clone().then(more.repeated()))
}

fn literal<'a>() -> Rule<'a> {
    let tag = |lexed: Lexed<'_>, at, _: &[Node]| match lexed.token(at) {
        Integer => Tag::Integer,
        Decimal => Tag::Decimal,
        Double => Tag::Double,
        Boolean => Tag::Boolean,
        _ => Tag::Text,
    };
    let after_plain_string = when(|lexed, at| lexed.token(at) == Carets && is_plain_string(lexed, at - 1));
    let datatype = extend(Tag::Typed, after_plain_string.then(token(Carets)).then(name()));
    node_by_token(tag, token(Tokens::LITERALS)).then_ignore(datatype.or_not()).boxed()
}

/// Whether the token is a string without a language tag.
pub(super) fn is_plain_string(lexed: Lexed<'_>, at: usize) -> bool {
    lexed.token(at) == Text && lexed.word(at).ends_with(['"', '”', '“'])
}

fn facet<'a>(literal: Rule<'a>) -> Rule<'a> {
    let comparison = |lexed: Lexed<'_>, at, _: &[Node]| {
        Tag::Facet(match lexed.token(at) {
            AtLeast => Some(Comparison::AtLeast),
            Greater => Some(Comparison::Above),
            AtMost | LessOrEqual => Some(Comparison::AtMost),
            Less => Some(Comparison::Below),
            _ => None,
        })
    };
    let word = when(|lexed, at| FacetKind::from_word(lexed.word(at)).is_some()).then(token(Word));
    let kind = choice((
        token([AtLeast, Greater, AtMost, LessOrEqual, Less]),
        node(Tag::FacetWord, word),
        node(Tag::Name, token([Name, Iri])),
    ));
    node_by_token(comparison, kind.then(literal)).boxed()
}

pub(super) fn is_cardinality(word: &str) -> bool {
    word.parse::<u32>().is_ok_and(|count| count <= MAX_CARDINALITY)
}

fn cardinality<'a>() -> impl Piece<'a> {
    let is_in_range = when(|lexed, at| lexed.token(at) != Integer || is_cardinality(lexed.word(at)));
    node(Tag::Cardinality, is_in_range.ignore_then(token(Integer)).or(refuse(Integer)))
}

fn count_tag(lexed: Lexed<'_>, at: usize, _: &[Node]) -> Tag {
    Tag::Count(match lexed.token(at) {
        AtLeast => Bound::AtLeast,
        Equal => Bound::Exactly,
        _ => Bound::AtMost,
    })
}

/// After these a name is a whole operand, so the operators that may extend it need not be tried one by one.
const AFTER_OPERAND: Tokens = Tokens::of(&[Sub, Equivalent, And, Or, Comma, CloseParenthesis, At, End, Dot]);

fn lone_name<'a>() -> impl Piece<'a> {
    when(|lexed, at| AFTER_OPERAND.has(lexed.token(at + 1))).ignore_then(name())
}

fn role<'a>(expression: Rule<'a>) -> Rule<'a> {
    // OWL files hold conjunctions of one operand, or none. They are written with the operator first.
    let degenerate = |tag, operator: Token| node(tag, token(operator).then(expression.clone().or_not()));
    let inside = choice((
        expression.clone(),
        degenerate(Tag::And, And),
        degenerate(Tag::Or, Or),
        degenerate(Tag::Chain, Compose),
    ));
    let parentheses = node(Tag::Parentheses, token(OpenParenthesis).then(inside).then(token(CloseParenthesis)));
    let atom = name().or(parentheses.boxed()).then_ignore(extend(Tag::Inverse, token(InverseMark)).or_not()).boxed();
    let step = recursive(|step| atom.or(node(Tag::Inverse, token(Inverse).then(nested(step))))).boxed();
    let chain = operands(Tag::Chain, [Compose, ComposeWord], step.clone());
    lone_name().or(step.then_ignore(chain.or_not())).boxed()
}

/// The restrictions that start with a quantifier.
fn textbook_restriction<'a>(role: Rule<'a>, unary: Rule<'a>) -> Rule<'a> {
    let filler = token(Dot).then(unary).boxed();
    let own_filler = token(Dot).then(node(Tag::SelfWord, token(SelfWord)));
    // The dot of `∃r.` is no full stop: the concept may be yet to come.
    let no_filler = when(|lexed, at| lexed.token(at) != Dot);
    let exists =
        token(Exists).then(role.clone()).then(filler.clone().ignored().or(own_filler.ignored()).or(no_filler.clone()));
    let exists_tag = |_: Lexed<'_>, _, below: &[Node]| match below.last() {
        Some(Node { tag: Tag::SelfWord, .. }) => Tag::HasSelf,
        _ => Tag::Exists,
    };
    let count = token([AtLeast, AtMost, LessOrEqual, Equal]).then(cardinality()).then(role.clone());
    choice((
        node_by_token(exists_tag, exists),
        node(Tag::ForAll, token(ForAll).then(role).then(filler.clone())),
        node_by_token(count_tag, count.then(filler.ignored().or(no_filler))),
    ))
    .boxed()
}

/// What may follow a role in ASCII.
fn ascii_restriction<'a>(unary: Rule<'a>, value: Rule<'a>) -> Rule<'a> {
    let count =
        |bound, word: Token| extend(Tag::Count(bound), token(word).then(cardinality()).then(unary.clone().or_not()));
    choice((
        extend(Tag::Some, token(SomeWord).then(unary.clone())),
        extend(Tag::ForAll, token(Only).then(unary.clone())),
        choice([count(Bound::AtLeast, Min), count(Bound::AtMost, Max), count(Bound::Exactly, Exactly)]),
        extend(Tag::HasValue, token(Value).then(value)),
        extend(Tag::HasSelf, token(SelfWord)),
    ))
    .boxed()
}

pub(super) fn expressions<'a>() -> Expressions<'a> {
    let literal = literal();
    let value = name().or(literal.clone()).boxed();
    let mut outer_role = None;
    let expression = recursive(|expression| {
        let role = outer_role.insert(role(expression.boxed())).clone();
        let unary = recursive(|unary| {
            let unary = unary.boxed();
            let facets = token(OpenBracket).then(list(facet(literal))).then(token(CloseBracket));
            let values = token(OpenBrace).then(list(value.clone()).or_not()).then(token(CloseBrace));
            let compound = choice((
                textbook_restriction(role.clone(), unary.clone()),
                node(Tag::Not, token(Not).then(unary.clone())),
                node(Tag::Top, token(Top)),
                node(Tag::Bottom, token(Bottom)),
                node(Tag::OneOf, values).boxed(),
                when(|lexed, at| lexed.token(at + 1) == OpenBracket)
                    .ignore_then(node(Tag::Restriction, name().then(facets)))
                    .boxed(),
                role.then_ignore(ascii_restriction(unary, value.clone()).or_not()),
            ));
            lone_name().or(nested(compound))
        })
        .boxed();
        let conjunction = unary.clone().then_ignore(operands(Tag::And, And, unary).or_not()).boxed();
        conjunction.clone().then_ignore(operands(Tag::Or, Or, conjunction).or_not())
    });
    let expression = expression.boxed();
    // The role that was built inside holds the expression weakly, and `expression` keeps it alive.
    Expressions { expression, role: outer_role.expect("`recursive` has called its closure"), value }
}
