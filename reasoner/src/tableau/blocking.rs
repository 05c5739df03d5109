//! Anywhere blocking, by the weakest conditions under which one node can stand for another (after Horrocks and Sattler,
//! "Optimised reasoning for SHIQ", 2002).
//!
//! A blocked node stands for a copy of its blocker, which has all that the node has. The parent must already have what
//! the copy would push to it, and must not count the copy where it does not count the node. Beyond that, a parent matters
//! only as a neighbour: the new one must meet every demand that the blocker's own meets, and count for no at-most
//! restriction that it does not. Pairwise blocking is a special case, so the search ends if only equal labels are found.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::{Graph, NodeId, Task};
use super::node::{Counted, Life, Saved, State};
use super::{Flow, Search};
use crate::rules::Term;

/// How many nodes with one filler are tried as blockers with a larger label.
const MAX_ALIKE: usize = 32;

/// Nodes that may serve as blockers. It is not undone with the graph, so each is checked before use.
#[derive(Default)]
pub(super) struct Candidates {
    by_hash: FxHashMap<u64, SmallVec<[NodeId; 2]>>,
    /// By the filler that they were made for. The first few of all are also under `⊤`.
    by_filler: FxHashMap<Term, SmallVec<[NodeId; 4]>>,
}

impl Candidates {
    pub(super) fn clear(&mut self) {
        self.by_hash.clear();
        self.by_filler.clear();
    }

    fn add(&mut self, node: NodeId, graph: &Graph) {
        if self.by_hash.len() > 8 * graph.len() + (1 << 16) {
            self.by_hash.retain(|hash, nodes| {
                nodes.retain(|node| node.index() < graph.len() && graph[*node].state.hash == *hash);
                !nodes.is_empty()
            });
        }
        let peers = self.by_hash.entry(graph[node].state.hash).or_default();
        peers.retain(|peer| *peer != node && peer.index() < graph.len());
        peers.push(node);
        for key in [Term::TOP, filler(graph, node)] {
            let alike = self.by_filler.entry(key).or_default();
            alike.retain(|other| other.index() < graph.len() && graph[*other].state.rank != 0);
            if alike.len() < MAX_ALIKE && !alike.contains(&node) {
                alike.push(node);
            }
        }
    }

    fn with_hash(&self, hash: u64) -> impl Iterator<Item = NodeId> {
        self.by_hash.get(&hash).into_iter().flatten().copied()
    }

    fn of(&self, node: NodeId, graph: &Graph) -> impl Iterator<Item = NodeId> {
        let alike = [filler(graph, node), Term::TOP].into_iter().filter_map(|key| self.by_filler.get(&key));
        self.with_hash(graph[node].state.hash).chain(alike.flatten().copied())
    }
}

fn filler(graph: &Graph, node: NodeId) -> Term {
    graph[node].origin.map_or(Term::TOP, |origin| origin.demand.restriction.filler)
}

impl Search<'_, '_> {
    /// Parks the node if it is blocked or below a blocked node, and says whether it is.
    pub(super) fn park_if_blocked(&mut self, node: NodeId) -> bool {
        if self.graph[node].parent().is_none() || self.graph[node].is_data {
            return false;
        }
        let is_below_blocked = self.is_below_blocked(node);
        let blocker = if is_below_blocked { None } else { self.find_blocker(node) };
        let is_parked = is_below_blocked || blocker.is_some();
        let state = &mut self.graph.node_mut(node).state;
        (state.blocker, state.is_parked) = (blocker, is_parked);
        if is_parked && !std::mem::replace(&mut state.is_listed, true) {
            self.graph.parked.push(node);
        }
        is_parked
    }

    /// A change at a node can be what a child needed to be blocked.
    pub(super) fn park_blocked_children(&mut self, node: NodeId) {
        for at in 0..self.graph[node].edges.len() {
            let child = self.graph[node].edges[at].to;
            let State { life, rank, is_parked, .. } = self.graph[child].state;
            if life == Life::Alive && rank != 0 && !is_parked && self.graph.is_child(child, node) {
                self.park_if_blocked(child);
            }
        }
    }

