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

    /// Why the hierarchy is not the whole truth about this text, if it is not.
    pub fn hierarchy_caveat(&self) -> Option<&'static str> {
        let results = self.results();
        match &results.classification {
            _ if results.is_inconsistent => Some("The ontology is inconsistent. This is from a consistent part of it."),
            None if self.is_current() => Some("The reasoner could not classify the ontology."),
            None => Some("The reasoner has not classified the ontology yet."),
            Some(_) if !self.is_current() => Some("This is from before the last edit."),
            Some(classification) if classification.interrupt.is_some() => {
                Some("The reasoner could not finish, so subsumptions may be missing.")
            }
            Some(_) if self.is_partial() => Some("An import is unresolved, so subsumptions may be missing."),
            Some(_) => None,
        }
    }

    /// Whether no axiom puts the child or one of its equivalents directly under the parent or one of its.
    pub(crate) fn is_inferred_edge(&self, child: Name, parent: Name) -> bool {
        let Some(taxonomy) = self.taxonomy() else { return false };
        taxonomy.group(child).iter().all(|&sub| self.inferred_superclasses(sub).contains(&taxonomy.leader(parent)))
    }

    fn caption(&self, name: Name) -> String {
        self.label(name).map_or_else(|| self.display(name), str::to_owned)
    }
}
