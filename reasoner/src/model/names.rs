//! Interned IRIs.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::vocabulary;

/// An interned IRI, or the label of an anonymous individual. Under punning one name has several kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub(crate) u32);

impl Name {
    /// Names are numbered densely from zero, so tables can be vectors.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Concept,
    Role,
    Attribute,
    Individual,
    Datatype,
    AnnotationProperty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entity {
    pub kind: Kind,
    pub name: Name,
}

/// The table of names. Every table starts with the [`vocabulary`].
///
/// A clone shares the bulk of the table. Names added while it is shared go to a small second part, so neither cloning
/// nor interning afterwards takes time in step with the table.
#[derive(Clone, Debug)]
pub struct Names {
    bulk: Arc<Part>,
    recent: Arc<Part>,
}

/// How many names the second part takes before it joins the bulk.
const RECENT_LIMIT: usize = 512;

impl Default for Names {
    fn default() -> Self {
        let mut names = Self { bulk: Arc::default(), recent: Arc::default() };
        for iri in vocabulary::IRIS {
            names.intern(iri);
        }
        names
    }
}

impl Names {
    pub fn intern(&mut self, iri: &str) -> Name {
        let hash = hash(iri);
        self.find(hash, iri).unwrap_or_else(|| {
            let name = Name(self.count() as u32);
            if self.recent.ends.len() >= RECENT_LIMIT {
                let (bulk, recent) = (Arc::make_mut(&mut self.bulk), std::mem::take(&mut self.recent));
                (0..recent.ends.len()).map(|at| recent.iri(at)).for_each(|iri| bulk.push(self::hash(iri), iri));
            }
            match Arc::get_mut(&mut self.bulk) {
                Some(bulk) if self.recent.ends.is_empty() => bulk.push(hash, iri),
                _ => Arc::make_mut(&mut self.recent).push(hash, iri),
            }
            name
        })
    }

    /// Makes room for about this many more names, unless the table is shared. Room that stays unused takes no memory,
    /// while each growth would leave a copy behind.
    pub fn reserve(&mut self, count: usize) {
        const USUAL_LENGTH: usize = 64;
        if let Some(bulk) = Arc::get_mut(&mut self.bulk) {
            bulk.text.reserve(count * USUAL_LENGTH);
            bulk.ends.reserve(count);
        }
    }

    pub fn get(&self, iri: &str) -> Option<Name> {
        self.find(hash(iri), iri)
    }

    pub fn iri(&self, name: Name) -> &str {
        match name.index().checked_sub(self.bulk.ends.len()) {
            None => self.bulk.iri(name.index()),
            Some(at) => self.recent.iri(at),
        }
    }

    pub fn count(&self) -> usize {
        self.bulk.ends.len() + self.recent.ends.len()
    }

    /// Every name, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = Name> + use<> {
        (0..self.count() as u32).map(Name)
    }

    fn find(&self, hash: u32, iri: &str) -> Option<Name> {
        let recent = || Some(self.recent.find(hash, iri)? + self.bulk.ends.len() as u32);
        self.bulk.find(hash, iri).or_else(recent).map(Name)
    }
}

/// IRIs laid end to end, so that a name costs no allocation of its own.
#[derive(Clone, Debug, Default)]
struct Part {
    text: String,
    ends: Vec<usize>,
    /// Each position with its hash, so that growing reads no text.
    positions: HashTable<(u32, u32)>,
}

impl Part {
    fn iri(&self, at: usize) -> &str {
        &self.text[at.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[at]]
    }

    fn find(&self, hash: u32, iri: &str) -> Option<u32> {
        let found = self.positions.find(widen(hash), |&(at, other)| other == hash && self.iri(at as usize) == iri);
        found.map(|&(at, _)| at)
    }

    fn push(&mut self, hash: u32, iri: &str) {
        self.positions.insert_unique(widen(hash), (self.ends.len() as u32, hash), |&(_, hash)| widen(hash));
        self.text.push_str(iri);
        self.ends.push(self.text.len());
    }
}

fn hash(iri: &str) -> u32 {
    FxBuildHasher.hash_one(iri) as u32
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_keeps_its_names_while_the_table_grows() {
        let mut names = Names::default();
        let mut history = Vec::new();
        for number in 0..3 * RECENT_LIMIT {
            let iri = format!("urn:test:{number}");
            let earlier = names.clone();
            let name = names.intern(&iri);
            assert_eq!((earlier.get(&iri), name.index()), (None, earlier.count()));
            history.push((names.clone(), name, iri));
        }
        for (then, name, iri) in history {
            assert_eq!(names.intern(&iri), name);
            assert_eq!((then.iri(name), names.iri(name)), (&*iri, &*iri));
        }
    }
}
