//! What a search on top of the base model sees of an individual that it only points to.

use super::Search;
use super::graph::{Graph, NodeId};
use crate::AxiomId;
use crate::rules::Term;

#[derive(PartialEq, Eq)]
pub(crate) struct Outline {
    /// Sorted, each with whether it holds without a guess.
    pub(crate) label: Vec<(Term, bool)>,
    /// The axioms that keep it apart from others, sorted.
    inequalities: Vec<AxiomId>,
}

impl Graph {
    /// None if the individual has no node, or an inequality that no one axiom states.
    pub(crate) fn outline(&self, nominal: Term) -> Option<Outline> {
        let node = self.representative(self.node_of(nominal)?);
        let certain = self[node].groups.iter().filter(|membership| self.steps[membership.step].level == 0);
        let axioms = certain.map(|membership| self.steps[membership.group].cause.source.axiom());
        let mut outline = Outline { label: self.label(node).collect(), inequalities: axioms.collect::<Option<_>>()? };
        outline.label.sort_unstable();
        outline.inequalities.sort_unstable();
        outline.inequalities.dedup();
        Some(outline)
    }
}

impl Search<'_, '_> {
    /// Whether the node was there before the search.
    #[inline]
    pub(super) fn is_in_base(&self, node: NodeId) -> bool {
        node.index() < self.start.nodes
    }
}
