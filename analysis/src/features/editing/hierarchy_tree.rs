//! The inferred hierarchy one level at a time, for a tree view.

use crate::features::editing::TreeOptions;
use crate::ontology::snapshot::Snapshot;
use crate::output::Location;

/// A group of equivalent terms under one of its parents.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HierarchyEntry {
    pub iri: String,
    pub label: String,
    pub equivalents: Vec<String>,
    pub is_unsatisfiable: bool,
    /// Whether no axiom states that it is under this parent.
    pub is_inferred: bool,
    pub children: usize,
    pub location: Option<Location>,
    pub is_deprecated: bool,
}

impl Snapshot {
    /// The direct children of the concept with this IRI, by label. With no parent, the first level: `⊥` if there are
    /// unsatisfiable concepts, which are its children, `⊤` if it has equivalents, and then the children of `⊤`.
    pub fn hierarchy_level(&self, parent: Option<&str>) -> Vec<HierarchyEntry> {
        self.tree_level(TreeOptions::default(), parent).entries
    }
}
