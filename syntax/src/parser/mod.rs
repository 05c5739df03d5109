//! Parses statements, each on its own, into flat trees.

mod builder;
mod clause;
mod expression;
mod message;
mod shortcut;
mod statement;

use chumsky::Parser;

use crate::lexer::{self, Token, Tokens};
use crate::tree::{Node, Tag};
use crate::{Span, SyntaxError};
use builder::{Builder, Rule};
pub(crate) use builder::{Failure, Lexed};
pub(crate) use message::code;

/// About how much text a token or a node takes, for sizing buffers.
pub(crate) const BYTES_PER_TOKEN: usize = 8;

/// The tokens of several statements, stored together.
#[derive(Default)]
pub(crate) struct Batch<'a> {
    tokens: Vec<Token>,
    spans: Vec<Span>,
    /// Each text, with the index of its first token.
    statements: Vec<(&'a str, usize)>,
}

impl<'a> Batch<'a> {
    /// With room for the tokens that a text of this size usually has.
    pub(crate) fn sized(bytes: usize, statements: usize) -> Self {
        let tokens = bytes / BYTES_PER_TOKEN;
        Self {
            tokens: Vec::with_capacity(tokens),
            spans: Vec::with_capacity(tokens),
            statements: Vec::with_capacity(statements),
        }
    }

    pub(crate) fn push(&mut self, text: &'a str) {
        let first = self.tokens.len();
        for (token, span) in lexer::tokens(text) {
            if token != Token::Comment {
                self.tokens.push(token);
                self.spans.push(span);
            }
        }
        lexer::settle_keywords(text, &mut self.tokens[first..], &self.spans[first..]);
        self.statements.push((text, first));
    }

    /// A batch of one statement.
    pub(crate) fn of(text: &'a str) -> Self {
        let mut batch = Self::default();
        batch.push(text);
        batch
    }

    pub(crate) fn get(&self, index: usize) -> Lexed<'_> {
        let (text, first) = self.statements[index];
        let end = self.statements.get(index + 1).map_or(self.tokens.len(), |&(_, next)| next);
        Lexed { text, tokens: &self.tokens[first..end], spans: &self.spans[first..end] }
    }
}

/// The grammar with its buffers. It serves many statements, whose tokens must outlive it.
pub(crate) struct StatementParser<'a> {
    grammar: Rule<'a>,
    builder: Builder<'a>,
    scratch: Vec<usize>,
}

impl<'a> StatementParser<'a> {
    pub(crate) fn new() -> Self {
        Self { grammar: statement::statement(), builder: Builder::default(), scratch: Vec::new() }
    }

    /// Appends the tree of a statement to `nodes`. That of a broken one holds just its names.
    pub(crate) fn parse(&mut self, lexed: Lexed<'a>, nodes: &mut Vec<Node>) -> Option<SyntaxError> {
        if shortcut::parse(lexed, nodes) { None } else { self.parse_by_grammar(lexed, nodes) }
    }

    fn parse_by_grammar(&mut self, lexed: Lexed<'a>, nodes: &mut Vec<Node>) -> Option<SyntaxError> {
        let Some(failure) = self.failure(lexed) else {
            builder::append_in_pre_order(&self.builder.nodes, nodes, &mut self.scratch);
            return None;
        };
        append_broken(lexed, nodes);
        let error = message::about_variable(lexed, failure).or_else(|| crate::slips::recognise(lexed, failure));
        Some(error.unwrap_or_else(|| message::describe(lexed, failure)))
    }

    /// Where the tokens stop being the start of a statement, unless they are a whole one.
    pub(crate) fn failure(&mut self, lexed: Lexed<'a>) -> Option<Failure> {
        self.builder.lexed = lexed;
        self.builder.failure = Failure::default();
        self.builder.nodes.clear();
        let is_parsed = self.grammar.check_with_state(lexed.tokens, &mut self.builder).has_output();
        (!is_parsed).then_some(self.builder.failure)
    }
}

fn append_broken(lexed: Lexed<'_>, nodes: &mut Vec<Node>) {
    let root = nodes.len();
    let span = lexed.spans.first().zip(lexed.spans.last()).map_or(Span::default(), |(first, last)| first.to(*last));
    nodes.push(Node { tag: Tag::Broken, span, size: 1 });
    if !matches!(lexed.token(0), Token::Prefix | Token::Import | Token::Ontology | Token::Unique) {
        let is_shorthand = |at: usize| at > 0 && lexed.token(at - 1) == Token::At && lexer::is_keyword(lexed.word(at));
        let names = (0..lexed.tokens.len()).filter(|&at| Tokens::NAMES.has(lexed.token(at)) && !is_shorthand(at));
        nodes.extend(names.map(|at| Node { tag: Tag::Name, span: lexed.spans[at], size: 1 }));
    }
    nodes[root].size = (nodes.len() - root) as u32;
}
