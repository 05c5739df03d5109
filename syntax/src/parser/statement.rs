//! The grammar of statements:
//!
//! ```text
//! statement  = header | clause annotation*
//!            | ( declaration | annotate name | rule string | [expect | forbid | ask] axiom
//!                       | ask expression ) annotation* [.]
//! axiom      = [kind] ( keyword operands | pair (: | ∈) expression | name (: | ∈ | = | ≠) …
//!                     | expression ((⊑ | ⊒) expression | (≡ expression)+ | "(" name [, value] ")") )
//! pair       = "(" name , value ")" | ⟨ name , value ⟩
//! annotation = @ name value ["[" annotation+ "]"]
//! ```

use chumsky::prelude::*;

use super::builder::{Lexed, Piece, Rule, extend, nested, node, node_by_token, refuse, token, when};
use super::expression::{Expressions, expressions, is_plain_string, list, name, operands};
use crate::ast::{self, RoleProperty};
use crate::lexer::Token::{self, *};
use crate::tree::{Node, Tag};

fn property(lexed: Lexed<'_>, at: usize, _: &[Node]) -> Tag {
    let property = RoleProperty::ALL.into_iter().find(|property| property.keyword() == lexed.word(at));
    Tag::Property(property.expect("the lexer knows the role properties"))
}

fn word<'a>(word: &'static str) -> impl Piece<'a> {
    when(move |lexed, at| lexed.word(at) == word).ignore_then(token(Word))
}

fn string<'a>() -> impl Piece<'a> {
    node(Tag::Text, when(is_plain_string).ignore_then(token(Text)).or(refuse(Text)))
}

/// The axioms that a keyword opens.
fn keyword_axiom<'a>(Expressions { expression, role, .. }: &Expressions<'a>) -> Rule<'a> {
    let (name, expressions) = (name().boxed(), list(expression.clone()).boxed());
    let (names, roles) = (list(name.clone()).boxed(), list(role.clone()).boxed());
    let unary = |tag, keyword: Token, operands: &Rule<'a>| node(tag, token(keyword).then(operands.clone())).boxed();
    let binary = |tag, keyword: Token, left: &Rule<'a>, between: Token, right: &Rule<'a>| {
        node(tag, token(keyword).then(left.clone()).then(token(between)).then(right.clone())).boxed()
    };
    choice([
        node_by_token(property, token(Property).then(role.clone())).boxed(),
        unary(Tag::Disjoint, Disjoint, &expressions),
        unary(Tag::Equivalent, EquivalentWord, &expressions),
        unary(Tag::Same, Same, &names),
        unary(Tag::Different, Different, &names),
        binary(Tag::Domain, Domain, role, Colon, expression),
        binary(Tag::Range, Range, role, Colon, expression),
        binary(Tag::Inverses, Inverses, role, Comma, role),
        binary(Tag::Partition, Partition, &name, Colon, &expressions),
        binary(Tag::Key, Key, expression, Colon, &roles),
    ])
    .boxed()
}

/// The assertions that start with their individuals.
fn assertion<'a>(Expressions { expression, value, .. }: &Expressions<'a>) -> Rule<'a> {
    let second_is = |second: Token| when(move |lexed, at| lexed.token(at + 1) == second);
    let pair = |open: Token, close: Token| {
        token(open).then(name()).then(token(Comma)).then(value.clone()).then_ignore(token(close)).ignored()
    };
    let subject = choice((
        second_is(Colon).or(second_is(In)).ignore_then(name()),
        when(|lexed, at| lexed.token(at + 2) == Comma).then_ignore(pair(OpenParenthesis, CloseParenthesis)),
        pair(OpenAngle, CloseAngle),
    ));
    choice((
        node(Tag::Membership, subject.then(token([Colon, In])).then(expression.clone())).boxed(),
        second_is(Equal).ignore_then(name()).then_ignore(operands(Tag::Same, Equal, name())).boxed(),
        node(Tag::Different, second_is(NotEqual).then(name()).then(token(NotEqual)).then(name())).boxed(),
    ))
    .boxed()
}

