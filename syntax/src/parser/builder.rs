//! The state of one parse, and the combinators that grow the tree in it.
//!
//! Parsers return nothing and fail with no information, which costs nothing. Nodes are pushed in post-order as they
//! are recognised, and dropped when chumsky backtracks. For an error message the state remembers the furthest token
//! at which a parser failed, and the tokens that would have done there.

use chumsky::input::{Checkpoint, Cursor, InputRef};
use chumsky::inspector::Inspector;
use chumsky::prelude::*;

use crate::lexer::{Token, Tokens};
use crate::tree::{Node, Tag};
use crate::{MAX_NESTING, Span};

pub(super) type Input<'a> = &'a [Token];
pub(super) type Extra<'a> = extra::Full<EmptyErr, Builder<'a>, ()>;
pub(super) type Rule<'a> = Boxed<'a, 'a, Input<'a>, (), Extra<'a>>;
type Stream<'a, 'parse> = InputRef<'a, 'parse, Input<'a>, Extra<'a>>;

/// A piece of the grammar.
pub(super) trait Piece<'a>: Parser<'a, Input<'a>, (), Extra<'a>> + Clone + 'a {}

impl<'a, P: Parser<'a, Input<'a>, (), Extra<'a>> + Clone + 'a> Piece<'a> for P {}

/// The tokens of one statement, without its comments.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lexed<'a> {
    pub(crate) text: &'a str,
    pub(crate) tokens: &'a [Token],
    pub(crate) spans: &'a [Span],
}

impl<'a> Lexed<'a> {
    #[inline]
    pub(crate) fn token(self, at: usize) -> Token {
        self.tokens.get(at).copied().unwrap_or(Token::End)
    }

    #[inline]
    pub(crate) fn word(self, at: usize) -> &'a str {
        self.spans.get(at).map_or("", |span| &self.text[span.range()])
    }
}

/// The furthest token at which a parse failed, and the tokens that would have done there.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Failure {
    /// The index of the token.
    pub(crate) at: usize,
    pub(crate) expected: Tokens,
    pub(crate) is_too_deep: bool,
}

#[derive(Default)]
pub(super) struct Builder<'a> {
    pub(super) lexed: Lexed<'a>,
    pub(super) nodes: Vec<Node>,
    pub(super) failure: Failure,
    depth: usize,
}

impl Builder<'_> {
    #[inline]
    fn fail(&mut self, at: usize, expected: Tokens) -> Result<(), EmptyErr> {
        if at > self.failure.at {
            self.failure.at = at;
            self.failure.expected = expected;
        } else if at == self.failure.at {
            self.failure.expected = self.failure.expected.union(expected);
        }
        Err(EmptyErr::default())
    }

    /// Makes the nodes from `first` on the children of a node that ends before the token at `end`.
    #[inline]
    fn close(&mut self, tag: Tag, first: usize, start: u32, end: usize) {
        let span = Span { start, end: self.lexed.spans[end - 1].end };
        self.nodes.push(Node { tag, span, size: (self.nodes.len() - first + 1) as u32 });
    }
}

impl<'a> Inspector<'a, Input<'a>> for Builder<'a> {
    type Checkpoint = usize;

    #[inline]
    fn on_token(&mut self, _: &Token) {}

    #[inline]
    fn on_save<'parse>(&self, _: &Cursor<'a, 'parse, Input<'a>>) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn on_rewind<'parse>(&mut self, checkpoint: &Checkpoint<'a, 'parse, Input<'a>, usize>) {
        self.nodes.truncate(*checkpoint.inspector());
    }
}

#[inline]
fn position(stream: &Stream<'_, '_>) -> usize {
    *stream.cursor().inner()
}

