//! An array whose indices need no check.

use std::ops::{Index, IndexMut};

/// Indices wrap around. `LENGTH` is a power of two, so that costs one instruction at most.
#[derive(bytemuck::Zeroable)]
#[repr(transparent)]
pub(super) struct Ring<T, const LENGTH: usize>([T; LENGTH]);

impl<T, const LENGTH: usize> Index<usize> for Ring<T, LENGTH> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        &self.0[index % LENGTH]
    }
}

impl<T, const LENGTH: usize> IndexMut<usize> for Ring<T, LENGTH> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.0[index % LENGTH]
    }
}
