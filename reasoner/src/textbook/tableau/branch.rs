//! The facts of the current branch. Facts are only ever added, so going back to a choice cuts the list short.

use std::cell::Cell;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::textbook::{Assertion, Fact, Node};
use crate::{Concept, Name, Role};

/// A concept, by its number.
pub(super) type Term = usize;
pub(super) const TOP: Term = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Claim {
    Member(Node, Term),
    Edge(Node, Name, Node),
    NoEdge(Node, Name, Node),
    /// The first is merged into the second.
    Same(Node, Node),
    /// The lesser comes first.
    Different(Node, Node),
    /// Marks that are not shown: the node is new; the ≥ rule has been applied to a concept; it was said to be blocked.
    Born(Node),
    Served(Node, Term),
    Blocked(Node),
}

impl Claim {
    pub(super) fn edge(from: Node, role: Role, to: Node) -> Self {
        if role.is_inverse { Self::Edge(to, role.name, from) } else { Self::Edge(from, role.name, to) }
    }

    pub(super) fn different(one: Node, other: Node) -> Self {
        Self::Different(one.min(other), one.max(other))
    }

    pub(super) fn nodes(self) -> impl Iterator<Item = Node> {
        let (first, second) = match self {
            Self::Member(node, _) | Self::Born(node) | Self::Served(node, _) | Self::Blocked(node) => (node, node),
            Self::Edge(one, _, other) | Self::NoEdge(one, _, other) => (one, other),
            Self::Same(one, other) | Self::Different(one, other) => (one, other),
        };
        [first, second].into_iter().take(1 + usize::from(first != second))
    }

    pub(super) fn renamed(self, mut new: impl FnMut(Node) -> Node) -> Self {
        match self {
            Self::Member(node, term) => Self::Member(new(node), term),
            Self::Edge(from, role, to) => Self::Edge(new(from), role, new(to)),
            Self::NoEdge(from, role, to) => Self::NoEdge(new(from), role, new(to)),
            Self::Same(gone, kept) => Self::Same(new(gone), new(kept)),
            Self::Different(one, other) => Self::different(new(one), new(other)),
            Self::Born(_) | Self::Served(..) | Self::Blocked(_) => self,
        }
    }
}

/// Each concept with the terms of its operands.
pub(super) struct Terms(IndexMap<Rc<Concept>, Rc<[Term]>, FxBuildHasher>);

impl Terms {
    pub(super) fn new() -> Self {
        Self(IndexMap::from_iter([(Concept::TOP.into(), [].into())]))
    }

    pub(super) fn intern(&mut self, concept: &Concept) -> Term {
        self.find(concept).unwrap_or_else(|| {
            let operands = concept.operands().iter().map(|operand| self.intern(operand)).collect();
            self.0.insert_full(concept.clone().into(), operands).0
        })
    }

    pub(super) fn find(&self, concept: &Concept) -> Option<Term> {
        self.0.get_index_of(concept)
    }

    pub(super) fn get(&self, term: Term) -> (Rc<Concept>, Rc<[Term]>) {
        let (concept, operands) = self.0.get_index(term).expect("a term from this table");
        (concept.clone(), operands.clone())
    }

    pub(super) fn claim(&mut self, assertion: &Assertion) -> Claim {
        match *assertion {
            Assertion::Basic(Fact::Concept(node, ref concept)) => Claim::Member(node, self.intern(concept)),
            Assertion::Basic(Fact::Role(from, role, to)) => Claim::Edge(from, role, to),
            Assertion::NoRole(from, role, to) => Claim::NoEdge(from, role, to),
            Assertion::Same(gone, kept) => Claim::Same(gone, kept),
            Assertion::Different(one, other) => Claim::different(one, other),
        }
    }