    /// Schedules each parked node that is no longer blocked, and says whether there was one.
    pub(super) fn unpark(&mut self) -> Flow<bool> {
        // A new edge to a root is nothing to the blocks in the base model, unless it comes from there.
        let is_harmless = |saved: &Saved| {
            let node = &self.graph[saved.node];
            let has_kept_label = node.is_alive() && node.label.len() == saved.label_length();
            !self.is_in_base(saved.node)
                || self.optimisations.outlines && saved.state.root_level.is_some() && has_kept_label
        };
        let is_base_unchanged = self.graph.saved[self.start.saved..].iter().all(is_harmless);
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
        let mut candidates = self.graph[node].state.blocker.into_iter().chain(self.notes.blockers.of(node, self.graph));
        candidates.find(|&blocker| self.blocks(blocker, node))
    }

    pub(super) fn offer_as_blocker(&mut self, node: NodeId) {
        if self.graph[node].is_root() {
            return;
        }
        if self.graph[node].state.rank == 0 {
            self.graph.ranked += 1;
            self.graph.node_mut(node).state.rank = self.graph.ranked;
        }
        self.notes.blockers.add(node, self.graph);
        // A later node may have had this label first.
        let peers = self.notes.blockers.with_hash(self.graph[node].state.hash);
        let is_now_blocked = |&peer: &NodeId| self.graph[peer].state.rank != 0 && self.blocks(node, peer);
        for peer in peers.filter(is_now_blocked).collect::<SmallVec<[NodeId; 2]>>() {
            if !self.graph[peer].state.is_parked {
                self.graph.schedule(peer, Task::Expand);
            }
        }
    }

    /// Ranks rule out cycles: a blocker was expanded before the node that it blocks, if that ever was.
    pub(super) fn blocks(&self, blocker: NodeId, node: NodeId) -> bool {
        if blocker == node || blocker.index() >= self.graph.len() {
            return false;
        }
        let (theirs, ours) = (&self.graph[blocker], &self.graph[node]);
        let Some(parent) = ours.parent() else { return false };
        let also_points_to_parent =
            || self.graph.live_edges(blocker).any(|edge| edge.to == parent && theirs.parent() != Some(parent));
        theirs.label.len() >= ours.label.len()
            && theirs.is_alive()
            && !theirs.is_root()
            && !theirs.state.is_parked
            && theirs.state.rank != 0
            && (ours.state.rank == 0 || theirs.state.rank < ours.state.rank)
            && ours.label.iter().rev().all(|&(term, _)| self.graph.has(blocker, term))
            && (theirs.label.len() == ours.label.len() || self.suits_parent(blocker, node, parent))
            && theirs
                .demands
                .iter()
                .all(|demand| !self.parent_meets(blocker, demand) || self.parent_meets(node, demand))
            && theirs.limits.iter().all(|limit| !self.parent_counts(node, limit) || self.parent_counts(blocker, limit))
            && !(self.graph[parent].is_root() && also_points_to_parent())
            && !self.is_below_blocked(blocker)
    }

    /// Whether the parent would notice nothing of what the blocker has beyond the node.
    fn suits_parent(&self, blocker: NodeId, node: NodeId, parent: NodeId) -> bool {
        let roles = &self.rules.roles;
        self.graph[node].edges.iter().filter(|edge| edge.to == parent).all(|back| {
            let mut pushes = self.graph[blocker].pushes.iter().filter(|push| roles.is_sub(back.role, push.role));
            let limits = self.graph[parent].limits.iter().map(|limit| limit.restriction);
            let mut counted = limits.filter(|limit| roles.is_sub(back.role.inverse(), limit.role));
            pushes.all(|push| self.graph.has(parent, push.term))
                && counted.all(|limit| self.graph.has(node, limit.filler) || !self.graph.has(blocker, limit.filler))
        })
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
