//! Axioms as written.

use super::{Expr, ExprKind, Kind, List, Name, RoleProperty, Value};
use crate::Span;
use crate::tree::{Tag, Tree};

/// The form of an axiom, with its parts.
#[derive(Clone, Debug)]
pub enum AxiomKind<'a> {
    /// `C ⊑ D`, `r ⊑ s` or `r ∘ s ⊑ t`. The included side comes first, also for `D ⊒ C`.
    Sub(Expr<'a>, Expr<'a>),
    /// `C ≡ D ≡ E` or `equivalent C, D`. After the leading kind `datatype`, a datatype definition.
    Equivalent(List<'a, Expr<'a>>),
    /// `disjoint A, B, C`.
    Disjoint(List<'a, Expr<'a>>),
    /// `partition A : B, C`.
    Partition(Name<'a>, List<'a, Expr<'a>>),
    /// `inverses r, s`.
    Inverses(Expr<'a>, Expr<'a>),
    /// `transitive r` and the like.
    Property(RoleProperty, Expr<'a>),
    /// `domain r : C`.
    Domain(Expr<'a>, Expr<'a>),
    /// `range r : C`.
    Range(Expr<'a>, Expr<'a>),
    /// `key C : r, d`.
    Key(Expr<'a>, List<'a, Expr<'a>>),
    /// `a : C` or `C(a)`.
    Instance { individual: Name<'a>, concept: Expr<'a> },
    /// `r(a, b)` or `(a, b) : r`; negated as `¬r(a, b)` or `(a, b) : ¬r`.
    Relation { role: Expr<'a>, subject: Name<'a>, object: Value<'a>, is_negated: bool },
    /// `a = b` or `same a, b`.
    Same(List<'a, Name<'a>>),
    /// `a ≠ b` or `different a, b, c`.
    Different(List<'a, Name<'a>>),
}

/// An axiom, whether it is stated or follows `expect`, `forbid` or `ask`.
#[derive(Clone, Copy, Debug)]
pub struct Axiom<'a>(pub(crate) Tree<'a>);

impl<'a> Axiom<'a> {
    /// With its leading kind, and without `expect` or annotations.
    pub fn span(self) -> Span {
        self.0.span()
    }

    /// The leading kind of `role r ⊑ s`, `annotation domain p : X` or `datatype D ≡ …`.
    pub fn forced_kind(self) -> Option<Kind> {
        if let Tag::Forced(kind) = self.0.tag() { Some(kind) } else { None }
    }

    fn without_forced_kind(self) -> Tree<'a> {
        if self.forced_kind().is_some() { self.0.children().required() } else { self.0 }
    }

    /// Its form, which is the same for every way to write it.
    pub fn kind(self) -> AxiomKind<'a> {
        let tree = self.without_forced_kind();
        let mut parts = tree.children();
        match tree.tag() {
            Tag::Sub => AxiomKind::Sub(Expr(parts.required()), Expr(parts.required())),
            Tag::Super => {
                let including = Expr(parts.required());
                AxiomKind::Sub(Expr(parts.required()), including)
            }
            Tag::Equivalent => AxiomKind::Equivalent(List::new(parts, Expr)),
            Tag::Disjoint => AxiomKind::Disjoint(List::new(parts, Expr)),
            Tag::Partition => AxiomKind::Partition(Name::new(parts.required()), List::new(parts, Expr)),
            Tag::Inverses => AxiomKind::Inverses(Expr(parts.required()), Expr(parts.required())),
            Tag::Property(property) => AxiomKind::Property(property, Expr(parts.required())),
            Tag::Domain => AxiomKind::Domain(Expr(parts.required()), Expr(parts.required())),
            Tag::Range => AxiomKind::Range(Expr(parts.required()), Expr(parts.required())),
            Tag::Key => AxiomKind::Key(Expr(parts.required()), List::new(parts, Expr)),
            Tag::Same => AxiomKind::Same(List::new(parts, Name::new)),
            Tag::Different => AxiomKind::Different(List::new(parts, Name::new)),
            Tag::Application => assertion(parts.required(), parts.required(), parts.next()),
            Tag::Membership => match (parts.required(), parts.required(), parts.next()) {
                (subject, object, Some(role)) => assertion(role, subject, Some(object)),
                (subject, concept, None) => assertion(concept, subject, None),
            },
            tag => unreachable!("{tag:?} is no axiom"),
        }
    }
}

fn assertion<'a>(predicate: Tree<'a>, subject: Tree<'a>, object: Option<Tree<'a>>) -> AxiomKind<'a> {
    let (predicate, subject) = (Expr(predicate), Name::new(subject));
    let Some(object) = object.map(Value::new) else {
        return AxiomKind::Instance { individual: subject, concept: predicate };
    };
    match predicate.kind() {
        ExprKind::Not(role) => AxiomKind::Relation { role, subject, object, is_negated: true },
        _ => AxiomKind::Relation { role: predicate, subject, object, is_negated: false },
    }
}