    /// None for a mark.
    pub(super) fn assertion(&self, claim: Claim) -> Option<Assertion> {
        Some(match claim {
            Claim::Member(node, term) => Assertion::Basic(Fact::Concept(node, (*self.get(term).0).clone())),
            Claim::Edge(from, role, to) => Assertion::Basic(Fact::Role(from, role, to)),
            Claim::NoEdge(from, role, to) => Assertion::NoRole(from, role, to),
            Claim::Same(gone, kept) => Assertion::Same(gone, kept),
            Claim::Different(one, other) => Assertion::Different(one, other),
            Claim::Born(_) | Claim::Served(..) | Claim::Blocked(_) => return None,
        })
    }
}

#[derive(Default)]
pub(super) struct Branch {
    /// With the step that gave each, oldest first.
    facts: IndexMap<Claim, usize, FxBuildHasher>,
    about: FxHashMap<Node, Vec<(Claim, usize)>>,
    /// For each node that was merged, the node that took its place and the step.
    merged: FxHashMap<Node, (Node, usize)>,
    /// For each node that a rule made, on any branch.
    pub(super) parents: FxHashMap<Node, Node>,
    /// How many facts have been looked at.
    pub(super) effort: Cell<usize>,
}

impl Branch {
    pub(super) fn len(&self) -> usize {
        self.facts.len()
    }

    pub(super) fn get(&self, at: usize) -> Option<(Claim, usize)> {
        self.spend(1);
        self.facts.get_index(at).map(|(&claim, &step)| (claim, step))
    }

    pub(super) fn step_of(&self, claim: Claim) -> Option<usize> {
        self.facts.get(&claim).copied()
    }

    pub(super) fn has(&self, claim: Claim) -> bool {
        matches!(claim, Claim::Member(_, TOP)) || self.facts.contains_key(&claim)
    }

    pub(super) fn insert(&mut self, claim: Claim, step: usize) {
        if !self.has(claim) {
            self.facts.insert(claim, step);
            claim.nodes().for_each(|node| self.about.entry(node).or_default().push((claim, step)));
        }
    }

    pub(super) fn merge(&mut self, gone: Node, kept: Node, step: usize) {
        self.merged.insert(gone, (kept, step));
    }

    /// Keeps this many facts, and the merges of the steps before `step`.
    pub(super) fn cut(&mut self, kept: usize, step: usize) {
        for (claim, _) in self.facts.drain(kept..) {
            claim.nodes().for_each(|node| _ = self.about.get_mut(&node).and_then(Vec::pop));
        }
        self.merged.retain(|_, &mut (_, merge)| merge < step);
    }

    pub(super) fn about(&self, node: Node) -> impl Iterator<Item = (Claim, usize)> {
        self.about.get(&node).into_iter().flatten().copied().inspect(|_| self.spend(1))
    }

    pub(super) fn label(&self, node: Node) -> impl Iterator<Item = (Term, usize)> {
        self.about(node)
            .filter_map(|(claim, step)| if let Claim::Member(_, term) = claim { Some((term, step)) } else { None })
    }

    /// Each with the step that gave the edge.
    pub(super) fn neighbours(&self, node: Node, role: Role) -> Vec<(Node, usize)> {
        let other_end = |(claim, step)| {
            let Claim::Edge(from, name, to) = claim else { return None };
            let (near, far) = if role.is_inverse { (to, from) } else { (from, to) };
            (name == role.name && near == node && self.is_live(far)).then_some((far, step))
        };
        self.about(node).filter_map(other_end).collect()
    }

    /// The node, its parent, and so on.
    pub(super) fn lineage(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), |child| self.parents.get(child).copied()).inspect(|_| self.spend(1))
    }

    /// A merged node goes with all that was made below it.
    pub(super) fn is_live(&self, node: Node) -> bool {
        self.merged.is_empty() || !self.lineage(node).any(|node| self.merged.contains_key(&node))
    }

    /// The node that now stands for this one. Adds the steps of the merges to `premises`.
    pub(super) fn survivor(&self, mut node: Node, premises: &mut Vec<usize>) -> Node {
        while let Some(&(kept, step)) = self.merged.get(&node) {
            premises.push(step);
            node = kept;
        }
        node
    }

    pub(super) fn spend(&self, effort: usize) {
        self.effort.set(self.effort.get() + effort);
    }
}
