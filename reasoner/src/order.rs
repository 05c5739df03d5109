//! Stable sorting that compiles once.
//!
//! Each use of `sort_by` and its kin compiles a whole sort, and together those were an eighth of the program. These
//! methods share one, for an indirect call in each comparison. Code that runs for every axiom keeps the standard ones.

use std::cmp::Ordering;

pub trait Order<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|one, other| key(one).cmp(&key(other)));
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let places = sorted_places(self.len(), &mut |one, other| compare(&self[one], &self[other]));
        permute(places, &mut |one, other| self.swap(one, other));
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let places = sorted_places(self.len(), &mut |one, other| keys[one].cmp(&keys[other]));
        permute(places, &mut |one, other| self.swap(one, other));
    }
}

fn sorted_places(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&one, &other| compare(one, other));
    places
}

/// Brings the item at `sources[at]` to `at`, one cycle after another.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::Order;

    #[test]
    fn every_short_list_comes_out_as_from_a_stable_sort() {
        for length in 0..=6 {
            for digits in 0..4_u32.pow(length) {
                let list: Vec<_> = (0..length).map(|place| (digits / 4_u32.pow(place) % 4, place)).collect();
                let (mut expected, mut plain, mut cached) = (list.clone(), list.clone(), list);
                expected.sort_by_key(|&(digit, _)| digit);
                plain.order_by_key(|&(digit, _)| digit);
                cached.order_by_cached_key(|&(digit, _)| digit);
                assert_eq!((&plain, &cached), (&expected, &expected));
            }
        }
    }
}
