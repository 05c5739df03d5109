//! A few axioms taken from an ontology.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::locality::{AxiomIndex, Locality, Module};
use crate::{Axiom, AxiomId, Entity, Name, Ontology, Reasoner};

pub(super) type Stated = (AxiomId, Arc<Axiom>);

/// An axiom's number is its position.
#[derive(Clone, Debug, Default)]
pub(super) struct Excerpt {
    entries: Vec<Stated>,
    mentions: OnceCell<FxHashMap<Name, SmallVec<[u32; 4]>>>,
}

impl FromIterator<Stated> for Excerpt {
    fn from_iter<I: IntoIterator<Item = Stated>>(entries: I) -> Self {
        Self { entries: entries.into_iter().collect(), mentions: OnceCell::new() }
    }
}

impl std::ops::Deref for Excerpt {
    type Target = [Stated];

    fn deref(&self) -> &[Stated] {
        &self.entries
    }
}

impl Excerpt {
    /// Axioms of no ontology, with their positions for ids.
    pub(super) fn numbering(axioms: impl IntoIterator<Item = Arc<Axiom>>) -> Self {
        (0..).map(AxiomId).zip(axioms).collect()
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = AxiomId> {
        self.iter().map(|(id, _)| *id)
    }

    pub(super) fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.iter().map(|(_, axiom)| axiom)
    }

    /// The ⊥⊤* module, in the same order: each locality in turn, until neither takes any more away.
    pub(super) fn star_module(&self, seeds: &[Entity]) -> Self {
        let mut is_kept = vec![true; self.len()];
        for (round, locality) in [Locality::Bottom, Locality::Top].into_iter().cycle().enumerate() {
            let mut is_member = vec![false; self.len()];
            let module = Module::new(self, locality, seeds.iter().copied(), |number| is_kept[number]);
            module.for_each(|number| is_member[number] = true);
            if round > 0 && is_member == is_kept {
                break;
            }
            is_kept = is_member;
        }
        self.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(entry, _)| entry.clone()).collect()
    }
}

impl AxiomIndex for Excerpt {
    fn numbers(&self) -> impl Iterator<Item = usize> {
        0..self.len()
    }

    fn axiom(&self, number: usize) -> &Axiom {
        &self[number].1
    }

    fn numbers_mentioning(&self, name: Name) -> impl Iterator<Item = usize> {
        let mentions = self.mentions.get_or_init(|| {
            let mut mentions = FxHashMap::<Name, SmallVec<[u32; 4]>>::default();
            for (number, axiom) in (0..).zip(self.axioms()) {
                axiom.for_each_entity(&mut |entity| {
                    let numbers = mentions.entry(entity.name).or_default();
                    if numbers.last() != Some(&number) {
                        numbers.push(number);
                    }
                });
            }
            mentions
        });
        mentions.get(&name).into_iter().flatten().map(|&number| number as usize)
    }
}

/// An index from which excerpts are taken.
pub(super) trait Source: AxiomIndex + Sized {
    fn stated(&self, number: usize) -> Stated;

    fn excerpt(&self, numbers: impl IntoIterator<Item = usize>) -> Excerpt {
        numbers.into_iter().map(|number| self.stated(number)).collect()
    }
}

impl Source for Excerpt {
    fn stated(&self, number: usize) -> Stated {
        self[number].clone()
    }
}

impl Source for Ontology {
    fn stated(&self, number: usize) -> Stated {
        let id = AxiomId(number as u32);
        (id, self.get(id).expect("a number that this ontology gave").clone())
    }
}

impl Reasoner {
    /// Whether the axiom with a number takes part in reasoning. One that is outside OWL 2 DL might be legal in an
    /// excerpt, and must not explain anything there.
    pub(super) fn admission(&mut self) -> impl Fn(usize) -> bool + use<> {
        let dropped = self.dropped_axioms();
        move |number| !dropped.contains(&AxiomId(number as u32))
    }
}
