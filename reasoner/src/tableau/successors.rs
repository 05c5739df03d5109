//! At-least restrictions: finding neighbours that meet them, or making new ones.
//!
//! `≥n r.C` makes one node of weight `n`, which stands for `n` different copies. Copies are split off one at a time, and
//! only when a rule must tell them apart.

use super::graph::{NodeId, Task};
use super::node::{Counted, Membership, Origin, State};
use super::steps::{Cause, Conclusion, StepId};
use super::{Flow, Search};
use crate::rules::{Restriction, RoleId, Term};
use crate::saturation::ContextId;

/// A demand that no neighbour meets, and the context that its successor would start from.
#[derive(Clone, Copy)]
pub(super) struct Unmet {
    pub(super) demand: Counted,
    pub(super) context: Option<ContextId>,
    /// Whether an at-most restriction might have to merge the successor.
    pub(super) is_crowded: bool,
}

impl Search<'_, '_> {
    pub(super) fn meet_demands(&mut self, node: NodeId) -> Flow {
        let mut unmet = self.unmet_demands(node)?;
        unmet.iter().try_for_each(|unmet| self.check_nogoods(node, unmet.demand.term))?;
        if self.consult_saturation(node, &mut unmet)? || self.park_if_blocked(node) {
            return Ok(());
        }
        self.offer_as_blocker(node);
        if let Some(&doomed) = unmet.iter().find(|unmet| self.is_unsatisfiable(unmet.context)) {
            self.graph.schedule(node, Task::Expand);
            return self.meet(node, doomed.demand, doomed.context);
        }
        self.mark_crowded(node, &mut unmet);
        if self.use_stand_ins(node, &mut unmet)? {
            return Ok(());
        }
        if unmet.is_empty() {
            return self.check_distinct_values(node);
        }
        for unmet in unmet.into_iter().rev() {
            self.meet(node, unmet.demand, unmet.context)?;
        }
        Ok(())
    }

    fn unmet_demands(&mut self, node: NodeId) -> Flow<Vec<Unmet>> {
        let mut unmet = Vec::with_capacity(self.graph[node].demands.len());
        for at in 0..self.graph[node].demands.len() {
            self.tick()?;
            let demand = self.graph[node].demands[at];
            if !self.is_met(node, demand.restriction) {
                unmet.push(Unmet { demand, context: None, is_crowded: false });
            }
        }
        Ok(unmet)
    }

    pub(super) fn is_met(&self, node: NodeId, Restriction { count, role, filler }: Restriction) -> bool {
        // A root cannot rely on a node in another's tree, which may turn out to be blocked.
        let serves = |to: NodeId| {
            self.graph.has(to, filler)
                && (!self.graph[node].is_root() || self.graph[to].is_root() || self.graph.is_child(to, node))
        };
        if count == 1 {
            let mut edges = self.graph.live_edges(node);
            return edges.any(|edge| self.rules.roles.is_sub(edge.role, role) && serves(edge.to));
        }
        let mut members: Vec<(StepId, u64)> = Vec::new();
        for neighbour in self.neighbours(node, role).into_iter().filter(|neighbour| serves(neighbour.node)) {
            let weight = self.weight(&[neighbour], node);
            members.extend(self.graph[neighbour.node].groups.iter().map(|membership| (membership.group, weight)));
        }
        members.sort_unstable();
        members.chunk_by(|a, b| a.0 == b.0).any(|group| group.iter().map(|&(_, weight)| weight).sum::<u64>() >= count)
    }

    fn mark_crowded(&self, node: NodeId, unmet: &mut [Unmet]) {
        for limit in &self.graph[node].limits {
            let Restriction { count, role, .. } = limit.restriction;
            let counts = |unmet: &Unmet| self.rules.roles.is_sub(unmet.demand.restriction.role, role);
            let wanted: u64 =
                unmet.iter().filter(|unmet| counts(unmet)).map(|unmet| unmet.demand.restriction.count).sum();
            if wanted > 0 && wanted + self.weight(&self.neighbours(node, role), node) > count {
                unmet.iter_mut().filter(|unmet| counts(unmet)).for_each(|unmet| unmet.is_crowded = true);
            }
        }
    }

    pub(super) fn meet(&mut self, node: NodeId, demand: Counted, context: Option<ContextId>) -> Flow {
        let Restriction { count, role, filler } = demand.restriction;
        if let Some((neighbour, why)) = self.only_possible_neighbour(node, role).filter(|_| count == 1) {
            self.connect(node, role, neighbour, Cause::both(demand.step, why))?;
            return self.add(neighbour, filler, Cause::both(demand.step, why));
        }
        if count > 1 && self.rules.roles.is_data(role) {
            self.check_enough_values(node, demand)?;
        }
        self.add_successor(Origin { parent: node, demand, context }, count, None)
    }

    /// The neighbour that a new one by this role would be merged into at once.
    fn only_possible_neighbour(&mut self, node: NodeId, role: RoleId) -> Option<(NodeId, StepId)> {
        let roles = &self.rules.roles;
        let limits = self.graph[node].limits.iter();
        let mut functional = limits.filter(|l| l.restriction.is_functional() && roles.is_sub(role, l.restriction.role));
        let (neighbour, premises) = functional.find_map(|limit| {
            let edge = self.graph.live_edges(node).find(|edge| roles.is_sub(edge.role, limit.restriction.role))?;
            Some((edge.to, [limit.step, edge.step]))
        })?;
        Some((neighbour, self.graph.steps.all(premises)))
    }

    fn add_successor(&mut self, origin: Origin, weight: u64, group: Option<StepId>) -> Flow {
        let Restriction { role, filler, .. } = origin.demand.restriction;
        let is_data = self.rules.roles.is_data(role);
        let birth = self.graph.steps.infer(Conclusion::Birth, Cause::of(origin.demand.step));
        let node = self.graph.add_node(Some(origin), birth, is_data, State { weight, ..State::default() });
        if let Some(group) = group.or((weight > 1).then_some(birth)) {
            self.graph.node_mut(node).groups.push(Membership { group, step: birth });
        }
        self.graph.schedule(node, Task::Expand);
        if !is_data {
            self.add(node, Term::ELEMENT, Cause::of(birth))?;
        }
        self.add(node, filler, Cause::of(birth))?;
        self.connect(origin.parent, role, node, Cause::of(birth))
    }

    /// Makes the node stand for one element only. A new sibling stands for the other copies.
    pub(super) fn single_out(&mut self, node: NodeId) -> Flow {
        let (weight @ 2.., Some(origin)) = (self.graph[node].state.weight, self.graph[node].origin) else {
            return Ok(());
        };
        self.graph.node_mut(node).state.weight = 1;
        self.add_successor(origin, weight - 1, Some(self.graph[node].groups[0].group))
    }
}
