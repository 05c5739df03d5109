//! Making two nodes one.

use std::cmp::Reverse;

use super::graph::{NodeId, Task};
use super::node::{Life, Membership, Node};
use super::steps::{Cause, StepId};
use super::{Flow, Search};

impl Search<'_, '_> {
    /// The survivor is a root if either is, of the lower level, and otherwise the older, so an ancestor outlives its
    /// descendant. The other's subtree goes, since the survivor grows its own; else merging could go on for ever.
    pub(super) fn merge(&mut self, first: NodeId, second: NodeId, equality: StepId) -> Flow {
        if let Some(inequality) = self.graph.inequality(first, second) {
            return self.clash(inequality.into_iter().chain([equality]));
        }
        self.single_out(first)?;
        self.single_out(second)?;
        // Of two individuals the one with less to move goes, or a chain of equalities would take quadratic time.
        let seniority = |node: NodeId| {
            let Node { state, label, edges, .. } = &self.graph[node];
            let size = if state.root_level == Some(0) { label.len() + edges.len() } else { 0 };
            (state.root_level.unwrap_or(u32::MAX), Reverse(size), node)
        };
        let (into, from) = if seniority(first) < seniority(second) { (first, second) } else { (second, first) };
        self.graph.node_mut(from).state.life = Life::MergedInto(into, equality);
        self.prune_below(from);
        for at in 0..self.graph[from].label.len() {
            let (term, step) = self.graph[from].label[at];
            self.add(into, term, Cause::both(step, equality))?;
        }
        for at in 0..self.graph[from].groups.len() {
            let Membership { group, step } = self.graph[from].groups[at];
            let step = self.graph.steps.all([step, equality]);
            self.graph.node_mut(into).groups.push(Membership { group, step });
        }
        for at in 0..self.graph[from].edges.len() {
            let edge = self.graph[from].edges[at];
            let to = if edge.to == from { into } else { edge.to };
            if self.graph[to].is_alive() {
                self.connect(into, edge.role, to, Cause::both(edge.step, equality))?;
            }
        }
        self.graph.schedule(into, Task::Expand);
        Ok(())
    }

    pub(super) fn prune_below(&mut self, top: NodeId) {
        let mut pending = vec![top];
        while let Some(node) = pending.pop() {
            for at in 0..self.graph[node].edges.len() {
                let neighbour = self.graph[node].edges[at].to;
                if !self.graph[neighbour].is_alive() {
                    continue;
                }
                if self.graph.is_child(neighbour, node) {
                    self.graph.node_mut(neighbour).state.life = Life::Pruned;
                    pending.push(neighbour);
                } else if node != top && self.graph[neighbour].origin.is_some() {
                    // A root that was once a successor may have relied on its old parent.
                    self.graph.schedule(neighbour, Task::Expand);
                }
            }
        }
    }
}
