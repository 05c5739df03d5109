//! Names for elements that outlast their nodes, so that a lemma still applies after a successor is built anew.
//!
//! A *place* is an individual, the element of the question, or the successor of a place for one `∃`: a Skolem term.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::rules::Term;
use crate::tableau::graph::{Graph, NodeId};

/// Further down, successors are better remembered by their labels.
const MAX_DEPTH: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::tableau) struct Place(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Site {
    Individual(Term),
    Question(NodeId),
    Successor(Place, Term),
}

#[derive(Default)]
pub(super) struct Places {
    sites: IndexSet<Site, FxBuildHasher>,
    /// For the oldest nodes, as far as they have been asked for.
    by_node: Vec<Option<Place>>,
    /// The latest node at each place, which may be gone.
    nodes: Vec<NodeId>,
}

impl Places {
    pub(super) fn of(&mut self, node: NodeId, graph: &Graph) -> Option<Place> {
        for next in graph.all_nodes(self.by_node.len()..node.index() + 1) {
            let site = match (graph[next].nominal, graph[next].origin) {
                (Some(nominal), _) => Some(Site::Individual(nominal)),
                (None, None) => Some(Site::Question(next)),
                (None, Some(origin)) => self.by_node[origin.parent.index()]
                    .filter(|_| has_place(graph, next))
                    .map(|above| Site::Successor(above, origin.demand.term)),
            };
            let place = site.map(|site| Place(self.sites.insert_full(site).0 as u32));
            if let Some(Place(number)) = place {
                self.nodes.resize(self.sites.len(), next);
                self.nodes[number as usize] = next;
            }
            self.by_node.push(place);
        }
        self.by_node[node.index()]
    }

    pub(super) fn node_at(&self, place: Place) -> Option<NodeId> {
        Some(self.nodes[place.0 as usize]).filter(|node| self.by_node.get(node.index()) == Some(&Some(place)))
    }

    pub(super) fn demands_on_way_to(&self, place: Place) -> impl Iterator<Item = Term> {
        let step_up = |place: Place| match self.sites[place.0 as usize] {
            Site::Successor(above, demand) => Some((above, demand)),
            _ => None,
        };
        std::iter::successors(step_up(place), move |&(above, _)| step_up(above)).map(|(_, demand)| demand)
    }

    /// Forgets the nodes past this many.
    pub(super) fn truncate(&mut self, nodes: usize) {
        self.by_node.truncate(nodes);
    }
}

pub(super) fn has_place(graph: &Graph, node: NodeId) -> bool {
    depth(graph, node).is_some()
}

pub(super) fn has_places_below(graph: &Graph, node: NodeId) -> bool {
    depth(graph, node).is_some_and(|depth| depth < MAX_DEPTH)
}

fn depth(graph: &Graph, mut node: NodeId) -> Option<usize> {
    for depth in 0..=MAX_DEPTH {
        let Some(origin) = graph[node].origin else { return Some(depth) };
        if origin.demand.restriction.count > 1 || graph[node].is_data {
            break;
        }
        node = origin.parent;
    }
    None
}
