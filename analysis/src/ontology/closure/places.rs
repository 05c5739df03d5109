//! Where a name is defined, and where a statement first has it.
//!
//! Both are asked for each entry of a list. So what takes a long search is remembered, or a list of all the names in
//! one statement, or of all the concepts under one root, would take quadratic time.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use dlsp_reasoner::{Axiom, Concept, Name};
use rustc_hash::FxHashMap;

use super::{Closure, Key, Use};
use crate::source::resolve::{Mention, Usage};

/// A search through more uses or mentions than this is made only once.
const SHORT_SEARCH: usize = 64;

/// A mention, with its range if that is known.
type Placed = (Mention, Option<Range<usize>>);

/// A closure is cloned only to be updated, so a clone starts with none.
#[derive(Default)]
pub(super) struct Places(Mutex<Remembered>);

#[derive(Default)]
struct Remembered {
    definitions: FxHashMap<Name, Option<Key>>,
    first_mentions: FxHashMap<Key, FxHashMap<Name, Placed>>,
}

impl Clone for Places {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// How well a statement serves as the definition of a name, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Definition,
    Inclusion,
    Declaration,
    OtherAxiom,
    NoAxiom,
}

impl Closure {
    /// The first of the statements that best serve as its definition.
    pub(crate) fn defining_statement(&self, name: Name) -> Option<Key> {
        let uses = self.uses(name);
        let search = || {
            let best = uses.iter().map(|&it| self.rank(name, it)).min()?;
            let keys = uses.iter().filter(|&&it| self.rank(name, it) == best).map(|it| it.key);
            keys.min_by_key(|&key| self.position(key))
        };
        if uses.len() <= SHORT_SEARCH {
            search()
        } else {
            *self.remembered().definitions.entry(name).or_insert_with(search)
        }
    }

    fn rank(&self, name: Name, Use { key, usage }: Use) -> Rank {
        let is_it = |concept: &Concept| concept.as_name() == Some(name);
        match self.entry(key).meaning.axioms().first().map(|axiom| &**axiom) {
            Some(Axiom::EquivalentConcepts(concepts)) if concepts.first().is_some_and(is_it) => Rank::Definition,
            Some(Axiom::DatatypeDefinition(defined, _) | Axiom::Partition(defined, _)) if *defined == name => {
                Rank::Definition
            }
            Some(Axiom::SubConcept(sub, _)) if is_it(sub) => Rank::Inclusion,
            _ if matches!(usage, Usage::Declared(_)) => Rank::Declaration,
            Some(_) => Rank::OtherAxiom,
            None => Rank::NoAxiom,
        }
    }

    pub(crate) fn first_mention(&self, key: Key, name: Name) -> Option<Placed> {
        if self.entry(key).mentions.len() <= SHORT_SEARCH {
            return self.placed_mentions(key).find(|(mention, _)| mention.name == name);
        }
        let index = || {
            let mut first = FxHashMap::default();
            for (mention, range) in self.placed_mentions(key) {
                first.entry(mention.name).or_insert((mention, range));
            }
            first
        };
        self.remembered().first_mentions.entry(key).or_insert_with(index).get(&name).cloned()
    }

    /// The resolved mentions of a statement, in order.
    pub(crate) fn placed_mentions(&self, key: Key) -> impl Iterator<Item = Placed> {
        let placed = self.numbered(key.file).source.places(self.written(key), &self.entry(key).mentions);
        placed.filter(|(mention, _)| mention.resolved().is_some())
    }

    /// Orders statements by file, the root first, and then as they are written.
    pub(crate) fn position(&self, key: Key) -> (u16, usize) {
        (key.file, self.written(key).range().start)
    }

    fn remembered(&self) -> MutexGuard<'_, Remembered> {
        self.places.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
