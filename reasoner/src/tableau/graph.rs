//! The completion graph: a forest of nodes under roots that are linked freely. It can return to any checkpoint.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::decisions::Decision;
use super::node::{Edge, Life, Node, Origin, Saved, State};
use super::slots::{self, Slots, Truth};
use super::steps::{Step, StepId, Steps};
use super::view::Holders;
use crate::rules::Term;
use crate::saturation::ContextId;
use crate::traces::TraceId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(u32);

impl NodeId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The work that a node can be due for. Each kind is done everywhere before the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Task {
    /// SWRL rules.
    Match,
    Count,
    /// Its disjunctions. An individual is not due for this until its first turn to expand, so that a clash below one
    /// individual does not undo the guesses at all the others.
    Guess,
    /// The same as `Expand`, for a node that has been expanded before. Else the search could outrun the changes that
    /// would block it further up.
    Revisit,
    /// Its disjunctions, and then its successors.
    Expand,
}

/// What stands in for a successor that was not built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum StandIn {
    Context(ContextId),
    Witness { trace: TraceId, needs_base: bool },
}

const NO_ENTRY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint {
    pub(super) steps: usize,
    pub(super) nodes: usize,
    pub(super) saved: usize,
    pub(super) parked: usize,
    pub(super) stand_ins: usize,
    equal_values: usize,
    pub(super) decisions: usize,
    slots: slots::Mark,
    agenda: usize,
    heads: [u32; 5],
    ranked: u32,
}

#[derive(Clone)]
pub(crate) struct Graph {
    pub(super) steps: Steps,
    pub(super) slots: Slots,
    /// Nodes past `size` are kept only for their buffers.
    nodes: Vec<Node>,
    size: usize,
    pub(super) saved: Vec<Saved>,
    era: u64,
    /// Stacks of due nodes, one for each [`Task`], as linked lists that share this log.
    agenda: Vec<(NodeId, u32)>,
    heads: [u32; 5],
    pub(super) ranked: u32,
    pub(super) parked: Vec<NodeId>,
    pub(super) stand_ins: Vec<(NodeId, StandIn)>,
    /// Data nodes of different individuals that must have one value.
    pub(super) equal_values: Vec<(NodeId, NodeId, StepId)>,
    pub(super) decisions: Vec<Decision>,
    /// Not undone: an entry counts only while its node says the same.
    nominals: FxHashMap<Term, NodeId>,
    pub(super) holders: Holders,
}

