//! Turns the tree of a statement into text, groups and possible breaks, in the wanted spelling.

mod clause;
mod respell;

use std::borrow::Cow;
use std::iter::Peekable;

use super::Style;
use super::layout::{Piece, Wrap};
use crate::lexer::{self, Token, is_space};
use crate::lines::is_line_end;
use crate::symbols::{self, Symbol};
use crate::tree::{Siblings, Tag, Tree};
use crate::vocabulary::Comparison;
use crate::{Span, spell};

/// There are none if a change of spelling leaves no place for one of the comments.
pub(super) fn pieces(statement: Tree<'_>, style: Style) -> Option<Vec<Piece<'_>>> {
    let Tree { source, .. } = statement;
    let is_own = |(token, span): &(Token, Span)| *token == Token::Comment && span.start > statement.span().start;
    let mut comments = Vec::new();
    if source.contains('#') {
        comments.extend(lexer::tokens(source).filter(is_own).map(|(_, span)| span));
    }
    let mut printer =
        Printer { source, style, comments: comments.into_iter().peekable(), pieces: Vec::new(), is_respelling: false };
    printer.statement(statement);
    let Printer { mut comments, mut pieces, .. } = printer;
    let last = comments.next_if(|comment| comment.start >= statement.span().end);
    pieces.extend(last.map(|comment| Piece::Comment(source[comment.range()].trim_end_matches(is_space))));
    comments.next().is_none().then_some(pieces)
}

struct Printer<'a> {
    source: &'a str,
    style: Style,
    /// Those not printed yet.
    comments: Peekable<std::vec::IntoIter<Span>>,
    pieces: Vec<Piece<'a>>,
    /// Whether words are changing places, so that a name such as `range` could turn into a keyword.
    is_respelling: bool,
}

impl<'a> Printer<'a> {
    fn text(&mut self, text: impl Into<Cow<'a, str>>) -> &mut Self {
        self.pieces.push(Piece::Text(text.into()));
        self
    }

    /// Prints the comments that stand before `offset`, each followed by a new line. Tells whether there were any.
    fn comments_before(&mut self, offset: u32, wrap: Wrap) -> bool {
        let mut is_on_new_line = false;
        while let Some(comment) = self.comments.next_if(|comment| comment.start < offset) {
            let before = self.source[..comment.start as usize].trim_end_matches(|it| is_space(it) && !is_line_end(it));
            if !is_on_new_line && before.ends_with(is_line_end) {
                self.pieces.push(Piece::Break { wrap, is_forced: true });
            }
            self.pieces.push(Piece::Comment(self.source[comment.range()].trim_end_matches(is_space)));
            self.pieces.push(Piece::Break { wrap, is_forced: true });
            is_on_new_line = true;
        }
        is_on_new_line
    }

    /// A possible break between two parts. It is kept if the author made it.
    fn gap(&mut self, end: u32, next: Tree<'a>, wrap: Wrap) -> &mut Self {
        if !self.comments_before(next.span().start, wrap) {
            let is_forced = self.source[end as usize..next.span().start as usize].contains(is_line_end);
            self.pieces.push(Piece::Break { wrap, is_forced });
        }
        self
    }

    /// The last token of a construct.
    fn closer(&mut self, tree: Tree<'a>, text: &'a str) -> &mut Self {
        self.comments_before(tree.span().end, Wrap::AsNeeded);
        self.text(text)
    }

    fn group(&mut self, content: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        self.pieces.push(Piece::Open);
        content(self);
        self.pieces.push(Piece::Close);
        self
    }

