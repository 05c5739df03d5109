//! Typed views of a parsed statement. They are `Copy`, borrow from the [`Document`](crate::Document) and allocate
//! nothing. They say how something is written, never what kind of entity a name is: `r ⊑ s` is one
//! [`AxiomKind::Sub`] whether it turns out to be about concepts, roles or attributes.

mod axiom;
mod clause;
mod expr;
mod statement;
mod value;

pub use axiom::{Axiom, AxiomKind};
pub use clause::{Atom, BUILT_IN_PREFIX, Clause, Purpose, Relation, Term};
pub use expr::{Expr, ExprKind, Facet, FacetKind};
pub use statement::{Annotation, AnnotationProperty, Import, Statement, StatementId, StatementKind};
pub use value::{Literal, LiteralKind, Name, NameForm, Value};

use crate::tree::{Siblings, Tree};
pub use crate::vocabulary::{Bound, Kind, RoleProperty};

/// The parts of a construct in written order, as an iterator that is cheap to clone.
#[derive(Clone)]
pub struct List<'a, T> {
    siblings: Siblings<'a>,
    view: fn(Tree<'a>) -> T,
}

impl<'a, T> List<'a, T> {
    #[inline]
    fn new(siblings: Siblings<'a>, view: fn(Tree<'a>) -> T) -> Self {
        Self { siblings, view }
    }
}

impl<T> Iterator for List<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.siblings.next().map(self.view)
    }

    /// Exact, so that collecting allocates once. It costs a walk over the items.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.siblings.count();
        (count, Some(count))
    }
}

impl<T> ExactSizeIterator for List<'_, T> {}

impl<T> std::fmt::Debug for List<'_, T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.siblings).finish()
    }
}
