//! A stable sort that is compiled once, for lists that are short or seldom sorted.
//!
//! The standard sorts are compiled anew for every type and key, which a hundred calls make a
//! good part of the time to install. Inner loops keep to them, as they are faster.

use std::cmp::Ordering;

pub(crate) trait IndirectSort<T> {
    /// Sorts the positions, then moves each item once. O(n log n).
    fn indirect_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn indirect_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.indirect_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    fn indirect_sort(&mut self)
    where
        T: Ord,
    {
        self.indirect_sort_by(T::cmp);
    }
}

impl<T> IndirectSort<T> for [T] {
    fn indirect_sort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        for (a, b) in sorting_swaps(self.len(), &mut |a, b| compare(&self[a], &self[b])) {
            self.swap(a, b);
        }
    }
}

#[inline(never)]
fn sorting_swaps(
    length: usize,
    compare: &mut dyn FnMut(usize, usize) -> Ordering,
) -> Vec<(usize, usize)> {
    let mut sources = Vec::from_iter(0..length);
    sources.sort_by(|&a, &b| compare(a, b));
    let mut swaps = Vec::new();
    for start in 0..length {
        // Follows one cycle of the permutation, and marks its places as done.
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::IndirectSort;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..80 {
            let mut ours = Vec::from_iter((0..length).map(|place| (random.u8(..9), place)));
            let mut standard = ours.clone();
            ours.indirect_sort_by_key(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
