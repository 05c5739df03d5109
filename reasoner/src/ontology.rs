//! The set of axioms that a reasoner works on.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use crate::{Axiom, Name};

/// Identifies an axiom until it is removed. After that the id may be given to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AxiomId(pub(crate) u32);

impl AxiomId {
    /// Ids are numbered densely from zero; an ontology with no removals numbers its axioms in order.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

type Mentions = Vec<SmallVec<[AxiomId; 4]>>;

/// Equal axioms may occur more than once, each with its own id.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    axioms: Vec<Option<Arc<Axiom>>>,
    free: Vec<AxiomId>,
    /// Built on first use, since classification never needs it, and kept current from then on.
    mentions: OnceLock<Mentions>,
}

impl Ontology {
    pub fn get(&self, id: AxiomId) -> Option<&Arc<Axiom>> {
        self.axioms.get(id.index())?.as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = (AxiomId, &Arc<Axiom>)> {
        (0..).zip(&self.axioms).filter_map(|(index, axiom)| Some((AxiomId(index), axiom.as_ref()?)))
    }

    /// The axioms in which the name occurs, as any kind, each once.
    pub fn mentioning(&self, name: Name) -> &[AxiomId] {
        let mentions = self.mentions.get_or_init(|| {
            let mut mentions = Mentions::new();
            self.iter().for_each(|(id, axiom)| note_mentions(&mut mentions, id, axiom));
            mentions
        });
        mentions.get(name.index()).map_or(&[], |ids| ids)
    }

    /// An upper bound on the number of axioms and on their ids.
    pub(crate) fn capacity(&self) -> usize {
        self.axioms.len()
    }

    pub(crate) fn add(&mut self, axiom: Arc<Axiom>) -> AxiomId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.axioms.push(None);
            AxiomId(self.axioms.len() as u32 - 1)
        });
        if let Some(mentions) = self.mentions.get_mut() {
            note_mentions(mentions, id, &axiom);
        }
        self.axioms[id.index()] = Some(axiom);
        id
    }

    pub(crate) fn remove(&mut self, id: AxiomId) -> Option<Arc<Axiom>> {
        let axiom = self.axioms.get_mut(id.index())?.take()?;
        self.free.push(id);
        if let Some(mentions) = self.mentions.get_mut() {
            axiom.for_each_entity(&mut |entity| {
                let ids = &mut mentions[entity.name.index()];
                if let Some(position) = ids.iter().rposition(|other| *other == id) {
                    ids.remove(position);
                }
            });
        }
        Some(axiom)
    }
}

fn note_mentions(mentions: &mut Mentions, id: AxiomId, axiom: &Axiom) {
    axiom.for_each_entity(&mut |entity| {
        let index = entity.name.index();
        if mentions.len() <= index {
            mentions.resize_with(index + 1, SmallVec::new);
        }
        if mentions[index].last() != Some(&id) {
            mentions[index].push(id);
        }
    });
}
