//! The inferred hierarchy one level at a time, for a tree view.

use dlsp_reasoner::{Name, vocabulary};

use crate::{Location, Snapshot};

/// A group of equivalent concepts under one of its parents.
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
}

impl Snapshot {
    /// The direct children of the concept with this IRI, by label. With no parent, the first level: `⊥` if there are
    /// unsatisfiable concepts, which are its children, `⊤` if it has equivalents, and then the children of `⊤`.
    pub fn hierarchy_level(&self, parent: Option<&str>) -> Vec<HierarchyEntry> {
        let Some(taxonomy) = self.taxonomy() else { return Vec::new() };
        let Some(above) = parent.map_or(Some(vocabulary::THING), |iri| self.names().get(iri)) else {
            return Vec::new();
        };
        let below = |name| if name == vocabulary::NOTHING { taxonomy.unsatisfiable() } else { taxonomy.children(name) };
        let entry = |name: Name| {
            let is_unsatisfiable = taxonomy.is_unsatisfiable(name);
            let equivalents = if is_unsatisfiable { &[] } else { &taxonomy.group(name)[1..] };
            HierarchyEntry {
                iri: self.names().iri(name).to_owned(),
                label: self.caption(name),
                equivalents: equivalents.iter().map(|&other| self.caption(other)).collect(),
                is_unsatisfiable,
                is_inferred: !is_unsatisfiable && self.is_inferred_edge(name, above),
                children: if name == vocabulary::THING { 0 } else { below(name).len() },
                location: self.definition(name).map(|definition| definition.location),
            }
        };
        let mut level: Vec<_> = below(above).iter().map(|&name| entry(name)).collect();
        level.sort_by_cached_key(|entry| (entry.label.to_lowercase(), entry.iri.clone()));
        if parent.is_none() {
            let ends = [vocabulary::NOTHING, vocabulary::THING].into_iter();
            level.splice(..0, ends.filter(|&end| taxonomy.group(end).len() > 1).map(entry));
        }
        level
    }
}
