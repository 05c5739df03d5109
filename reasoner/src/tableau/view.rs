//! A graph as SWRL rules see it: named individuals, their values, and what is sure of them.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Graph, NodeId};
use super::steps::StepId;
use crate::datatypes::{Value, ValueSet};
use crate::rules::{Condition, Nominal, RoleId, Rules, Shape, Term, Variable};
use crate::swrl::BuiltIn;
use crate::{Individual, Interrupt};

/// What a variable stands for.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Bound<'a> {
    Node(NodeId),
    Value(Cow<'a, Value>),
    /// A literal with no known value, by its opaque term.
    Opaque(Term),
    /// A data node that has no single value.
    Open(NodeId),
}

/// The nodes that have had each thing. It is not undone, so an entry counts only while its node says the same.
#[derive(Clone, Default)]
pub(super) struct Holders {
    pub(super) of_term: FxHashMap<Term, IndexSet<NodeId, FxBuildHasher>>,
    /// Individuals, by a value of theirs.
    pub(super) of_value: FxHashMap<Value, IndexSet<NodeId, FxBuildHasher>>,
    /// Data nodes that a rule reads, and that may have so few values that each is a case.
    pub(super) of_few_values: IndexSet<NodeId, FxBuildHasher>,
}

#[derive(Clone, Copy)]
pub(super) struct View<'g, 'a> {
    pub(super) graph: &'g Graph,
    pub(super) rules: &'a Rules,
    pub(super) known: Term,
}

impl<'a> View<'_, 'a> {
    pub(super) fn exists(self, node: NodeId) -> bool {
        node.index() < self.graph.len() && self.graph[node].is_alive()
    }

    /// The step that makes the node an individual that rules apply to.
    pub(super) fn known(self, node: NodeId) -> Option<StepId> {
        self.exists(node).then(|| self.graph.fact(node, self.known))?
    }

    /// The nominal of a named individual at the node, with its step.
    pub(super) fn name(self, node: NodeId) -> Option<(Term, StepId)> {
        let terms = &self.rules.terms;
        let is_named = |term| matches!(terms.nominal(term), Some(Nominal::Stated(Individual::Named(_))));
        self.graph[node].label.iter().copied().find(|&(term, _)| is_named(term))
    }

    pub(super) fn value_set(self, node: NodeId) -> ValueSet {
        let terms: Vec<Term> = self.graph[node].label.iter().map(|&(term, _)| term).collect();
        self.rules.data.intersection(&self.rules.terms, &terms)
    }

    /// What a data node stands for, and the part of its label that says so.
    pub(super) fn datum(self, node: NodeId) -> (Bound<'a>, Vec<StepId>) {
        let (Rules { data, terms, .. }, label) = (self.rules, &self.graph[node].label);
        if let Some((value, step)) = label.iter().find_map(|&(term, step)| Some((data.value(terms, term)?, step))) {
            return (Bound::Value(Cow::Borrowed(value)), vec![step]);
        }
        let opaque = label.iter().find(|&&(term, _)| data.opaque_literal(terms, term).is_some());
        (opaque.map_or(Bound::Open(node), |&(term, _)| Bound::Opaque(term)), label.iter().map(|it| it.1).collect())
    }

    /// Whether the value is sure to lie in the range.
    pub(super) fn is_within(self, value: &Bound<'_>, range: Term) -> bool {
        let Rules { data, terms, .. } = self.rules;
        match (terms.shape(range), value) {
            (Shape::Top, _) => range == Term::TOP,
            (_, Bound::Open(node)) if self.graph.has(*node, range) => true,
            (Shape::And(all), _) if range.is_negated() => all.iter().any(|&it| self.is_within(value, !it)),
            (Shape::And(all), _) => all.iter().all(|&it| self.is_within(value, it)),
            (_, Bound::Value(value)) => data.set(terms, range).is_some_and(|set| set.contains(value)),
            (_, Bound::Opaque(term)) => {
                *term == range
                    || data.opaque_literal(terms, *term).is_some_and(|it| data.is_datatype(it.datatype, range))
            }
            (_, Bound::Open(node)) => {
                data.set(terms, !range).is_some_and(|outside| self.value_set(*node).intersection(outside).is_empty())
            }
            (_, Bound::Node(_)) => false,
        }
    }

    /// The ways to give the unbound arguments a value, each with a value for every argument.
    pub(super) fn solve(
        self,
        built_in: BuiltIn,
        arguments: &[Option<&Bound<'_>>],
    ) -> Result<Vec<Vec<Value>>, Interrupt> {
        let holds = match *arguments {
            [Some(Bound::Open(node)), Some(Bound::Value(other))]
            | [Some(Bound::Value(other)), Some(Bound::Open(node))] => {
                built_in.holds_throughout(&self.value_set(*node), other, matches!(arguments[0], Some(Bound::Open(_))))
            }
            _ if arguments.iter().flatten().all(|it| matches!(it, Bound::Value(_))) => {
                let values =
                    arguments.iter().map(|it| if let Some(Bound::Value(it)) = it { Some(&**it) } else { None });
                return built_in.solve(&values.collect::<Vec<_>>());
            }
            _ => false,
        };
        Ok(vec![Vec::new(); holds.into()])
    }

    /// The steps that show two individuals to differ.
    pub(super) fn difference(self, first: NodeId, second: NodeId) -> Option<[StepId; 2]> {
        let denial = |one, other| {
            let (nominal, identity) = self.name(other)?;
            Some([self.graph.fact(one, !nominal)?, identity])
        };
        self.graph.inequality(first, second).or_else(|| denial(first, second)).or_else(|| denial(second, first))
    }

    /// For the marker of a path: its role, the node at its end, and the step that gives that node its name.
    pub(super) fn path(self, marker: Term) -> Option<(RoleId, NodeId, StepId)> {
        let &(role, nominal) = self.rules.program.path_ends.get(&marker)?;
        let end = self.graph.representative(self.graph.node_of(nominal)?);
        Some((role, end, self.graph.fact(end, nominal)?))
    }

    /// Whether the graph is seen to have the conclusion already.
    pub(super) fn is_drawn(self, conclusion: &Condition, bindings: &[Option<Bound<'_>>]) -> bool {
        let node = |variable: Variable| {
            if let Some(Bound::Node(node)) = bindings[variable] { node } else { NodeId::default() }
        };
        match *conclusion {
            Condition::Has(term, member) => self.graph.has(node(member), term),
            Condition::Edge(role, from, to) => self.graph[node(from)]
                .edges
                .iter()
                .any(|edge| edge.to == node(to) && self.rules.roles.is_sub(edge.role, role)),
            Condition::Same(first, second) => node(first) == node(second),
            Condition::Differ(first, second) => {
                node(first) != node(second) && self.difference(node(first), node(second)).is_some()
            }
            _ => false,
        }
    }
}
