//! At-most restrictions: which neighbours count, and which of too many become one.

use super::decisions::Guess;
use super::graph::{NodeId, Task};
use super::node::Counted;
use super::slots::Waiter;
use super::steps::{Cause, StepId};
use super::{Flow, Search};
use crate::rules::{Restriction, RoleId, Term};

/// A neighbour, and why it is one.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub(super) node: NodeId,
    pub(super) edge: StepId,
}

impl Search<'_, '_> {
    /// Takes one step towards meeting the node's at-most restrictions.
    pub(super) fn count(&mut self, node: NodeId) -> Flow {
        for at in 0..self.graph[node].limits.len() {
            if self.obey(node, self.graph[node].limits[at])? {
                if self.graph[node].is_alive() {
                    self.graph.schedule(node, Task::Count);
                }
                break;
            }
        }
        Ok(())
    }

    /// Each neighbour by the role once, oldest first.
    pub(super) fn neighbours(&self, node: NodeId, role: RoleId) -> Vec<Neighbour> {
        let edges = self.graph.live_edges(node).filter(|edge| self.rules.roles.is_sub(edge.role, role));
        let mut neighbours: Vec<_> = edges.map(|edge| Neighbour { node: edge.to, edge: edge.step }).collect();
        neighbours.sort_by_key(|neighbour| neighbour.node);
        neighbours.dedup_by_key(|neighbour| neighbour.node);
        neighbours
    }

    /// How many neighbours these nodes are to `of`. Only a parent sees all the copies that a node stands for.
    pub(super) fn weight(&self, neighbours: &[Neighbour], of: NodeId) -> u64 {
        let copies = |node| if self.graph.is_child(node, of) { self.graph[node].state.weight } else { 1 };
        neighbours.iter().map(|neighbour| copies(neighbour.node)).sum()
    }

