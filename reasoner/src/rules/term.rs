//! Hash-consed concepts. A concept and its negation share one entry, so every term is in negation normal form.

use std::ops::Not;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::roles::RoleId;
use crate::{Individual, Name};

/// A concept or data range. The lowest bit negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    /// Holds of every element and every data value, and is never stored in a label.
    pub(crate) const TOP: Self = Self(0);
    pub(crate) const BOTTOM: Self = Self(1);
    /// Given to every element that is not a data value. Rules that apply everywhere hang on it.
    pub(crate) const ELEMENT: Self = Self(2);

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    /// Dense over terms of both signs.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// Dense over pairs of a term and its negation.
    pub(crate) fn pair(self) -> usize {
        self.index() >> 1
    }
}

impl Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Nominal {
    Stated(Individual),
    /// The element that all others point to, through which the top role runs.
    Hub,
    /// An element that only a question names.
    Fresh,
}

/// What the positive form of a term means. Negating `And` gives a disjunction, `AtLeast(1, …)` a value restriction,
/// and a greater `AtLeast` an at-most restriction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Top,
    Element,
    Named(Name),
    Nominal(Nominal),
    And(Box<[Term]>),
    AtLeast(u64, RoleId, Term),
    Loop(RoleId),
    /// A set of data values, by its number.
    Values(u32),
    /// A set of data values of which nothing is known, by its number.
    Opaque(u32),
    /// Derived wherever the term is found to hold, without asserting what the term implies.
    Marker(Term),
    /// Derived wherever both hold.
    Both(Term, Term),
    /// `target` holds at the end of every path that takes the role's automaton from `state` to a final state.
    Path {
        role: RoleId,
        state: u32,
        target: Term,
    },
    /// One binary digit of the position in a long list of disjoint concepts.
    Digit {
        list: u32,
        position: u32,
    },
    /// Given to the named individuals, to which SWRL rules apply.
    Known,
    /// A concept that only a question mentions.
    Fresh,
}

pub(crate) struct Terms {
    shapes: IndexSet<Shape, FxBuildHasher>,
}

impl Default for Terms {
    fn default() -> Self {
        Self { shapes: [Shape::Top, Shape::Element].into_iter().collect() }
    }
}

impl Terms {
    /// The number of terms of both signs.
    pub(crate) fn len(&self) -> usize {
        2 * self.shapes.len()
    }

    pub(crate) fn shape(&self, term: Term) -> &Shape {
        &self.shapes[term.pair()]
    }

    pub(crate) fn find(&self, shape: &Shape) -> Option<Term> {
        self.shapes.get_index_of(shape).map(|pair| Term(2 * pair as u32))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Term, &Shape)> {
        (0..).map(|pair| Term(2 * pair)).zip(&self.shapes)
    }

    /// The terms that make edges of the roles that are marked by their index, in either direction.
    pub(crate) fn with_edges_of(&self, roles: &[bool]) -> impl Iterator<Item = Term> {
        let makes_edges = |shape: &Shape| match *shape {
            Shape::AtLeast(_, role, _) | Shape::Loop(role) => roles[role.index()] || roles[role.inverse().index()],
            _ => false,
        };
        let all = self.iter().take(if roles.contains(&true) { usize::MAX } else { 0 });
        all.filter(move |(_, shape)| makes_edges(shape)).map(|(term, _)| term)
    }

    /// Whether the term is true in a model read off a tableau exactly where a label has it. Such a term needs no
    /// guessing, and its negation holds by default.
    pub(crate) fn is_atom(&self, term: Term) -> bool {
        !term.is_negated() && !matches!(self.shape(term), Shape::And(_) | Shape::AtLeast(..) | Shape::Values(_))
    }

    /// Whether the term is a concept name, and not a negated one.
    pub(crate) fn is_name(&self, term: Term) -> bool {
        !term.is_negated() && matches!(self.shape(term), Shape::Named(_))
    }

    /// Whether an edit can change what the term does in a label. Axioms attach no rules to a negated term, but they
    /// decide whether a disjunction needs a guess, and which paths a value restriction follows.
    pub(crate) fn is_editable(&self, term: Term) -> bool {
        !term.is_negated() || matches!(self.shape(term), Shape::And(_) | Shape::AtLeast(1, ..))
    }

