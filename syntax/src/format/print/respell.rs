//! Prints restrictions and inverses, whose words stand in another order in ASCII than in a textbook.

use super::{Printer, Style};
use crate::ast::{Bound, Expr, ExprKind};
use crate::symbols;
use crate::tree::{Tag, Tree};

impl<'a> Printer<'a> {
    /// Prints a construct whose two spellings differ in more than one token. `print` is told which one is wanted.
    /// A comment before `head_end`, among the tokens that would change places, keeps the spelling as it is.
    pub(super) fn respelled(
        &mut self,
        was_textbook: bool,
        head_end: u32,
        print: impl FnOnce(&mut Self, bool) -> &mut Self,
    ) -> &mut Self {
        let is_pinned = self.comments.peek().is_some_and(|comment| comment.start < head_end);
        let is_textbook =
            if is_pinned || self.style == Style::Preserve { was_textbook } else { self.style == Style::Unicode };
        let outer = self.is_respelling;
        self.is_respelling |= is_textbook != was_textbook;
        print(self, is_textbook);
        self.is_respelling = outer;
        self
    }

    pub(super) fn inverse(&mut self, tree: Tree<'a>, was_textbook: bool) -> &mut Self {
        let role = tree.children().required();
        self.respelled(was_textbook, tree.span().end, |it, is_textbook| match (is_textbook, role.tag()) {
            (false, _) => it.text("inverse ").node(role),
            (true, Tag::Inverse) => it.text("(").node(role).text(")").closer(tree, symbols::INVERSE.unicode),
            (true, _) => it.node(role).closer(tree, symbols::INVERSE.unicode),
        })
    }

    pub(super) fn restriction(&mut self, tree: Tree<'a>, was_textbook: bool) -> &mut Self {
        self.respelled(was_textbook, head_end(tree), |it, is_textbook| {
            if is_textbook { it.textbook_restriction(tree) } else { it.ascii_restriction(tree) }
        })
    }

    fn textbook_restriction(&mut self, tree: Tree<'a>) -> &mut Self {
        match Expr(tree).kind() {
            ExprKind::Exists { role, filler: Some(filler) } if is_singleton(filler.0) => {
                self.text("∃").node(role.0).text(".(").node(filler.0).text(")")
            }
            ExprKind::Exists { role, filler } => self.text("∃").node(role.0).filler(".", filler),
            ExprKind::ForAll { role, filler } => self.text("∀").node(role.0).filler(".", Some(filler)),
            ExprKind::HasSelf(role) => self.text("∃").node(role.0).text(".").closer(tree, "Self"),
            ExprKind::HasValue { role, .. } => {
                self.text("∃").node(role.0).text(".{").node(value(tree)).closer(tree, "}")
            }
            ExprKind::Count { bound, role, filler, .. } => {
                let symbol = match bound {
                    Bound::AtLeast => self.spelling(symbols::AT_LEAST, tree.span().start),
                    Bound::AtMost => self.spelling(symbols::AT_MOST, tree.span().start),
                    Bound::Exactly => "=",
                };
                self.text(symbol).node(cardinality(tree)).text(" ").node(role.0).filler(".", filler)
            }
            _ => unreachable!("it is a restriction"),
        }
    }

    fn ascii_restriction(&mut self, tree: Tree<'a>) -> &mut Self {
        match Expr(tree).kind() {
            ExprKind::Exists { role, filler: None } => self.node(role.0).text(" some Thing"),
            // Only the textbook spelling needs the parentheses of `∃r.({a})`.
            ExprKind::Exists { role, filler: Some(filler) }
                if tree.tag() == Tag::Exists && is_singleton(filler.0.without_parentheses()) =>
            {
                self.node(role.0).text(" some ").node(filler.0.without_parentheses())
            }
            ExprKind::Exists { role, filler } => self.node(role.0).filler(" some ", filler),
            ExprKind::ForAll { role, filler } => self.node(role.0).filler(" only ", Some(filler)),
            ExprKind::HasSelf(role) => self.node(role.0).text(" ").closer(tree, "Self"),
            ExprKind::HasValue { role, .. } => self.node(role.0).text(" value ").node(value(tree)),
            ExprKind::Count { bound, role, filler, .. } => {
                let word = match bound {
                    Bound::AtLeast => " min ",
                    Bound::AtMost => " max ",
                    Bound::Exactly => " exactly ",
                };
                self.node(role.0).text(word).node(cardinality(tree)).filler(" ", filler)
            }
            _ => unreachable!("it is a restriction"),
        }
    }

    fn filler(&mut self, separator: &'a str, filler: Option<Expr<'a>>) -> &mut Self {
        let Some(filler) = filler else { return self };
        self.text(separator).node(filler.0)
    }
}

fn is_singleton(tree: Tree<'_>) -> bool {
    tree.tag() == Tag::OneOf && tree.children().count() == 1
}

/// The `a` of `∃r.{a}` or `r value a`.
fn value(restriction: Tree<'_>) -> Tree<'_> {
    let last = restriction.children().last().expect("it has a value");
    if last.tag() == Tag::OneOf { last.children().required() } else { last }
}

fn cardinality(restriction: Tree<'_>) -> Tree<'_> {
    restriction.children().find(|part| part.tag() == Tag::Cardinality).expect("it has a number")
}

/// Where the filler of a restriction starts, or else where the restriction ends.
fn head_end(restriction: Tree<'_>) -> u32 {
    match Expr(restriction).kind() {
        ExprKind::Exists { filler: Some(filler), .. }
        | ExprKind::Count { filler: Some(filler), .. }
        | ExprKind::ForAll { filler, .. } => filler.outer_span().start,
        _ => restriction.span().end,
    }
}
