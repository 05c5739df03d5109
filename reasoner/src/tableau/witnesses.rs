//! Successors from finished models, kept to stand in for like successors in later searches.
//!
//! A witness is a node with the whole model below it, under a new predecessor. It only ever shows that something is
//! satisfiable. One with edges to individuals holds only beside a base model in which they are as they were.

use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::Search;
use super::graph::{Graph, NodeId, StandIn};
use super::node::{Life, Saved};
use crate::rules::{RoleId, Term};
use crate::saturation::ContextId;
use crate::traces::{Owner, Trace, TraceId};

const MAX_PER_CONTEXT: usize = 6;
const MIN_SALVAGE: usize = 6;

pub(super) struct Witness {
    role: RoleId,
    /// What it gives to its predecessor.
    pub(super) pushes: Box<[Term]>,
    /// The fillers of the demands that it leaves its predecessor to meet.
    expects: Box<[Term]>,
    pub(super) trace: TraceId,
    pub(super) needs_base: bool,
}

/// The trace for pointing to the individual with this nominal, or without one for all of the base model.
pub(crate) type BaseTraces<'a> = &'a dyn Fn(Option<Term>) -> TraceId;

pub(crate) struct Witnesses(DashMap<ContextId, Vec<Arc<Witness>>, FxBuildHasher>);

impl Default for Witnesses {
    fn default() -> Self {
        Self(DashMap::with_hasher_and_shard_amount(FxBuildHasher, 16))
    }
}

impl Witnesses {
    /// Of the witnesses that the node could take as a successor, the one that it lacks the least for.
    pub(super) fn best(
        &self,
        context: ContextId,
        role: RoleId,
        graph: &Graph,
        node: NodeId,
        may_need_base: bool,
    ) -> Option<Arc<Witness>> {
        let is_possible = |witness: &&Arc<Witness>| {
            witness.role == role
                && (may_need_base || !witness.needs_base)
                && witness.expects.iter().all(|&term| graph.has(node, term))
                && witness.pushes.iter().all(|&term| graph.refutation(node, term).is_none())
        };
        let lacking = |witness: &&Arc<Witness>| witness.pushes.iter().filter(|&&term| !graph.has(node, term)).count();
        self.0.get(&context)?.iter().filter(is_possible).min_by_key(lacking).cloned()
    }

    pub(crate) fn remove(&mut self, context: ContextId, trace: TraceId) {
        if let Some(mut witnesses) = self.0.get_mut(&context) {
            witnesses.retain(|witness| witness.trace != trace);
        }
    }

    fn wants(&self, context: ContextId, new: &Witness) -> bool {
        let is_within = |some: &[Term], all: &[Term]| some.iter().all(|term| all.binary_search(term).is_ok());
        let Some(known) = self.0.get(&context) else { return true };
        let peers = known.iter().filter(|old| old.role == new.role);
        let is_as_good = |old: &Arc<Witness>| {
            old.needs_base <= new.needs_base
                && is_within(&old.pushes, &new.pushes)
                && is_within(&old.expects, &new.expects)
        };
        peers.clone().count() < MAX_PER_CONTEXT && !peers.clone().any(is_as_good)
    }
}

impl Search<'_, '_> {
    /// Whether the search has changed what the base model's elements are, or what their restrictions count.
    pub(crate) fn has_disturbed_base(&self) -> bool {
        let is_changed = |saved: &Saved| {
            let node = &self.graph[saved.node];
            let is_counted =
                |role| node.limits.iter().any(|limit| self.rules.roles.is_sub(role, limit.restriction.role));
            node.label.len() != saved.label_length()
                || (node.state.life, node.state.root_level) != (saved.state.life, saved.state.root_level)
                || node.edges[saved.edge_count()..].iter().any(|edge| is_counted(edge.role))
        };
        let mut saved = self.graph.saved[self.start.saved..].iter().filter(|saved| self.is_in_base(saved.node));
        saved.any(is_changed) || self.graph.nodes_from(self.start.nodes).any(|node| self.graph[node].is_root())
    }

