//! Concepts, roles and data ranges, which share one grammar.

use super::{Bound, List, Literal, Name, Value};
use crate::Span;
use crate::tree::{Tag, Tree};
use crate::vocabulary::Comparison;

/// The outermost construct of an expression, with its parts.
#[derive(Clone, Debug)]
pub enum ExprKind<'a> {
    Name(Name<'a>),
    Top,
    Bottom,
    Not(Expr<'a>),
    /// `A ⊓ B ⊓ C` is one conjunction, and `(A ⊓ B) ⊓ C` two. `(⊓ A)` has one operand and `(⊓)` none.
    And(List<'a, Expr<'a>>),
    Or(List<'a, Expr<'a>>),
    OneOf(List<'a, Value<'a>>),
    /// `∃r` has no filler.
    Exists {
        role: Expr<'a>,
        filler: Option<Expr<'a>>,
    },
    ForAll {
        role: Expr<'a>,
        filler: Expr<'a>,
    },
    Count {
        bound: Bound,
        count: u32,
        role: Expr<'a>,
        filler: Option<Expr<'a>>,
    },
    /// `∃r.{a}` or `r value a`. But `∃r.({a})` and `r some {a}` are [`Exists`](Self::Exists).
    HasValue {
        role: Expr<'a>,
        value: Value<'a>,
    },
    HasSelf(Expr<'a>),
    Inverse(Expr<'a>),
    /// `r ∘ s`, left of `⊑` or as the role of a restriction (`∀r∘s.C`). `(∘ r)` has one step.
    Chain(List<'a, Expr<'a>>),
    /// `xsd:integer[≥ 18, < 65]`.
    Restriction {
        datatype: Name<'a>,
        facets: List<'a, Facet<'a>>,
    },
}

/// An expression. Parentheses around it are looked through.
#[derive(Clone, Copy, Debug)]
pub struct Expr<'a>(pub(crate) Tree<'a>);

impl<'a> Expr<'a> {
    /// Without the parentheses around it.
    #[inline]
    pub fn span(self) -> Span {
        self.0.without_parentheses().span()
    }

    /// With the parentheses around it.
    pub fn outer_span(self) -> Span {
        self.0.span()
    }

    /// The name, if the expression is nothing more.
    #[inline]
    pub fn as_name(self) -> Option<Name<'a>> {
        let tree = self.0.without_parentheses();
        (tree.tag() == Tag::Name).then(|| Name::new(tree))
    }

    /// Its outermost construct, which is the same for both spellings.
    pub fn kind(self) -> ExprKind<'a> {
        let tree = self.0.without_parentheses();
        let mut parts = tree.children();
        match tree.tag() {
            Tag::Name => ExprKind::Name(Name::new(tree)),
            Tag::Top => ExprKind::Top,
            Tag::Bottom => ExprKind::Bottom,
            Tag::Not => ExprKind::Not(Expr(parts.required())),
            Tag::And => ExprKind::And(List::new(parts, Expr)),
            Tag::Or => ExprKind::Or(List::new(parts, Expr)),
            Tag::OneOf => ExprKind::OneOf(List::new(parts, Value::new)),
            Tag::Exists | Tag::Some => {
                let (role, filler) = (Expr(parts.required()), parts.next());
                match filler.filter(|_| tree.tag() == Tag::Exists).and_then(only_value) {
                    Some(value) => ExprKind::HasValue { role, value },
                    None => ExprKind::Exists { role, filler: filler.map(Expr) },
                }
            }
            Tag::ForAll => ExprKind::ForAll { role: Expr(parts.required()), filler: Expr(parts.required()) },
            Tag::Count(bound) => {
                let (first, second) = (parts.required(), parts.required());
                let (count, role) = if first.tag() == Tag::Cardinality { (first, second) } else { (second, first) };
                let count = count.text().parse().expect("the parser checks cardinalities");
                ExprKind::Count { bound, count, role: Expr(role), filler: parts.next().map(Expr) }
            }
            Tag::HasValue => ExprKind::HasValue { role: Expr(parts.required()), value: Value::new(parts.required()) },
            Tag::HasSelf => ExprKind::HasSelf(Expr(parts.required())),
            Tag::Inverse => ExprKind::Inverse(Expr(parts.required())),
            Tag::Chain => ExprKind::Chain(List::new(parts, Expr)),
            Tag::Restriction => {
                ExprKind::Restriction { datatype: Name::new(parts.required()), facets: List::new(parts, Facet) }
            }
            tag => unreachable!("{tag:?} is no expression"),
        }
    }
}

/// The `a` of a filler `{a}`.
fn only_value(filler: Tree<'_>) -> Option<Value<'_>> {
    let mut values = filler.children();
    let first = values.next().filter(|_| filler.tag() == Tag::OneOf)?;
    values.next().is_none().then(|| Value::new(first))
}

pub(super) fn is_expression(tag: Tag) -> bool {
    use Tag::*;
    matches!(tag, Name | Top | Bottom | Not | And | Or | OneOf | Inverse | Chain | Restriction)
        || matches!(tag, Exists | Some | ForAll | Count(_) | HasValue | HasSelf)
}

/// What a facet constrains.
#[derive(Clone, Copy, Debug)]
pub enum FacetKind<'a> {
    /// `≥`
    MinInclusive,
    /// `>`
    MinExclusive,
    /// `≤`
    MaxInclusive,
    /// `<`
    MaxExclusive,
    Length,
    MinLength,
    MaxLength,
    Pattern,
    LangRange,
    /// Any facet, by its prefixed name or IRI.
    Named(Name<'a>),
}

impl FacetKind<'_> {
    pub(crate) fn from_word(word: &str) -> Option<Self> {
        Some(match word {
            "minInclusive" => Self::MinInclusive,
            "minExclusive" => Self::MinExclusive,
            "maxInclusive" => Self::MaxInclusive,
            "maxExclusive" => Self::MaxExclusive,
            "length" => Self::Length,
            "minLength" => Self::MinLength,
            "maxLength" => Self::MaxLength,
            "pattern" => Self::Pattern,
            "langRange" => Self::LangRange,
            _ => return None,
        })
    }
}

/// `≥ 18` or `pattern "[a-z]+"`.
#[derive(Clone, Copy, Debug)]
pub struct Facet<'a>(pub(crate) Tree<'a>);

impl<'a> Facet<'a> {
    /// What it constrains. `≥` and `minInclusive` give the same.
    pub fn kind(self) -> FacetKind<'a> {
        let first = self.0.children().required();
        match self.0.tag() {
            Tag::Facet(Some(Comparison::AtLeast)) => FacetKind::MinInclusive,
            Tag::Facet(Some(Comparison::Above)) => FacetKind::MinExclusive,
            Tag::Facet(Some(Comparison::AtMost)) => FacetKind::MaxInclusive,
            Tag::Facet(Some(Comparison::Below)) => FacetKind::MaxExclusive,
            _ => FacetKind::from_word(first.text()).unwrap_or(FacetKind::Named(Name::new(first))),
        }
    }

    /// The bound, length or pattern.
    pub fn value(self) -> Literal<'a> {
        Literal(self.0.children().last().expect("a facet has a value"))
    }
}
