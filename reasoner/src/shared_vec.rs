//! A vector whose clones share the chunks that neither has changed, so a snapshot costs little.

use std::sync::Arc;

const CHUNK: usize = 64;

/// Every index holds the default value until it is set.
#[derive(Clone, Debug, Default)]
pub struct SharedVec<T> {
    chunks: Vec<Option<Arc<[T; CHUNK]>>>,
}

impl<T: Clone + Default> SharedVec<T> {
    pub fn get(&self, index: usize) -> Option<&T> {
        Some(&self.chunks.get(index / CHUNK)?.as_ref()?[index % CHUNK])
    }

    pub fn get_mut(&mut self, index: usize) -> &mut T {
        if self.chunks.len() <= index / CHUNK {
            self.chunks.resize(index / CHUNK + 1, None);
        }
        let chunk = self.chunks[index / CHUNK].get_or_insert_with(|| Arc::new(std::array::from_fn(|_| T::default())));
        &mut Arc::make_mut(chunk)[index % CHUNK]
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &T)> {
        let chunks = self.chunks.iter().enumerate().filter_map(|(number, chunk)| Some((number, chunk.as_ref()?)));
        chunks.flat_map(|(number, chunk)| (number * CHUNK..).zip(chunk.iter()))
    }

    /// A superset of the indices at which the two differ.
    pub fn unshared<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        let address = |vector: &Self, number: usize| vector.chunks.get(number)?.as_ref().map(Arc::as_ptr);
        (0..self.chunks.len().max(other.chunks.len()))
            .filter(move |&number| address(self, number) != address(other, number))
            .flat_map(|number| number * CHUNK..(number + 1) * CHUNK)
    }
}
