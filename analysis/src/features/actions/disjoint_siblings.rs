//! States that the concepts directly under one parent share no instance.

use dlsp_reasoner::{Axiom, Concept, Name, Order};
use rustc_hash::FxHashSet;

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::CodeAction;

impl Snapshot {
    /// One action for each stated parent.
    pub(super) fn disjoint_siblings(&self, concept: &Occurrence) -> Vec<CodeAction> {
        let mut parents: Vec<_> =
            self.stated_conjuncts(concept.name).into_iter().filter_map(Concept::as_name).collect();
        parents.order();
        parents.dedup();
        parents.retain(|&parent| self.closure.uses(parent).len() > 1);
        let action = |parent: Name| {
            let siblings = self.primitive_children(parent);
            if siblings.len() < 2 || !siblings.contains(&concept.name) || self.are_stated_disjoint(&siblings) {
                return None;
            }
            let title = format!("Make the {} siblings under {} disjoint", siblings.len(), self.display(parent));
            let disjointness = Axiom::DisjointConcepts(siblings.into_iter().map(Concept::Named).collect());
            self.state_below(concept, title, &disjointness)
        };
        parents.into_iter().filter_map(action).collect()
    }

    /// The concepts stated to be under a parent, by name. Defined ones are left out, since they are meant to overlap
    /// with others, and so is any that lies under or equals another, which would become unsatisfiable.
    fn primitive_children(&self, parent: Name) -> Vec<Name> {
        let wanted = Concept::Named(parent);
        let stated = self.axioms_about(parent).filter_map(|axiom| match axiom {
            Axiom::SubConcept(sub, Concept::And(parts)) if parts.contains(&wanted) => sub.as_name(),
            Axiom::SubConcept(sub, sup) if *sup == wanted => sub.as_name(),
            _ => None,
        });
        let is_defined = |name| {
            self.axioms_about(name)
                .any(|it| matches!(it, Axiom::EquivalentConcepts(all) if all.contains(&Concept::Named(name))))
        };
        let is_direct = |name| {
            self.taxonomy().is_none_or(|it| {
                it.group(name).len() == 1 && it.parents(name).binary_search(&it.leader(parent)).is_ok()
            })
        };
        let mut children: Vec<_> = stated.filter(|&name| is_direct(name) && !is_defined(name)).collect();
        children.order_by_key(|&name| self.names().iri(name));
        children.dedup();
        children
    }

    fn are_stated_disjoint(&self, names: &[Name]) -> bool {
        self.axioms_about(names[0]).any(|axiom| {
            let (Axiom::DisjointConcepts(all) | Axiom::Partition(_, all)) = axiom else { return false };
            let listed: FxHashSet<_> = all.iter().filter_map(Concept::as_name).collect();
            names.iter().all(|name| listed.contains(name))
        })
    }
}
