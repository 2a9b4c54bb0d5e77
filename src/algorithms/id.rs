//! Dense numbers with types of their own, so that one kind cannot be taken for another.

use std::hash::Hash;

/// A 32-bit index into some table.
pub(crate) trait Id: Copy + Eq + Hash {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// For a number that never leaves the function or the table that made it.
impl Id for u32 {
    #[inline(always)]
    fn new(index: usize) -> Self {
        index as u32
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }
}

/// The first `count` ids, in order.
pub(crate) fn ids<I: Id>(
    count: usize,
) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
    (0..count).map(I::new)
}