    /// Says whether it changed anything.
    fn obey(&mut self, node: NodeId, limit: Counted) -> Flow<bool> {
        let Restriction { count, role, filler } = limit.restriction;
        let exceeds = |demand: &&Counted| {
            let demand = demand.restriction;
            demand.count > count
                && (filler == Term::TOP || filler == demand.filler)
                && self.rules.roles.is_sub(demand.role, role)
        };
        if let Some(demand) = self.graph[node].demands.iter().find(exceeds) {
            return self.clash([limit.step, demand.step]);
        }
        let neighbours = self.neighbours(node, role);
        let is_crowded = self.weight(&neighbours, node) > count;
        if !is_crowded && !neighbours.iter().any(|neighbour| self.is_stray(neighbour.node, node)) {
            return Ok(false);
        }
        let mut counted = Vec::new();
        for neighbour in neighbours {
            if self.graph.has(neighbour.node, filler) {
                counted.push(neighbour);
            } else if self.graph.has(neighbour.node, !filler) {
                continue;
            } else if self.rules.terms.is_atom(filler) {
                let (slot, _) = self.graph.slots.open(neighbour.node, filler);
                if !self.graph.slots.is_waiting(slot, Waiter::Counter(node)) {
                    self.graph.slots.wait(slot, Waiter::Counter(node));
                }
            } else {
                self.choose(node, neighbour, filler)?;
                return Ok(true);
            }
        }
        if let Some(stray) = counted.iter().find(|neighbour| self.is_stray(neighbour.node, node)) {
            self.promote(stray.node, node)?;
        } else if self.weight(&counted, node) > count {
            self.reduce(node, limit, &counted)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Decides whether a neighbour is in a concept that no rule would derive.
    pub(super) fn choose(&mut self, counter: NodeId, neighbour: Neighbour, concept: Term) -> Flow {
        let Neighbour { node, edge } = neighbour;
        for side in [concept, !concept] {
            if let Some(refutation) = self.graph.refutation(node, !side) {
                return self.add(node, side, Cause::of(refutation));
            }
        }
        self.graph.schedule(counter, Task::Count);
        self.decide(Guess::Term(node, !concept), edge).map(drop)
    }

    /// Whether a node in a tree points to a root that is not its parent. Unravelling may copy such a node any number of
    /// times, so the root cannot count it.
    fn is_stray(&self, neighbour: NodeId, of: NodeId) -> bool {
        self.graph[of].is_root() && !self.graph[neighbour].is_root() && !self.graph.is_child(neighbour, of)
    }

    /// The rule that introduces nominals: a node that a root counts is one of finitely many, so it becomes a root. Merges
    /// go towards lower levels, which bounds the roots of each level.
    fn promote(&mut self, node: NodeId, counter: NodeId) -> Flow {
        self.single_out(node)?;
        let level = self.graph[counter].state.root_level.map(|level| level + 1);
        let state = &mut self.graph.node_mut(node).state;
        (state.root_level, state.blocker, state.is_parked) = (level, None, false);
        // A root leaves no disjunction to an idle name.
        state.disjunctions_met = 0;
        self.graph.schedule(node, Task::Count);
        self.graph.schedule(node, Task::Expand);
        // Its neighbours in trees now count a root, and may be counted by one.
        for neighbour in self.graph.live_edges(node).map(|edge| edge.to).collect::<Vec<_>>() {
            self.graph.schedule(neighbour, Task::Expand);
        }
        Ok(())
    }

    /// Of any `n + 1` neighbours under `≤n`, two are the same.
    fn reduce(&mut self, node: NodeId, limit: Counted, counted: &[Neighbour]) -> Flow {
        let allowed = usize::try_from(limit.restriction.count).unwrap_or(usize::MAX);
        if counted.len() <= allowed {
            let proxy = counted.iter().find(|&&neighbour| self.weight(&[neighbour], node) > 1);
            return self.single_out(proxy.expect("some weight exceeds one").node);
        }
        if allowed == 1 && counted.iter().all(|neighbour| self.graph[neighbour.node].state.root_level == Some(0)) {
            return self.merge_individuals(limit, counted);
        }
        let crowd = self.largest_group(counted).filter(|group| group.len() > allowed);
        let crowd = &crowd.as_deref().unwrap_or(counted)[..=allowed];
        let mut premises = vec![limit.step];
        for neighbour in crowd {
            premises.push(neighbour.edge);
            premises.extend(self.graph.fact(neighbour.node, limit.restriction.filler));
        }
        let occasion = self.graph.steps.all(premises);
        let mut premises = vec![occasion];
        for (at, second) in crowd.iter().enumerate().rev() {
            self.tick()?;
            for first in &crowd[..at] {
                if let Some(difference) = self.difference(first.node, second.node) {
                    premises.extend(difference);
                } else if allowed == 1 {
                    return self.merge(first.node, second.node, occasion);
                } else {
                    self.graph.schedule(node, Task::Count);
                    return self.decide(Guess::Same(first.node, second.node), occasion).map(drop);
                }
            }
            premises.sort_unstable();
            premises.dedup();
        }
        self.clash(premises)
    }

    /// Makes all the individuals under `≤1` one, without counting them again after each merge.
    fn merge_individuals(&mut self, limit: Counted, counted: &[Neighbour]) -> Flow {
        let mut survivor: Option<(NodeId, StepId)> = None;
        for &Neighbour { node, edge } in counted {
            self.tick()?;
            let mut premises = vec![limit.step, edge];
            premises.extend(self.graph.fact(node, limit.restriction.filler));
            premises.extend(survivor.map(|(_, counts)| counts));
            let counts = self.graph.steps.all(premises);
            if let Some((earlier, _)) = survivor {
                self.merge(earlier, node, counts)?;
            }
            survivor = Some((self.graph.representative(node), counts));
        }
        Ok(())
    }

    /// The most neighbours that share a group.
    fn largest_group(&self, neighbours: &[Neighbour]) -> Option<Vec<Neighbour>> {
        let groups = |neighbour: &Neighbour| {
            let neighbour = *neighbour;
            self.graph[neighbour.node].groups.iter().map(move |membership| (membership.group, neighbour))
        };
        let mut members: Vec<_> = neighbours.iter().flat_map(groups).collect();
        members.sort_by_key(|&(group, _)| group);
        let largest = members.chunk_by(|a, b| a.0 == b.0).max_by_key(|group| group.len())?;
        Some(largest.iter().map(|&(_, neighbour)| neighbour).collect())
    }

    /// Two steps that show at a glance that the nodes cannot be one.
    pub(super) fn difference(&self, first: NodeId, second: NodeId) -> Option<[StepId; 2]> {
        let opposed = || {
            self.graph[first].label.iter().find_map(|&(term, step)| Some([step, self.graph.refutation(second, term)?]))
        };
        self.graph.inequality(first, second).or_else(opposed)
    }
}