    pub(crate) fn nominal(&self, term: Term) -> Option<Nominal> {
        match self.shape(term) {
            Shape::Nominal(nominal) if !term.is_negated() => Some(*nominal),
            _ => None,
        }
    }

    /// The negations of the disjuncts, for a disjunction; the conjuncts, for a conjunction.
    pub(crate) fn operands(&self, term: Term) -> &[Term] {
        if let Shape::And(operands) = self.shape(term) { operands } else { &[] }
    }

    /// The conjuncts of a conjunction, or else the term itself.
    pub(crate) fn conjuncts(&self, term: Term) -> impl Iterator<Item = Term> {
        let conjuncts = if term.is_negated() { &[] } else { self.operands(term) };
        conjuncts.iter().copied().chain(conjuncts.is_empty().then_some(term))
    }

    pub(super) fn reserve(&mut self, pairs: usize) {
        self.shapes.reserve(pairs);
    }

    pub(super) fn intern(&mut self, shape: Shape) -> Term {
        Term(2 * self.shapes.insert_full(shape).0 as u32)
    }

    /// Flattens, sorts and simplifies the conjuncts in place. A contradiction leaves only `⊥`.
    pub(crate) fn normalise(&self, conjuncts: &mut Vec<Term>) {
        for at in 0..conjuncts.len() {
            if let (false, Shape::And(inner)) = (conjuncts[at].is_negated(), self.shape(conjuncts[at])) {
                conjuncts[at] = Term::TOP;
                conjuncts.extend_from_slice(inner);
            }
        }
        conjuncts.retain(|&term| term != Term::TOP);
        conjuncts.sort_unstable();
        conjuncts.dedup();
        if conjuncts.first() == Some(&Term::BOTTOM) || conjuncts.windows(2).any(|pair| pair[0] == !pair[1]) {
            *conjuncts = vec![Term::BOTTOM];
        }
    }

    pub(crate) fn and(&mut self, mut conjuncts: Vec<Term>) -> Term {
        self.normalise(&mut conjuncts);
        match conjuncts[..] {
            [] => Term::TOP,
            [only] => only,
            _ => self.intern(Shape::And(conjuncts.into())),
        }
    }

    pub(crate) fn or(&mut self, disjuncts: Vec<Term>) -> Term {
        !self.and(disjuncts.into_iter().map(Not::not).collect())
    }

    pub(crate) fn at_least(&mut self, count: u64, role: RoleId, filler: Term) -> Term {
        match (count, filler) {
            (0, _) => Term::TOP,
            (_, Term::BOTTOM) => Term::BOTTOM,
            _ => self.intern(Shape::AtLeast(count, role, filler)),
        }
    }

    pub(crate) fn exists(&mut self, role: RoleId, filler: Term) -> Term {
        self.at_least(1, role, filler)
    }

    pub(crate) fn for_all(&mut self, role: RoleId, filler: Term) -> Term {
        !self.exists(role, !filler)
    }
}

/// A set of terms that clears in time proportional to its size.
#[derive(Clone, Default)]
pub(crate) struct TermSet {
    words: Vec<u64>,
    members: Vec<Term>,
}

impl TermSet {
    pub(crate) fn contains(&self, term: Term) -> bool {
        self.words.get(term.index() / 64).is_some_and(|word| word >> (term.index() % 64) & 1 == 1)
    }

    pub(crate) fn insert(&mut self, term: Term) -> bool {
        let (at, bit) = (term.index() / 64, 1 << (term.index() % 64));
        if self.words.len() <= at {
            self.words.resize(at + 1, 0);
        }
        let is_new = self.words[at] & bit == 0;
        if is_new {
            self.words[at] |= bit;
            self.members.push(term);
        }
        is_new
    }

    /// In order of insertion.
    pub(crate) fn members(&self) -> &[Term] {
        &self.members
    }

    pub(crate) fn clear(&mut self) {
        for term in self.members.drain(..) {
            self.words[term.index() / 64] = 0;
        }
    }
}
