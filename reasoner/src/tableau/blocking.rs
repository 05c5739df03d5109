//! Anywhere pairwise blocking, weakened to what the parent can matter for.
//!
//! A blocked node stands for a copy of its blocker. They have equal labels, so the copy gives the parent and takes from
//! it just what the blocked node does. Beyond that, a parent matters only as a neighbour that a restriction counts: the
//! new parent must meet every demand that the blocker's parent meets, and count for no at-most restriction that it does not.

use super::graph::{Counted, NodeId, Task};
use super::{Flow, Search};

impl Search<'_, '_> {
    /// Parks the node if it is blocked or below a blocked node, and otherwise offers it as a blocker.
    pub(super) fn park_if_blocked(&mut self, node: NodeId, wants_successors: bool) -> bool {
        let state = self.graph[node].state;
        if self.graph[node].is_root() || state.rank == 0 && !wants_successors {
            return false;
        }
        let is_below_blocked = self.is_below_blocked(node);
        let blocker = if is_below_blocked { None } else { self.find_blocker(node) };
        let is_parked = is_below_blocked || blocker.is_some();
        let state = &mut self.graph.node_mut(node).state;
        (state.blocker, state.is_parked) = (blocker, is_parked);
        if !is_parked {
            self.offer_as_blocker(node);
        } else if !std::mem::replace(&mut state.is_listed, true) {
            self.graph.parked.push(node);
        }
        is_parked
    }

    /// Schedules each parked node that is no longer blocked, and says whether there was one.
    pub(super) fn unpark(&mut self) -> Flow<bool> {
        let is_base_unchanged = self.graph.saved[self.start.saved..].iter().all(|s| s.node.index() >= self.start.nodes);
        let mut any = false;
        for at in if is_base_unchanged { self.start.parked } else { 0 }..self.graph.parked.len() {
            self.tick()?;
            let node = self.graph.parked[at];
            let state = self.graph[node].state;
            let is_blocked = || state.blocker.is_some_and(|blocker| self.blocks(blocker, node));
            if state.is_parked && self.graph[node].is_alive() && !self.is_below_blocked(node) && !is_blocked() {
                let state = &mut self.graph.node_mut(node).state;
                (state.blocker, state.is_parked) = (None, false);
                self.graph.schedule(node, Task::Expand);
                any = true;
            }
        }
        Ok(any)
    }

    pub(super) fn is_below_blocked(&self, node: NodeId) -> bool {
        let mut ancestors = std::iter::successors(self.graph[node].parent(), |&above| self.graph[above].parent());
        !self.graph.parked.is_empty() && ancestors.any(|above| self.graph[above].state.blocker.is_some())
    }

    fn find_blocker(&self, node: NodeId) -> Option<NodeId> {
        let state = self.graph[node].state;
        let candidates = self.notes.blockers.get(&state.hash).into_iter().flatten().copied();
        state.blocker.into_iter().chain(candidates).find(|&blocker| self.blocks(blocker, node))
    }

    fn offer_as_blocker(&mut self, node: NodeId) {
        if self.graph[node].state.rank == 0 {
            self.graph.ranked += 1;
            self.graph.node_mut(node).state.rank = self.graph.ranked;
        }
        if self.notes.blockers.len() > 8 * self.graph.len() + (1 << 16) {
            let graph = &*self.graph;
            self.notes.blockers.retain(|hash, nodes| {
                nodes.retain(|node| node.index() < graph.len() && graph[*node].state.hash == *hash);
                !nodes.is_empty()
            });
        }
        let state = self.graph[node].state;
        let peers = self.notes.blockers.entry(state.hash).or_default();
        peers.retain(|peer| *peer != node && peer.index() < self.graph.len());
        let others = peers.clone();
        peers.push(node);
        // A later node may have had this label first.
        for peer in others {
            if self.graph[peer].state.rank > state.rank && !self.graph[peer].state.is_parked && self.blocks(node, peer)
            {
                self.graph.schedule(peer, Task::Expand);
            }
        }
    }

    /// Ranks rule out cycles: a blocker was expanded before the node that it blocks, if that ever was.
    fn blocks(&self, blocker: NodeId, node: NodeId) -> bool {
        if blocker == node || blocker.index() >= self.graph.len() {
            return false;
        }
        let (theirs, ours) = (&self.graph[blocker], &self.graph[node]);
        let Some(parent) = ours.parent() else { return false };
        let is_in_other_tree_of_root =
            || self.graph.live_edges(blocker).any(|edge| edge.to == parent && theirs.parent() != Some(parent));
        theirs.state.hash == ours.state.hash
            && theirs.label.len() == ours.label.len()
            && theirs.is_alive()
            && !theirs.is_root()
            && !theirs.state.is_parked
            && theirs.state.rank != 0
            && (ours.state.rank == 0 || theirs.state.rank < ours.state.rank)
            && ours.label.iter().all(|&(term, _)| self.graph.has(blocker, term))
            && theirs
                .demands
                .iter()
                .all(|demand| !self.parent_meets(blocker, demand) || self.parent_meets(node, demand))
            && theirs.limits.iter().all(|limit| !self.parent_counts(node, limit) || self.parent_counts(blocker, limit))
            && !(self.graph[parent].is_root() && is_in_other_tree_of_root())
            && !self.is_below_blocked(blocker)
    }

    pub(super) fn parent_meets(&self, node: NodeId, demand: &Counted) -> bool {
        self.parent_by(node, demand).is_some_and(|parent| self.graph.has(parent, demand.restriction.filler))
    }

    /// Whether the parent may count for the at-most restriction.
    pub(super) fn parent_counts(&self, node: NodeId, limit: &Counted) -> bool {
        let filler = limit.restriction.filler;
        self.parent_by(node, limit).is_some_and(|parent| {
            if self.rules.terms.is_atom(filler) {
                self.graph.has(parent, filler)
            } else {
                !self.graph.has(parent, !filler)
            }
        })
    }

    /// The parent, if it is a neighbour by the restriction's role.
    fn parent_by(&self, node: NodeId, counted: &Counted) -> Option<NodeId> {
        let parent = self.graph[node].parent()?;
        let mut back = self.graph[node].edges.iter().filter(|edge| edge.to == parent);
        back.any(|edge| self.rules.roles.is_sub(edge.role, counted.restriction.role)).then_some(parent)
    }
}