/// One token of a set.
pub(super) fn token<'a>(set: impl Into<Tokens>) -> impl Piece<'a> {
    let set = set.into();
    custom(move |stream: &mut Stream<'a, '_>| {
        let at = position(stream);
        if !set.has(stream.state().lexed.token(at)) {
            return stream.state().fail(at, set);
        }
        stream.skip();
        Ok(())
    })
}

/// Fails where a token of this kind was expected, but the one found will not do.
pub(super) fn refuse<'a>(expected: Token) -> impl Piece<'a> {
    custom(move |stream: &mut Stream<'a, '_>| {
        let at = position(stream);
        stream.state().fail(at, expected.into())
    })
}

/// Succeeds without taking a token if the test passes on the tokens and the position. It adds nothing to messages.
pub(super) fn when<'a>(test: impl Fn(Lexed<'a>, usize) -> bool + Clone + 'a) -> impl Piece<'a> {
    custom(move |stream: &mut Stream<'a, '_>| {
        let at = position(stream);
        if test(stream.state().lexed, at) { Ok(()) } else { Err(EmptyErr::default()) }
    })
}

/// A node around what `inner` recognises.
pub(super) fn node<'a, O>(tag: Tag, inner: impl Parser<'a, Input<'a>, O, Extra<'a>> + Clone + 'a) -> impl Piece<'a> {
    node_by_token(move |_, _, _| tag, inner)
}

/// A node whose tag depends on the token that it starts at, or on its descendants.
pub(super) fn node_by_token<'a, O>(
    tag: impl Fn(Lexed<'a>, usize, &[Node]) -> Tag + Clone + 'a,
    inner: impl Parser<'a, Input<'a>, O, Extra<'a>> + Clone + 'a,
) -> impl Piece<'a> {
    custom(move |stream: &mut Stream<'a, '_>| {
        let (start, first) = (position(stream), stream.state().nodes.len());
        stream.check(&inner)?;
        let (end, state) = (position(stream), stream.state());
        state.close(tag(state.lexed, start, &state.nodes[first..]), first, state.lexed.spans[start].start, end);
        Ok(())
    })
}

/// A node around the previous node and what `rest` recognises: an infix or postfix operator.
pub(super) fn extend<'a, O>(tag: Tag, rest: impl Parser<'a, Input<'a>, O, Extra<'a>> + Clone + 'a) -> impl Piece<'a> {
    custom(move |stream: &mut Stream<'a, '_>| {
        let count = stream.state().nodes.len();
        stream.check(&rest)?;
        let (end, state) = (position(stream), stream.state());
        let previous = state.nodes[count - 1];
        state.close(tag, count - previous.size as usize, previous.span.start, end);
        Ok(())
    })
}

/// One level of nesting. Every recursion of the grammar passes through here, so the depth is capped before it costs
/// anything, and the stack grows when the caller's is too small.
pub(super) fn nested<'a, O>(inner: impl Parser<'a, Input<'a>, O, Extra<'a>> + Clone + 'a) -> impl Piece<'a> {
    custom(move |stream: &mut Stream<'a, '_>| {
        let (at, state) = (position(stream), stream.state());
        if state.depth > MAX_NESTING {
            state.failure.is_too_deep = true;
            return state.fail(at, Tokens::default());
        }
        state.depth += 1;
        let result = crate::with_stack(|| stream.check(&inner));
        stream.state().depth -= 1;
        result
    })
}

/// Copies a post-order tree to the end of `target` in pre-order, in which a node stands before its first descendant
/// and after each of its ancestors. `open` is scratch space for the first descendants of those.
pub(super) fn append_in_pre_order(nodes: &[Node], target: &mut Vec<Node>, open: &mut Vec<usize>) {
    let base = target.len();
    target.extend_from_slice(nodes);
    open.clear();
    for (at, node) in nodes.iter().enumerate().rev() {
        while open.last().is_some_and(|&first| first > at) {
            open.pop();
        }
        let first = at + 1 - node.size as usize;
        target[base + first + open.len()] = *node;
        open.push(first);
    }
}