    pub(crate) fn has_witnesses_that_need_base(&self) -> bool {
        let mut stand_ins = self.graph.stand_ins[self.start.stand_ins..].iter();
        stand_ins.any(|(_, stand_in)| matches!(stand_in, StandIn::Witness { needs_base: true, .. }))
    }

    /// Keeps the successors of the finished model. `base` is given if the base model is undisturbed.
    pub(crate) fn keep_witnesses(&self, base: Option<BaseTraces<'_>>) {
        self.keep_subtrees(base, |_| false);
    }

    /// Keeps the finished subtrees before a backjump to `size` nodes discards them, if it discards enough to be worth it.
    pub(super) fn salvage_witnesses(&self, size: usize) {
        let discarded = self.graph.len() - size;
        if discarded >= MIN_SALVAGE && 4 * discarded >= self.graph.len() - self.start.nodes {
            self.keep_subtrees(None, |node| self.is_unfinished(node));
        }
    }

    fn is_unfinished(&self, node: NodeId) -> bool {
        let is_busy = |node: NodeId| self.visiting == Some(node) || self.graph[node].state.is_due.contains(&true);
        let current = &self.graph[node];
        is_busy(node)
            // The clash may have come halfway through a merge, before the edges had moved.
            || current.edges.iter().any(|edge| matches!(self.graph[edge.to].state.life, Life::MergedInto(..)))
            // The parent may have gained a filler that the node has yet to count.
            || !current.limits.is_empty() && current.parent().is_some_and(is_busy)
            || current.state.is_parked && !current.state.blocker.is_some_and(|blocker| self.blocks(blocker, node))
    }

    fn keep_subtrees(&self, base: Option<BaseTraces<'_>>, is_unfinished: impl Fn(NodeId) -> bool) {
        let Some(shortcuts) = &self.shortcuts else { return };
        let (Some(witnesses), traces, first) = (shortcuts.witnesses, shortcuts.traces, self.start.nodes) else {
            return;
        };
        if self.graph.nodes_from(first).all(|node| self.graph[node].is_root() || self.graph[node].is_data) {
            return;
        }
        let nodes: Vec<NodeId> = self.graph.nodes_from(first).filter(|&node| !self.is_below_blocked(node)).collect();
        let mut kept = Vec::new();
        let needs_base = self.parts_that_need_base(&nodes, is_unfinished);
        for &node in &nodes {
            let needs_base = needs_base[node.index() - first];
            let context = self.graph[node].origin.and_then(|origin| origin.context);
            if let Some((context, witness)) = context.zip(self.as_witness(node, needs_base))
                && (base.is_some() || !needs_base)
                && witnesses.wants(context, &witness)
            {
                kept.push((node, context, witness));
            }
        }
        if kept.is_empty() {
            return;
        }
        // A witness rests on all that is below it, so each node there gets a trace, whether it is kept or not.
        let mut ids: Vec<Option<TraceId>> = vec![None; self.graph.len() - first];
        let (mut pending, mut traced): (Vec<NodeId>, _) = (kept.iter().map(|&(node, ..)| node).collect(), Vec::new());
        while let Some(node) = pending.pop() {
            if node.index() >= first && ids[node.index() - first].is_none() {
                ids[node.index() - first] = Some(traces.reserve());
                traced.push(node);
                pending.extend(self.parts(node));
            }
        }
        let id_of = |node: NodeId| node.index().checked_sub(first).map_or_else(|| Some(base?(None)), |at| ids[at]);
        let mut stand_ins = self.graph.stand_ins[self.start.stand_ins..].to_vec();
        stand_ins.sort_unstable();
        stand_ins.dedup();
        for node in traced {
            let context = self.graph[node].origin.and_then(|origin| origin.context);
            let mut trace = Trace::new(context.map_or(Owner::Nobody, Owner::Witness));
            trace.terms = self.graph[node].label.iter().map(|&(term, _)| term).collect();
            // What it pushes back depends on the role of its edge.
            trace.terms.extend(self.graph[node].origin.map(|origin| origin.demand.term));
            trace.contexts.extend(context);
            trace.traces.extend(self.parts(node).filter_map(id_of));
            if let (Some(base), true) = (base, needs_base[node.index() - first]) {
                let neighbours = self.graph.live_edges(node).map(|edge| &self.graph[edge.to]);
                trace.traces.extend(neighbours.filter(|it| it.is_root()).map(|root| base(root.nominal)));
            }
            let own = &stand_ins[stand_ins.partition_point(|&(other, _)| other < node)..];
            for &(_, stand_in) in own.iter().take_while(|&&(other, _)| other == node) {
                match stand_in {
                    StandIn::Context(id) => trace.contexts.push(id),
                    StandIn::Witness { trace: id, .. } => trace.traces.push(id),
                }
            }
            traces.fill(id_of(node).expect("reserved above"), trace);
        }
        for (node, context, witness) in kept {
            let witness = Witness { trace: id_of(node).expect("reserved above"), ..witness };
            if witnesses.wants(context, &witness) {
                witnesses.0.entry(context).or_default().push(Arc::new(witness));
            }
        }
    }