fn axiom<'a>(parts: &Expressions<'a>) -> Rule<'a> {
    let Expressions { expression, value, .. } = parts;
    let arguments = name().then(token(Comma).then(value.clone()).or_not());
    let is_super = when(|lexed, at| lexed.token(at) == Super || lexed.word(at) == ">=");
    let relation = choice((
        extend(Tag::Sub, token([Sub, LessOrEqual]).then(expression.clone())),
        extend(Tag::Super, is_super.then(token([Super, AtLeast])).then(expression.clone())),
        operands(Tag::Equivalent, Equivalent, expression.clone()),
        extend(Tag::Application, token(OpenParenthesis).then(arguments).then(token(CloseParenthesis))),
    ));
    let is_keyword = when(|lexed, at| crate::lexer::AXIOM_OPENERS.has(lexed.token(at)));
    let plain = choice((
        is_keyword.ignore_then(keyword_axiom(parts)),
        assertion(parts),
        expression.clone().then_ignore(relation),
    ))
    .boxed();
    let forced_tag = |lexed: Lexed<'_>, at, _: &[Node]| Tag::Forced(ast::Kind::of_keyword(lexed.word(at)));
    node_by_token(forced_tag, token(Kind).then(plain.clone())).or(plain).boxed()
}

/// One annotation, and a list of them in square brackets.
fn annotation<'a>(value: Rule<'a>) -> (Rule<'a>, Rule<'a>) {
    let bracketed = |annotation: Rule<'a>| {
        let annotations = nested(annotation).repeated().at_least(1);
        node(Tag::Bracketed, token(OpenBracket).then(annotations).then(token(CloseBracket))).boxed()
    };
    let property = node(Tag::AnnotationWord, word("label").or(word("comment"))).or(name());
    let annotation = recursive(|annotation| {
        node(Tag::Annotation, token(At).then(property).then(value).then(bracketed(annotation.boxed()).or_not()))
    });
    (annotation.clone().boxed(), bracketed(annotation.boxed()))
}

fn header<'a>(annotations: Rule<'a>, end: Rule<'a>) -> Rule<'a> {
    let iri = || node(Tag::HeaderIri, token(Iri));
    let iris = iri().then(word("version").then(iri()).or_not());
    let prefix = node(Tag::PrefixName, when(|lexed, at| lexed.word(at) != "_").then(token(Word)));
    choice([
        node(Tag::Ontology, token(Ontology).then(iris.or_not()).then(annotations)).boxed(),
        node(Tag::Prefix, token(Prefix).then(prefix.or_not()).then(token(Colon)).then(iri()).then(end.clone())).boxed(),
        node(Tag::Import, token(Import).then(iri().or(string())).then(end.clone())).boxed(),
        node(Tag::UniqueNames, token(Unique).then(word("names").or(refuse(Unique))).then(end)).boxed(),
    ])
    .boxed()
}

pub(super) fn statement<'a>() -> Rule<'a> {
    let parts = expressions();
    let axiom = axiom(&parts);
    let (annotation, bracketed) = annotation(parts.value.clone());
    let full_stop = when(|lexed, at| lexed.token(at) == Dot && lexed.token(at + 1) == End).then_ignore(token(Dot));
    let end = when(|lexed, at| lexed.token(at) == End).or(full_stop).or(refuse(End));
    let annotations = annotation.repeated().then_ignore(end.clone()).boxed();
    let opened =
        |tag, keyword: Token, body: Rule<'a>| node(tag, token(keyword).then(body).then(annotations.clone())).boxed();
    let declaration = token(Kind).then(list(name())).then(bracketed.or_not()).then(annotations.clone());
    let declaration_tag = |lexed: Lexed<'_>, at, _: &[Node]| Tag::Declaration(ast::Kind::of_keyword(lexed.word(at)));
    choice([
        node_by_token(declaration_tag, declaration).boxed(),
        node(Tag::Stated, axiom.clone().then(annotations.clone())).boxed(),
        opened(Tag::Annotate, Annotate, name().boxed()),
        opened(Tag::Expect, Expect, axiom.clone()),
        opened(Tag::Forbid, Forbid, axiom.clone()),
        opened(Tag::Ask, Ask, axiom),
        opened(Tag::AskAbout, Ask, parts.expression.clone()),
        opened(Tag::Rule, RuleWord, string().boxed()),
        super::clause::clause(&parts, annotations.clone()),
        header(annotations, end.boxed()),
    ])
    .boxed()
}
