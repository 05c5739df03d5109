//! A node of the completion graph. Its lists only grow, so undoing needs just their lengths.

use super::graph::NodeId;
use super::steps::StepId;
use crate::rules::{Restriction, RoleId, Source, Term};
use crate::saturation::ContextId;

/// Each edge is stored at both ends, inverted at the far one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) role: RoleId,
    pub(super) to: NodeId,
    pub(super) step: StepId,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Push {
    pub(super) role: RoleId,
    pub(super) term: Term,
    pub(super) step: StepId,
    pub(super) source: Source,
}

/// An at-least or at-most restriction in a label.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counted {
    pub(super) term: Term,
    pub(super) restriction: Restriction,
    pub(super) step: StepId,
}

/// Nodes that share a group are different elements. A group is known by the step that made it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Membership {
    pub(super) group: StepId,
    pub(super) step: StepId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Life {
    #[default]
    Alive,
    /// With the step that shows the two equal.
    MergedInto(NodeId, StepId),
    Pruned,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct State {
    pub(super) life: Life,
    /// Set for a root, a node that stands for exactly one element: zero for an individual, and otherwise one more than
    /// for the root that counts it.
    pub(super) root_level: Option<u32>,
    /// How many like successors the node stands for.
    pub(super) weight: u64,
    /// Of the label, whatever its order.
    pub(super) hash: u64,
    /// One more than the number of nodes that were unblocked before this one first was, or zero.
    pub(super) rank: u32,
    pub(super) blocker: Option<NodeId>,
    /// Whether it is in the graph's list of parked nodes, and skipped for being blocked or below a blocked node.
    pub(super) is_listed: bool,
    pub(super) is_parked: bool,
    pub(super) has_guessed: bool,
    /// How many of its disjunctions are known to hold.
    pub(super) disjunctions_met: u32,
    /// How many of its demands the saturation has been asked about before the first guess.
    pub(super) demands_previewed: u32,
    /// How many of its facts and of its edges the SWRL rules have seen.
    pub(super) matched: [u32; 2],
    pub(super) is_due: [bool; 5],
}

/// Where a successor comes from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    pub(super) parent: NodeId,
    pub(super) demand: Counted,
    pub(super) context: Option<ContextId>,
}

#[derive(Clone, Default)]
pub(crate) struct Node {
    pub(super) origin: Option<Origin>,
    /// The individual that the node was made for.
    pub(super) nominal: Option<Term>,
    /// Why it exists.
    pub(super) birth: Option<StepId>,
    pub(super) is_data: bool,
    pub(super) state: State,
    pub(super) label: Vec<(Term, StepId)>,
    pub(super) edges: Vec<Edge>,
    pub(super) pushes: Vec<Push>,
    pub(super) demands: Vec<Counted>,
    pub(super) limits: Vec<Counted>,
    /// The disjunctions that need a guess.
    pub(super) disjunctions: Vec<(Term, StepId)>,
    pub(super) groups: Vec<Membership>,
    pub(super) saved_in: u64,
}

impl Node {
    pub(super) fn is_alive(&self) -> bool {
        self.state.life == Life::Alive
    }

    pub(super) fn is_root(&self) -> bool {
        self.state.root_level.is_some()
    }

    /// None for a root, and for the node that a question is about.
    pub(super) fn parent(&self) -> Option<NodeId> {
        self.origin.filter(|_| !self.is_root()).map(|origin| origin.parent)
    }

    pub(super) fn birth(&self) -> StepId {
        self.birth.unwrap_or(StepId::GIVEN)
    }

    pub(super) fn lengths(&self) -> [u32; 7] {
        let Self { label, edges, pushes, demands, limits, disjunctions, groups, .. } = self;
        [label.len(), edges.len(), pushes.len(), demands.len(), limits.len(), disjunctions.len(), groups.len()]
            .map(|length| length as u32)
    }

    pub(super) fn truncate(&mut self, lengths: [u32; 7]) {
        let [label, edges, pushes, demands, limits, disjunctions, groups] = lengths.map(|length| length as usize);
        self.label.truncate(label);
        self.edges.truncate(edges);
        self.pushes.truncate(pushes);
        self.demands.truncate(demands);
        self.limits.truncate(limits);
        self.disjunctions.truncate(disjunctions);
        self.groups.truncate(groups);
    }
}

/// A node as it was before its first change after a checkpoint.
#[derive(Clone, Copy)]
pub(super) struct Saved {
    pub(super) node: NodeId,
    pub(super) state: State,
    pub(super) lengths: [u32; 7],
}

impl Saved {
    pub(super) fn label_length(&self) -> usize {
        self.lengths[0] as usize
    }

    pub(super) fn edge_count(&self) -> usize {
        self.lengths[1] as usize
    }
}