    /// The nodes that the model below this one is made of: its blocker, or else its children.
    fn parts(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let blocker = self.graph[node].state.blocker;
        let children = self.graph.live_edges(node).map(|edge| edge.to);
        children.filter(move |&child| blocker.is_none() && self.graph.is_child(child, node)).chain(blocker)
    }

    /// For each node of this search, whether the model below it reaches a root, the base model or an unfinished node.
    fn parts_that_need_base(&self, nodes: &[NodeId], is_unfinished: impl Fn(NodeId) -> bool) -> Vec<bool> {
        let first = self.start.nodes;
        let mut needs = vec![false; self.graph.len() - first];
        for &(node, stand_in) in &self.graph.stand_ins[self.start.stand_ins..] {
            if let (Some(at), StandIn::Witness { needs_base: true, .. }) = (node.index().checked_sub(first), stand_in) {
                needs[at] = true;
            }
        }
        for &node in nodes {
            let parent = self.graph[node].parent();
            let leaves_tree =
                self.graph.live_edges(node).any(|edge| self.graph[edge.to].is_root() && Some(edge.to) != parent);
            let names_parent =
                self.graph[node].demands.iter().any(|d| self.rules.terms.nominal(d.restriction.filler).is_some());
            needs[node.index() - first] |=
                leaves_tree || names_parent || self.graph[node].is_root() || is_unfinished(node);
        }
        let mut has_spread = true;
        while std::mem::take(&mut has_spread) {
            for &node in nodes.iter().rev() {
                let is_needed = |part: NodeId| part.index().checked_sub(first).is_none_or(|at| needs[at]);
                if !needs[node.index() - first] && self.parts(node).any(is_needed) {
                    (needs[node.index() - first], has_spread) = (true, true);
                }
            }
        }
        needs
    }

    /// The node as a witness, if any predecessor could take its parent's place. Its trace is still to be set.
    fn as_witness(&self, node: NodeId, needs_base: bool) -> Option<Witness> {
        let (roles, current) = (&self.rules.roles, &self.graph[node]);
        let (parent, role) = (current.parent()?, current.origin?.demand.restriction.role);
        let back = role.inverse();
        let has_plain_edge = current.edges.iter().all(|edge| edge.to != parent || roles.is_sub(back, edge.role));
        let model = current.state.blocker.unwrap_or(node);
        let mut limits = self.graph[model].limits.iter().filter(|limit| roles.is_sub(back, limit.restriction.role));
        if current.is_data || !has_plain_edge || !limits.all(|limit| self.parent_counts(model, limit)) {
            return None;
        }
        let pushes = self.graph[model].pushes.iter().filter(|push| roles.is_sub(back, push.role)).map(|push| push.term);
        let met = self.graph[model].demands.iter().filter(|demand| self.parent_meets(model, demand));
        let sorted = |mut terms: Vec<Term>| {
            terms.sort_unstable();
            terms.dedup();
            terms.into()
        };
        let (pushes, expects) =
            (sorted(pushes.collect()), sorted(met.map(|demand| demand.restriction.filler).collect()));
        Some(Witness { role, pushes, expects, trace: TraceId::default(), needs_base })
    }
}
