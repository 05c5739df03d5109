//! The names that share a local name.

use dlsp_reasoner::{Name, Names};

use super::{Buckets, Closure};
use crate::source::resolve::split_iri;

/// The names below `filed` by their local names, those no longer in use too.
#[derive(Clone, Default)]
pub(super) struct Namesakes {
    by_local: Buckets<Name>,
    filed: usize,
}

impl Namesakes {
    pub(super) fn file_new(&mut self, names: &Names) {
        names.iter().skip(self.filed).for_each(|name| self.by_local.insert(split_iri(names.iri(name)).1, name));
        self.filed = names.count();
    }
}

impl Closure {
    /// The names that some statement has, in any namespace, with this local name.
    pub(crate) fn namesakes<'a>(&'a self, local: &'a str) -> impl Iterator<Item = Name> {
        let index = self.namesakes.get_or_init(|| {
            let mut index = Namesakes::default();
            index.file_new(&self.names);
            index
        });
        let is_namesake = move |&name: &Name| split_iri(self.names.iri(name)).1 == local;
        index.by_local.get(local).filter(is_namesake).filter(|&name| !self.evidence(name).is_empty())
    }
}
