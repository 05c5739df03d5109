//! Reads a finite interpretation off a finished graph that has no stand-ins.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::NodeId;
use super::{Search, Stop};
use crate::datatypes::Value;
use crate::rules::{Nominal, RoleId, Roles, Shape};
use crate::{Budget, Element, Interpretation, Interrupt, Literal, vocabulary};

/// A node of greater weight is shown only this many times, and copying stops altogether at this many elements.
const MAX_COPIES: usize = 1000;
const MAX_ELEMENTS: usize = 100_000;

/// For each role, the successors of each element.
type Relations = FxHashMap<RoleId, FxHashMap<usize, FxHashSet<usize>>>;

#[derive(Default)]
struct Builder {
    /// The node that each element is an instance of.
    nodes: Vec<NodeId>,
    first_instance: FxHashMap<NodeId, usize>,
    edges: Vec<(usize, RoleId, usize)>,
}

impl Builder {
    fn instance(&mut self, node: NodeId) -> usize {
        self.nodes.push(node);
        self.first_instance.entry(node).or_insert(self.nodes.len() - 1);
        self.nodes.len() - 1
    }
}

impl Search<'_, '_> {
    pub(crate) fn interpretation(&mut self, witness: NodeId) -> Result<Interpretation, Interrupt> {
        let nodes: Vec<NodeId> = self.graph.nodes_from(0).filter(|&node| !self.is_below_blocked(node)).collect();
        let data: Vec<NodeId> = nodes.iter().copied().filter(|&node| self.graph[node].is_data).collect();
        let values = self.assign_values(&data, MAX_COPIES).map_err(|stop| match stop {
            Stop::Interrupt(interrupt) => interrupt,
            Stop::Clash(_) => unreachable!("assigning values makes no inference"),
        })?;
        let mut builder = Builder::default();
        for &node in nodes.iter().filter(|&&node| self.graph[node].parent().is_none()) {
            builder.instance(node);
        }
        self.unfold(&mut builder)?;
        let mut elements: Vec<Element> = builder.nodes.iter().map(|&node| self.element(node, &values)).collect();
        for (role, pairs) in close(&builder.edges, &self.rules.roles, self.budget)? {
            let name = self.rules.roles.name(role).filter(|_| !role.is_inverse() && role != RoleId::TOP);
            for (name, (from, targets)) in name.into_iter().cycle().zip(pairs) {
                elements[from].successors.extend(targets.into_iter().map(|to| (name, to)));
            }
        }
        elements.iter_mut().for_each(|element| element.successors.sort_unstable());
        Ok(Interpretation { elements, witness: builder.first_instance[&self.graph.representative(witness)] })
    }

    /// Gives each element its successors. A blocked node becomes an edge to the first instance of its blocker, unless
    /// that element is a neighbour already: then the two would count as one, and it gets an instance of its own.
    fn unfold(&self, builder: &mut Builder) -> Result<(), Interrupt> {
        let mut parents: Vec<Option<usize>> = vec![None; builder.nodes.len()];
        let mut instances: FxHashMap<NodeId, Vec<usize>> =
            builder.nodes.iter().zip(0..).map(|(&n, e)| (n, vec![e])).collect();
        let mut element = 0;
        while let Some(&node) = builder.nodes.get(element) {
            self.budget.check()?;
            let mut neighbours: Vec<NodeId> = self.graph.live_edges(node).map(|edge| edge.to).collect();
            neighbours.sort_unstable();
            neighbours.dedup();
            let mut taken: Vec<usize> = parents[element].into_iter().collect();
            for to in neighbours.into_iter().filter(|&to| !self.graph[to].is_data) {
                let roles = || self.graph[node].edges.iter().filter(|edge| edge.to == to).map(|edge| edge.role);
                if to == node || self.graph[to].is_root() && self.graph[node].parent() != Some(to) {
                    let target = if to == node { element } else { builder.first_instance[&to] };
                    builder.edges.extend(roles().map(|role| (element, role, target)));
                } else if self.graph.is_child(to, node) {
                    let blocker = self.graph[to].state.blocker;
                    let model = blocker.unwrap_or(to);
                    let is_plain = self.graph[model].limits.is_empty() && self.graph[node].limits.is_empty();
                    for _ in 0..self.graph[to].state.weight.min(MAX_COPIES as u64) {
                        let known = instances.entry(model).or_default();
                        let may_share = blocker.is_some() || is_plain || builder.nodes.len() >= MAX_ELEMENTS;
                        let is_free = |&other: &usize| !taken.contains(&other) && (other != element || is_plain);
                        let shared = known.iter().copied().find(is_free).filter(|_| may_share);
                        let target = shared.unwrap_or_else(|| {
                            parents.push(Some(element));
                            known.push(builder.instance(model));
                            builder.nodes.len() - 1
                        });
                        taken.push(target);
                        builder.edges.extend(roles().map(|role| (element, role, target)));
                    }
                }
            }
            element += 1;
        }
        Ok(())
    }