impl Default for Graph {
    fn default() -> Self {
        Self {
            steps: Steps::default(),
            slots: Slots::default(),
            nodes: Vec::new(),
            size: 0,
            saved: Vec::new(),
            era: 0,
            agenda: Vec::new(),
            heads: [NO_ENTRY; 5],
            ranked: 0,
            parked: Vec::new(),
            stand_ins: Vec::new(),
            equal_values: Vec::new(),
            decisions: Vec::new(),
            nominals: FxHashMap::default(),
            holders: Holders::default(),
        }
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl Graph {
    pub(crate) fn size(&self) -> usize {
        self.size + self.steps.len() + self.saved.len() + self.stand_ins.len()
    }

    pub(super) fn len(&self) -> usize {
        self.size
    }

    /// The live nodes from the given position on, oldest first.
    pub(super) fn nodes_from(&self, first: usize) -> impl DoubleEndedIterator<Item = NodeId> {
        (first as u32..self.size as u32).map(NodeId).filter(|&id| self[id].is_alive())
    }

    /// The nodes at these positions, alive or not.
    pub(super) fn all_nodes(&self, positions: std::ops::Range<usize>) -> impl Iterator<Item = NodeId> {
        positions.map(|position| NodeId(position as u32))
    }

    pub(super) fn add_node(&mut self, origin: Option<Origin>, birth: StepId, is_data: bool, state: State) -> NodeId {
        if self.size == self.nodes.len() {
            self.nodes.push(Node::default());
        }
        let node = &mut self.nodes[self.size];
        node.truncate([0; 7]);
        (node.origin, node.nominal, node.birth, node.is_data) = (origin, None, Some(birth), is_data);
        (node.state, node.saved_in) = (state, self.era);
        self.size += 1;
        NodeId(self.size as u32 - 1)
    }

    #[inline]
    pub(super) fn node_mut(&mut self, id: NodeId) -> &mut Node {
        let node = &mut self.nodes[id.index()];
        if node.saved_in != self.era {
            node.saved_in = self.era;
            self.saved.push(Saved { node: id, state: node.state, lengths: node.lengths() });
        }
        node
    }

    /// The step that put the term in the node's label.
    #[inline]
    pub(super) fn fact(&self, node: NodeId, term: Term) -> Option<StepId> {
        if term == Term::TOP {
            return Some(StepId::GIVEN);
        }
        match self.slots.truth(node, term) {
            Truth::Holds(held, step) if held == term => Some(step),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn has(&self, node: NodeId, term: Term) -> bool {
        self.fact(node, term).is_some()
    }

    /// The step that rules the term out at the node.
    pub(super) fn refutation(&self, node: NodeId, term: Term) -> Option<StepId> {
        match self.slots.truth(node, term) {
            Truth::Holds(held, step) | Truth::Follows(held, step) if held != term => Some(step),
            _ => None,
        }
    }

    pub(super) fn live_edges(&self, node: NodeId) -> impl Iterator<Item = &Edge> + Clone {
        self[node].edges.iter().filter(|edge| self[edge.to].is_alive())
    }

    pub(super) fn is_child(&self, node: NodeId, of: NodeId) -> bool {
        self[node].parent() == Some(of)
    }

    /// The steps that show the two nodes to be different.
    pub(super) fn inequality(&self, first: NodeId, second: NodeId) -> Option<[StepId; 2]> {
        self[first].groups.iter().find_map(|mine| {
            let theirs = self[second].groups.iter().find(|theirs| theirs.group == mine.group)?;
            Some([mine.step, theirs.step])
        })
    }

    /// The live node that now stands for this one, which must not have been pruned.
    pub(super) fn representative(&self, mut node: NodeId) -> NodeId {
        while let Life::MergedInto(other, _) = self[node].state.life {
            node = other;
        }
        node
    }

    /// The node that was made for the individual, which may since have been merged.
    pub(crate) fn node_of(&self, nominal: Term) -> Option<NodeId> {
        let &node = self.nominals.get(&nominal)?;
        (node.index() < self.size && self[node].nominal == Some(nominal)).then_some(node)
    }

    pub(super) fn set_nominal(&mut self, node: NodeId, nominal: Term) {
        self.nodes[node.index()].nominal = Some(nominal);
        self.nominals.insert(nominal, node);
    }

    /// Leaves the node's individual without a node, for good. Returns its nominal.
    pub(super) fn release_nominal(&mut self, node: NodeId) -> Term {
        let nominal = self[node].nominal.expect("the node is an individual's");
        self.nominals.remove(&nominal);
        nominal
    }

    /// The terms of the node's label, each with whether it holds without any guess.
    pub(crate) fn label(&self, mut node: NodeId) -> impl Iterator<Item = (Term, bool)> {
        let mut is_certain = true;
        while let Life::MergedInto(other, equality) = self[node].state.life {
            (node, is_certain) = (other, is_certain && self.steps[equality].level == 0);
        }
        self[node].label.iter().map(move |&(term, step)| (term, is_certain && self.steps[step].level == 0))
    }

    /// The terms that the node has without any guess, by a step past the first so many.
    pub(super) fn certain_since(&self, node: NodeId, steps: usize) -> impl Iterator<Item = Term> {
        let known = self[self.representative(node)].label.partition_point(|&(_, step)| (step.0 as usize) < steps);
        self.label(node).skip(known).filter_map(|(term, is_certain)| is_certain.then_some(term))
    }

    pub(crate) fn holds(&self, node: NodeId, term: Term) -> bool {
        self.has(self.representative(node), term)
    }

    /// Makes the node the next one due for the task.
    #[inline]
    pub(super) fn schedule(&mut self, node: NodeId, task: Task) {
        let state = &mut self.node_mut(node).state;
        let task = if task == Task::Expand && state.rank != 0 { Task::Revisit } else { task };
        state.is_due[task as usize] = true;
        let head = &mut self.heads[task as usize];
        if self.agenda.get(*head as usize).is_none_or(|&(top, _)| top != node) {
            self.agenda.push((node, *head));
            *head = self.agenda.len() as u32 - 1;
        }
    }

    pub(super) fn may_be_due(&self, task: Task) -> bool {
        self.heads[task as usize] != NO_ENTRY
    }

    pub(super) fn next_due(&mut self, task: Task) -> Option<NodeId> {
        while let Some(&(node, below)) = self.agenda.get(self.heads[task as usize] as usize) {
            self.heads[task as usize] = below;
            if self[node].is_alive() && self[node].state.is_due[task as usize] {
                self.node_mut(node).state.is_due[task as usize] = false;
                return Some(node);
            }
        }
        None
    }

    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        self.era += 1;
        Checkpoint {
            steps: self.steps.len(),
            nodes: self.size,
            saved: self.saved.len(),
            parked: self.parked.len(),
            stand_ins: self.stand_ins.len(),
            equal_values: self.equal_values.len(),
            decisions: self.decisions.len(),
            slots: self.slots.mark(),
            agenda: self.agenda.len(),
            heads: self.heads,
            ranked: self.ranked,
        }
    }

    pub(crate) fn return_to(&mut self, checkpoint: &Checkpoint) {
        for saved in self.saved.drain(checkpoint.saved..).rev() {
            let node = &mut self.nodes[saved.node.index()];
            node.state = saved.state;
            node.truncate(saved.lengths);
        }
        self.era += 1;
        self.steps.truncate(checkpoint.steps);
        self.slots.undo(checkpoint.slots);
        self.agenda.truncate(checkpoint.agenda);
        self.parked.truncate(checkpoint.parked);
        self.stand_ins.truncate(checkpoint.stand_ins);
        self.equal_values.truncate(checkpoint.equal_values);
        self.decisions.truncate(checkpoint.decisions);
        (self.size, self.heads, self.ranked) = (checkpoint.nodes, checkpoint.heads, checkpoint.ranked);
    }

    /// An estimate. A step also accounts for its entries in the lists of a node.
    pub(super) fn bytes(&self) -> usize {
        self.steps.len() * (size_of::<Step>() + 24)
            + self.slots.bytes()
            + self.size * size_of::<Node>()
            + size_of_val(&self.saved[..])
            + size_of_val(&self.agenda[..])
            + size_of_val(&self.decisions[..])
    }
}
