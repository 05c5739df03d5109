//! The triples that the evaluator reads. They come back in the order they went in, so results are the same in each run.

use std::cell::RefCell;
use std::convert::Infallible;

use indexmap::IndexSet;
use oxrdf::Term;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use spareval::{InternalQuad, QueryableDataset};

#[derive(Default)]
pub(super) struct Store {
    terms: RefCell<IndexSet<Term, FxBuildHasher>>,
    triples: IndexSet<[u32; 3], FxBuildHasher>,
    /// For each position, the triples that have a term there.
    indexes: [FxHashMap<u32, Vec<u32>>; 3],
    /// The predicates whose triples are found only by a pattern that names them.
    private: FxHashSet<u32>,
}

impl Store {
    pub(super) fn number(&self, term: Term) -> u32 {
        self.terms.borrow_mut().insert_full(term).0 as u32
    }

    pub(super) fn insert(&mut self, triple: [Term; 3]) {
        self.insert_numbers(triple.map(|term| self.number(term)));
    }

    pub(super) fn insert_numbers(&mut self, triple: [u32; 3]) {
        if let (at, true) = self.triples.insert_full(triple) {
            self.indexes
                .iter_mut()
                .zip(triple)
                .for_each(|(index, term)| index.entry(term).or_default().push(at as u32));
        }
    }

    pub(super) fn private_predicate(&mut self, predicate: Term) -> u32 {
        let number = self.number(predicate);
        self.private.insert(number);
        number
    }
}

impl<'a> QueryableDataset<'a> for &'a Store {
    type InternalTerm = u32;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&u32>,
        predicate: Option<&u32>,
        object: Option<&u32>,
        graph_name: Option<Option<&u32>>,
    ) -> impl Iterator<Item = Result<InternalQuad<u32>, Infallible>> + use<'a> {
        let (store, pattern) = (*self, [subject, predicate, object].map(Option::<&u32>::copied));
        let lists = store
            .indexes
            .iter()
            .zip(pattern)
            .filter_map(|(index, term)| Some(index.get(&term?).map_or(&[][..], |it| it)));
        let shortest = lists.min_by_key(|list| list.len());
        // There is only the default graph.
        let count = if graph_name == Some(None) { shortest.map_or(store.triples.len(), <[u32]>::len) } else { 0 };
        (0..count)
            .map(move |at| store.triples[shortest.map_or(at, |list| list[at] as usize)])
            .filter(move |triple| triple.iter().zip(pattern).all(|(&term, wanted)| wanted.is_none_or(|it| it == term)))
            .filter(move |triple| pattern[1].is_some() || !store.private.contains(&triple[1]))
            .map(|[subject, predicate, object]| Ok(InternalQuad { subject, predicate, object, graph_name: None }))
    }

    fn internalize_term(&self, term: Term) -> Result<u32, Infallible> {
        Ok(self.number(term))
    }

    fn externalize_term(&self, term: u32) -> Result<Term, Infallible> {
        Ok(self.terms.borrow()[term as usize].clone())
    }
}
