//! Axioms as written.

use super::{Expr, ExprKind, Kind, List, Name, Value};
use crate::Span;
use crate::tree::{Tag, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RoleProperty {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

impl RoleProperty {
    pub const ALL: [Self; 7] = [
        Self::Functional,
        Self::InverseFunctional,
        Self::Reflexive,
        Self::Irreflexive,
        Self::Symmetric,
        Self::Asymmetric,
        Self::Transitive,
    ];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Functional => "functional",
            Self::InverseFunctional => "inverse-functional",
            Self::Reflexive => "reflexive",
            Self::Irreflexive => "irreflexive",
            Self::Symmetric => "symmetric",
            Self::Asymmetric => "asymmetric",
            Self::Transitive => "transitive",
        }
    }
}

#[derive(Clone, Debug)]
pub enum AxiomKind<'a> {
    /// `C ⊑ D`, `r ⊑ s` or `r ∘ s ⊑ t`.
    Sub(Expr<'a>, Expr<'a>),
    /// `C ≡ D ≡ E` or `equivalent C, D`. After the leading kind `datatype`, a datatype definition.
    Equivalent(List<'a, Expr<'a>>),
    Disjoint(List<'a, Expr<'a>>),
    /// `partition A : B, C`.
    Partition(Name<'a>, List<'a, Expr<'a>>),
    /// `inverses r, s`.
    Inverses(Expr<'a>, Expr<'a>),
    Property(RoleProperty, Expr<'a>),
    Domain(Expr<'a>, Expr<'a>),
    Range(Expr<'a>, Expr<'a>),
    /// `key C : r, d`.
    Key(Expr<'a>, List<'a, Expr<'a>>),
    /// `a : C` or `C(a)`.
    Instance {
        individual: Name<'a>,
        concept: Expr<'a>,
    },
    /// `r(a, b)` or `(a, b) : r`; negated as `¬r(a, b)` or `(a, b) : ¬r`.
    Relation {
        role: Expr<'a>,
        subject: Name<'a>,
        object: Value<'a>,
        is_negated: bool,
    },
    /// `a = b` or `same a, b`.
    Same(List<'a, Name<'a>>),
    /// `a ≠ b` or `different a, b, c`.
    Different(List<'a, Name<'a>>),
}

#[derive(Clone, Copy, Debug)]
pub struct Axiom<'a>(pub(crate) Tree<'a>);

impl<'a> Axiom<'a> {
    /// With its leading kind, and without `expect` or annotations.
    pub fn span(self) -> Span {
        self.0.span()
    }

    pub fn text(self) -> &'a str {
        self.0.text()
    }

    /// The leading kind of `role r ⊑ s`, `annotation domain p : X` or `datatype D ≡ …`.
    pub fn forced_kind(self) -> Option<Kind> {
        if let Tag::Forced(kind) = self.0.tag() { Some(kind) } else { None }
    }

    pub(crate) fn without_forced_kind(self) -> Tree<'a> {
        if self.forced_kind().is_some() { self.0.children().required() } else { self.0 }
    }

    pub fn kind(self) -> AxiomKind<'a> {
        let tree = self.without_forced_kind();
        let mut parts = tree.children();
        match tree.tag() {
            Tag::Sub => AxiomKind::Sub(Expr(parts.required()), Expr(parts.required())),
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
