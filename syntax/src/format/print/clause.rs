//! Prints rules and queries.

use super::super::layout::Wrap;
use super::{Printer, Style};
use crate::ast::Relation;
use crate::lexer::{self, Token};
use crate::symbols;
use crate::tree::{Siblings, Tag, Tree};

impl<'a> Printer<'a> {
    /// The body, and the head if there is one.
    pub(super) fn clause(&mut self, mut sides: Siblings<'a>) -> &mut Self {
        let body = sides.required();
        self.node(body);
        let Some(head) = sides.next() else { return self };
        let arrow = self.spelling(symbols::ARROW, body.span().end);
        self.gap(body.span().end, head, Wrap::Clause).text(arrow).text(" ").node(head)
    }

    pub(super) fn atoms(&mut self, tree: Tree<'a>) -> &mut Self {
        self.group(|printer| {
            let mut previous = None;
            for atom in tree.children() {
                if let Some(end) = previous.replace(atom.span().end) {
                    printer.text(",").gap(end, atom, Wrap::AsNeeded);
                }
                printer.node(atom);
            }
            printer
        })
    }

    pub(super) fn atom(&mut self, tree: Tree<'a>) -> &mut Self {
        let mut parts = tree.children();
        let first = parts.required();
        match tree.tag() {
            Tag::Member => self.node(first).text(" : ").node(parts.required()),
            Tag::Comparison => self.node(first).text(" ").node(parts.required()).text(" ").node(parts.required()),
            _ => {
                // In `r min 2 (?x)` the argument would be read as the filler.
                let has_count = first.descendants().any(|it| matches!(it.tag(), Tag::Count(_)));
                let is_bare = self.style != Style::Ascii || !has_count || first.tag() == Tag::Parentheses;
                let [open, close] = if is_bare { ["", "("] } else { ["(", ")("] };
                self.text(open).node(first).text(close).node(parts.required());
                parts.fold(self, |printer, argument| printer.text(", ").node(argument)).closer(tree, ")")
            }
        }
    }

    pub(super) fn relation(&mut self, tree: Tree<'a>, relation: Relation) -> &mut Self {
        let symbol = match relation {
            _ if lexer::only_token(tree.text()) == Some(Token::Word) => None,
            Relation::NotEqual => Some(symbols::NOT_EQUAL),
            Relation::LessOrEqual => Some(symbols::AT_MOST),
            Relation::GreaterOrEqual => Some(symbols::AT_LEAST),
            Relation::Equal | Relation::Less | Relation::Greater => None,
        };
        self.text(symbol.map_or(tree.text(), |symbol| self.spelling(symbol, tree.span().start)))
    }
}
