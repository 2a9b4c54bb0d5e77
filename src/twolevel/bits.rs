//! Sets of small numbers, as slices of words.

use crate::algorithms::Id;

pub(crate) type Bits = Vec<u64>;

/// An empty set with room for the numbers below `size`.
pub(crate) fn empty(size: usize) -> Bits {
    vec![0; size.div_ceil(64)]
}

pub(crate) fn collect(size: usize, members: impl IntoIterator<Item = impl Id>) -> Bits {
    let mut set = empty(size);
    members.into_iter().for_each(|member| insert(&mut set, member));
    set
}

#[inline]
pub(crate) fn has(set: &[u64], member: impl Id) -> bool {
    set[member.index() / 64] >> (member.index() % 64) & 1 != 0
}

#[inline]
pub(crate) fn insert(set: &mut [u64], member: impl Id) {
    set[member.index() / 64] |= 1 << (member.index() % 64);
}

/// Replaces each word of `set` by `operation` of it and the same word of `other`.
#[inline]
pub(super) fn combine(set: &mut [u64], other: &[u64], operation: impl Fn(u64, u64) -> u64) {
    set.iter_mut().zip(other).for_each(|(word, &other)| *word = operation(*word, other));
}

#[inline]
pub(crate) fn unite(set: &mut [u64], other: &[u64]) {
    combine(set, other, |a, b| a | b);
}

/// In ascending order.
#[inline]
pub(crate) fn members<I: Id>(set: &[u64]) -> impl Iterator<Item = I> {
    (0usize..).zip(set).flat_map(|(index, &word)| {
        let nonzero = |word: u64| Some(word).filter(|&word| word != 0);
        std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
            .map(move |word| I::new(index * 64 + word.trailing_zeros() as usize))
    })
}

/// Numbers the members below `size` so that two get one number if no set tells them apart. Numbers
/// are given in order of each class's first member. Linear in the sets and their members.
pub(crate) fn classes<'a>(size: usize, sets: impl IntoIterator<Item = &'a [u64]>) -> Vec<u32> {
    let mut class_of = vec![0u32; size];
    // For each class, the last set that split it and the class that its members there moved to.
    let mut splits = vec![(usize::MAX, 0)];
    for (index, set) in sets.into_iter().enumerate() {
        for member in members::<u32>(set) {
            let class = class_of[member as usize] as usize;
            if splits[class].0 != index {
                splits[class] = (index, splits.len() as u32);
                splits.push((usize::MAX, 0));
            }
            class_of[member as usize] = splits[class].1;
        }
    }
    let mut numbers = vec![None; splits.len()];
    let mut count = 0;
    for class in &mut class_of {
        *class = *numbers[*class as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    class_of
}
