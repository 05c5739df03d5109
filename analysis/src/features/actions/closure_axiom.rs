//! Closes a role: from `A ⊑ ∃r.B ⊓ ∃r.C` it writes `A ⊑ ∀r.(B ⊔ C)`, so that `A` has no other `r`.

use std::collections::BTreeMap;

use dlsp_reasoner::{Axiom, Bound, Concept, Order, Role};

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::CodeAction;

impl Snapshot {
    /// One action for each role that the concept must have and does not restrict yet.
    pub(super) fn closure_axioms(&self, concept: &Occurrence) -> Vec<CodeAction> {
        let conjuncts = self.stated_conjuncts(concept.name);
        let mut fillers: BTreeMap<Role, Vec<Concept>> = BTreeMap::new();
        for (role, filler) in conjuncts.iter().filter_map(|conjunct| required_filler(conjunct)) {
            fillers.entry(role).or_default().push(filler);
        }
        let is_closed = |role: Role| conjuncts.iter().any(|it| matches!(it, Concept::ForAll(own, _) if *own == role));
        let action = |(role, mut fillers): (Role, Vec<Concept>)| {
            fillers.order_by_cached_key(|filler| self.spell_concept(self.file(), filler));
            fillers.dedup();
            let allowed = if fillers.len() == 1 { fillers.pop()? } else { Concept::or(fillers) };
            let title = format!("Add a closure axiom for {}", self.display_role(role));
            let closure = Axiom::SubConcept(Concept::Named(concept.name), Concept::for_all(role, allowed));
            self.state_below(concept, title, &closure)
        };
        fillers.into_iter().filter(|(role, _)| !is_closed(*role)).filter_map(action).collect()
    }
}

fn required_filler(conjunct: &Concept) -> Option<(Role, Concept)> {
    match conjunct {
        Concept::Exists(role, filler) | Concept::Count(Bound::AtLeast | Bound::Exactly, 1.., role, filler) => {
            (**filler != Concept::TOP).then(|| (*role, (**filler).clone()))
        }
        Concept::HasValue(role, individual) => Some((*role, Concept::OneOf([*individual].into()))),
        _ => None,
    }
}