    /// The first token at or after `offset`, as written.
    fn token_at(&self, offset: u32) -> &'a str {
        let rest = &self.source[offset as usize..];
        lexer::tokens(rest).find(|(token, _)| *token != Token::Comment).map_or("", |(_, span)| &rest[span.range()])
    }

    /// The spelling of the symbol that is the first token at or after `offset`.
    fn spelling(&self, symbol: Symbol, offset: u32) -> &'a str {
        match self.style {
            Style::Preserve => self.token_at(offset),
            Style::Unicode => symbol.unicode,
            Style::Ascii => symbol.ascii.unwrap_or(symbol.unicode),
        }
    }

    /// Operands with an operator before each but the first.
    fn infix(&mut self, tree: Tree<'a>, symbol: Option<Symbol>, wrap: Wrap) -> &mut Self {
        let mut previous = None;
        for operand in tree.children() {
            if let Some(end) = previous.replace(operand.span().end) {
                let operator = symbol.map_or_else(|| self.token_at(end), |symbol| self.spelling(symbol, end));
                self.gap(end, operand, wrap).text(operator).text(" ");
            }
            self.node(operand);
        }
        self
    }

    /// Items with commas between. Single names fill the lines, and larger items get one each.
    fn list(&mut self, items: Siblings<'a>) -> &mut Self {
        let wrap = if items.into_iter().all(|item| item.nodes.len() == 1) { Wrap::AsNeeded } else { Wrap::Together };
        self.group(|printer| {
            let mut previous = None;
            for item in items {
                if let Some(end) = previous.replace(item.span().end) {
                    printer.text(",").gap(end, item, wrap);
                }
                printer.node(item);
            }
            printer
        })
    }

    fn statement(&mut self, tree: Tree<'a>) {
        let mut annotations = tree.children();
        let mut body = annotations.take_leading(|tag| tag != Tag::Annotation);
        let (start, keyword) = (tree.span().start, self.token_at(tree.span().start));
        let mut end = body.last().map_or(start + keyword.len() as u32, |last| last.span().end);
        match tree.tag() {
            Tag::Stated => self.node(body.required()),
            Tag::UniqueNames => self.text("unique ").closer(tree, "names"),
            Tag::Ontology => self.text(keyword).next_if_any(" ", &mut body).next_if_any(" version ", &mut body),
            Tag::Prefix => {
                let mut prefix = body.take_leading(|tag| tag == Tag::PrefixName);
                self.text("prefix ").next_if_any("", &mut prefix).text(": ").node(body.required())
            }
            Tag::Declaration(_) => {
                let names = body.take_leading(|tag| tag == Tag::Name);
                self.text(keyword).text(" ").list(names).next_if_any(" ", &mut body)
            }
            Tag::Clause(_) => self.text(keyword).text(" ").clause(body),
            _ => self.text(keyword).text(" ").node(body.required()),
        };
        let has_several = annotations.count() > 1;
        for annotation in annotations {
            self.gap(end, annotation, Wrap::Clause);
            if let Some(Piece::Break { is_forced, .. }) = self.pieces.last_mut() {
                *is_forced |= has_several;
            }
            self.node(annotation);
            end = annotation.span().end;
        }
    }

    fn node(&mut self, tree: Tree<'a>) -> &mut Self {
        self.comments_before(tree.span().start, Wrap::AsNeeded);
        crate::with_stack(|| self.construct(tree))
    }

    /// An optional part, with the text that goes before it.
    fn next_if_any(&mut self, before: &'a str, parts: &mut Siblings<'a>) -> &mut Self {
        match parts.next() {
            Some(part) => self.text(before).node(part),
            None => self,
        }
    }

    fn construct(&mut self, tree: Tree<'a>) -> &mut Self {
        let (mut parts, start) = (tree.children(), tree.span().start);
        let starts_with_keyword = tree.children().next().is_none_or(|first| first.span().start > start);
        match tree.tag() {
            Tag::Forced(_) | Tag::Property(_) => self.text(self.token_at(start)).text(" ").node(parts.required()),
            Tag::Disjoint | Tag::Inverses | Tag::Equivalent | Tag::Same | Tag::Different if starts_with_keyword => {
                self.text(self.token_at(start)).text(" ").list(parts)
            }
            Tag::Partition | Tag::Key | Tag::Domain | Tag::Range => {
                self.text(self.token_at(start)).text(" ").node(parts.required()).text(" : ");
                if parts.count() == 1 { self.node(parts.required()) } else { self.list(parts) }
            }
            Tag::Sub => self.infix(tree, Some(symbols::SUB), Wrap::Clause),
            Tag::Super => self.infix(tree, Some(symbols::SUPER), Wrap::Clause),
            Tag::Equivalent => self.infix(tree, Some(symbols::EQUIVALENT), Wrap::Clause),
            Tag::Different => self.infix(tree, Some(symbols::NOT_EQUAL), Wrap::Clause),
            Tag::Same => self.infix(tree, None, Wrap::Clause),
            Tag::Membership => self.membership(tree, starts_with_keyword),
            Tag::Application => self.application(tree),

            Tag::Atoms => self.atoms(tree),
            Tag::Atom | Tag::Member | Tag::Comparison => self.atom(tree),
            Tag::Relation(relation) => self.relation(tree, relation),

            Tag::Top => self.text(self.spelling(symbols::TOP, start)),
            Tag::Bottom => self.text(self.spelling(symbols::BOTTOM, start)),
            Tag::Parentheses => self.text("(").node(parts.required()).closer(tree, ")"),
            Tag::OneOf => self.text("{").list(parts).closer(tree, "}"),
            Tag::Not => {
                let not = self.spelling(symbols::NOT, start);
                self.text(not).text(if not.is_ascii() { " " } else { "" }).node(parts.required())
            }
            Tag::And | Tag::Or | Tag::Chain => self.junction(tree, starts_with_keyword),
            Tag::Exists | Tag::Some | Tag::ForAll | Tag::Count(_) | Tag::HasValue | Tag::HasSelf => {
                self.restriction(tree, starts_with_keyword)
            }
            Tag::Inverse => self.inverse(tree, !starts_with_keyword),
            Tag::Restriction => self.node(parts.required()).text("[").list(parts).closer(tree, "]"),
            Tag::Facet(comparison) => {
                match comparison {
                    Some(Comparison::AtLeast) => self.text(self.spelling(symbols::AT_LEAST, start)),
                    Some(Comparison::AtMost) => self.text(self.spelling(symbols::AT_MOST, start)),
                    Some(Comparison::Above | Comparison::Below) => self.text(self.token_at(start)),
                    None => self.node(parts.required()),
                };
                self.text(" ").node(parts.required())
            }

            Tag::Typed => self.node(parts.required()).text("^^").node(parts.required()),
            Tag::Annotation => self.annotation(tree),
            Tag::Bracketed => self.text("[").group(|it| it.annotations_inside(tree)).closer(tree, "]"),
            Tag::Name if self.is_respelling && lexer::is_keyword(tree.text()) => {
                self.text(spell::local(tree.text()).unwrap_or(tree.text().into()))
            }
            _ => self.text(tree.text()),
        }
    }

    /// A conjunction, disjunction or chain.
    fn junction(&mut self, tree: Tree<'a>, starts_with_operator: bool) -> &mut Self {
        let symbol = match tree.tag() {
            Tag::And => symbols::AND,
            Tag::Or => symbols::OR,
            _ => symbols::COMPOSE,
        };
        if starts_with_operator {
            // After a parenthesis `o` would be a name.
            let operator =
                if tree.tag() == Tag::Chain { symbol.unicode } else { self.spelling(symbol, tree.span().start) };
            return self.text(operator).next_if_any(" ", &mut tree.children());
        }
        if tree.tag() != Tag::Chain {
            return self.group(|it| it.infix(tree, Some(symbol), Wrap::Together));
        }
        // No token changes its place, but a name next to `o` could be read as a keyword.
        let was_textbook = !self.token_at(tree.children().required().span().end).is_ascii();
        let start = tree.span().start;
        self.group(|it| it.respelled(was_textbook, start, |it, _| it.infix(tree, Some(symbol), Wrap::Together)))
    }

    /// `∈` and angle brackets stay, unless ASCII is wanted.
    fn membership(&mut self, tree: Tree<'a>, has_pair: bool) -> &mut Self {
        let (mut parts, keeps) = (tree.children(), self.style != Style::Ascii);
        let mut last = parts.required();
        if has_pair {
            let is_angled = keeps && self.token_at(tree.span().start) != "(";
            self.text(if is_angled { "⟨" } else { "(" }).node(last).text(", ");
            last = parts.required();
            self.node(last).text(if is_angled { "⟩" } else { ")" });
        } else {
            self.node(last);
        }
        let predicate = parts.required();
        let between = &self.source[last.span().end as usize..predicate.span().start as usize];
        let is_element = keeps && lexer::tokens(between).any(|(token, _)| token == Token::In);
        self.text(if is_element { " ∈ " } else { " : " }).node(predicate)
    }

    fn application(&mut self, tree: Tree<'a>) -> &mut Self {
        let mut parts = tree.children();
        let predicate = parts.required();
        // In `r min 2 (a)` the argument would be read as the filler.
        let has_count = predicate.descendants().any(|it| matches!(it.tag(), Tag::Count(_)));
        if self.style == Style::Ascii && has_count && predicate.tag() != Tag::Parentheses {
            self.text("(").node(predicate).text(")");
        } else {
            self.node(predicate);
        }
        self.text("(").node(parts.required()).next_if_any(", ", &mut parts).closer(tree, ")")
    }

    fn annotation(&mut self, tree: Tree<'a>) -> &mut Self {
        let mut parts = tree.children();
        let (property, value) = (parts.required(), parts.required());
        self.text("@").node(property).text(" ").node(value);
        let Some(bracketed) = parts.next() else { return self };
        self.group(|it| it.gap(value.span().end, bracketed, Wrap::Together).node(bracketed))
    }

    fn annotations_inside(&mut self, brackets: Tree<'a>) -> &mut Self {
        let mut previous = None;
        for annotation in brackets.children() {
            if let Some(end) = previous.replace(annotation.span().end) {
                self.gap(end, annotation, Wrap::Together);
            }
            self.node(annotation);
        }
        self
    }
}
