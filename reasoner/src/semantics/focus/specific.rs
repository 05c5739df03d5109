//! What the ontology states of a name, and the few names that say most about an element.

use rustc_hash::FxHashSet;

use crate::{Answer, Axiom, AxiomId, Budget, Concept, Name, Ontology, Reasoner};

/// Each pair of them costs a question to the reasoner.
const MOST_COMPARED: usize = 8;

/// A concept that every instance of a name is in, by an axiom that may also say the converse.
pub(super) struct Description {
    pub(super) axiom: AxiomId,
    pub(super) concept: Concept,
    pub(super) is_definition: bool,
}

pub(super) fn descriptions(ontology: &Ontology, name: Name) -> impl Iterator<Item = Description> {
    let named = Concept::Named(name);
    ontology.mentioning(name).iter().filter_map(move |&axiom| {
        let (concept, is_definition) = match &**ontology.get(axiom)? {
            Axiom::SubConcept(sub, sup) if *sub == named => (sup.clone(), false),
            Axiom::EquivalentConcepts(all) if all.contains(&named) => {
                (all.iter().filter(|&other| *other != named).min_by_key(|it| it.as_name().is_some())?.clone(), true)
            }
            Axiom::Partition(whole, parts) if *whole == name => (Concept::Or(parts.clone()), true),
            _ => return None,
        };
        Some(Description { axiom, concept, is_definition })
    })
}

pub(super) fn conjoined_names(concept: &Concept) -> Vec<Name> {
    concept.conjuncts().filter_map(Concept::as_name).collect()
}

/// The names that are stated to lie above one of these, directly or not.
pub(super) fn stated_above(ontology: &Ontology, names: &[Name]) -> FxHashSet<Name> {
    let (mut above, mut pending) = (FxHashSet::default(), names.to_vec());
    while let Some(name) = pending.pop() {
        let parents = descriptions(ontology, name).flat_map(|description| conjoined_names(&description.concept));
        pending.extend(parents.filter(|&parent| above.insert(parent)));
    }
    above
}

impl Reasoner {
    /// Some of the names, none of which follows from another, those with most stated above them first.
    pub(super) fn most_specific(&mut self, names: &[Name], budget: &Budget) -> Vec<Name> {
        let (mut candidates, mut implied) = (Vec::new(), FxHashSet::default());
        for &name in names {
            if !implied.contains(&name) {
                let above = stated_above(self.ontology(), &[name]);
                candidates.retain(|(_, other)| !above.contains(other));
                candidates.push((std::cmp::Reverse(above.len()), name));
                implied.extend(above);
            }
        }
        candidates.sort_unstable();
        let mut kept: Vec<Name> = Vec::new();
        let mut implies = |sub, sup| self.entails(&Axiom::subsumption(sub, sup), budget) == Answer::Yes;
        for (_, name) in candidates.into_iter().take(MOST_COMPARED) {
            if !kept.iter().any(|&other| implies(other, name)) {
                kept.retain(|&other| !implies(name, other));
                kept.push(name);
            }
        }
        kept
    }
}