    fn element(&self, node: NodeId, values: &FxHashMap<NodeId, Vec<Value>>) -> Element {
        let mut element = Element::default();
        for &(term, _) in self.graph[node].label.iter().filter(|(term, _)| !term.is_negated()) {
            match *self.rules.terms.shape(term) {
                Shape::Named(name) => element.concepts.push(name),
                Shape::Nominal(Nominal::Stated(individual)) if !self.rules.guests.contains(&term) => {
                    element.individuals.push(individual)
                }
                _ => {}
            }
        }
        for edge in self.graph.live_edges(node).filter(|edge| self.graph[edge.to].is_data) {
            let mut label = self.graph[edge.to].label.iter();
            let opaque = label.find_map(|&(term, _)| self.rules.data.opaque_literal(&self.rules.terms, term));
            let literals: Vec<Literal> = match opaque.filter(|literal| literal.datatype != vocabulary::LITERAL) {
                Some(opaque) => vec![opaque.clone()],
                None => values[&edge.to].iter().map(Value::to_literal).collect(),
            };
            let attributes = self.rules.roles.supers(edge.role).iter().filter(|&&role| role != RoleId::TOP_ATTRIBUTE);
            for name in attributes.filter_map(|&role| self.rules.roles.name(role)) {
                element.values.extend(literals.iter().map(|literal| (name, literal.clone())));
            }
        }
        element.concepts.sort_unstable();
        element.individuals.sort_unstable();
        element.values.sort_unstable();
        element.values.dedup();
        element
    }
}

/// The least relations that hold the edges and satisfy the inclusions.
fn close(edges: &[(usize, RoleId, usize)], roles: &Roles, budget: &Budget) -> Result<Relations, Interrupt> {
    let (mut relations, mut size) = (Relations::default(), 0);
    let mut pending: Vec<_> = edges.to_vec();
    let is_top_needed = roles.supers(RoleId::TOP).len() > 1
        || roles.inclusions().iter().any(|inclusion| inclusion.chain.iter().any(|role| role.forward() == RoleId::TOP));
    let chains = roles.inclusions().iter().filter(|i| i.chain.len() > 1 && (is_top_needed || i.source.is_some()));
    while let Some((from, role, to)) = pending.pop() {
        if !relations.entry(role).or_default().entry(from).or_default().insert(to) {
            continue;
        }
        size += 1;
        budget.check_holding(size * 4 * size_of::<usize>())?;
        pending.push((to, role.inverse(), from));
        pending.extend(roles.supers(role).iter().filter(|&&sup| sup != role).map(|&sup| (from, sup, to)));
        for inclusion in chains.clone() {
            for at in (0..inclusion.chain.len()).filter(|&at| inclusion.chain[at] == role) {
                let starts = follow(&relations, from, inclusion.chain[..at].iter().rev().map(|role| role.inverse()));
                let ends = follow(&relations, to, inclusion.chain[at + 1..].iter().copied());
                let is_new = |start: &usize, end: &usize| {
                    !relations
                        .get(&inclusion.sup)
                        .and_then(|pairs| pairs.get(start))
                        .is_some_and(|known| known.contains(end))
                };
                for start in &starts {
                    pending
                        .extend(ends.iter().filter(|end| is_new(start, end)).map(|&end| (*start, inclusion.sup, end)));
                }
            }
        }
    }
    Ok(relations)
}

fn follow(relations: &Relations, start: usize, path: impl Iterator<Item = RoleId>) -> FxHashSet<usize> {
    path.fold(FxHashSet::from_iter([start]), |here, role| {
        here.iter().filter_map(|element| relations.get(&role)?.get(element)).flatten().copied().collect()
    })
}
