//! A hash table of several values a key, whose clones share what neither has changed.

use std::hash::{BuildHasher, Hash};

use dlsp_reasoner::SharedVec;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

const BUCKETS: usize = 1 << 14;

/// Keys are kept as hashes only, so a look-up may also give values of other keys.
#[derive(Clone)]
pub(super) struct Buckets<T: Copy>(SharedVec<SmallVec<[(u32, T); 2]>>);

impl<T: Copy> Default for Buckets<T> {
    fn default() -> Self {
        Self(SharedVec::default())
    }
}

impl<T: Copy + PartialEq> Buckets<T> {
    pub(super) fn get<K: Hash>(&self, key: K) -> impl Iterator<Item = T> + use<'_, T, K> {
        let (bucket, hash) = place(key);
        self.0.get(bucket).into_iter().flatten().filter(move |(other, _)| *other == hash).map(|&(_, value)| value)
    }

    pub(super) fn insert(&mut self, key: impl Hash, value: T) {
        let (bucket, hash) = place(key);
        self.0.get_mut(bucket).push((hash, value));
    }

    pub(super) fn remove(&mut self, key: impl Hash, value: T) {
        let (bucket, hash) = place(key);
        let bucket = self.0.get_mut(bucket);
        if let Some(at) = bucket.iter().position(|&entry| entry == (hash, value)) {
            bucket.swap_remove(at);
        }
    }
}

fn place(key: impl Hash) -> (usize, u32) {
    let hash = FxBuildHasher.hash_one(key);
    (hash as usize % BUCKETS, (hash >> 32) as u32)
}
