//! Interned IRIs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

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
#[derive(Clone, Debug)]
pub struct Names {
    iris: Vec<Arc<str>>,
    names: FxHashMap<Arc<str>, Name>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self { iris: Vec::new(), names: FxHashMap::default() };
        for iri in vocabulary::IRIS {
            names.intern(iri);
        }
        names
    }
}

impl Names {
    pub fn intern(&mut self, iri: &str) -> Name {
        self.get(iri).unwrap_or_else(|| {
            let (name, iri) = (Name(self.iris.len() as u32), Arc::<str>::from(iri));
            self.iris.push(iri.clone());
            self.names.insert(iri, name);
            name
        })
    }

    pub fn get(&self, iri: &str) -> Option<Name> {
        self.names.get(iri).copied()
    }

    pub fn iri(&self, name: Name) -> &str {
        &self.iris[name.index()]
    }
}
