//! Asking for memory ahead of its use.

/// Asks for an item, if there is one, that will soon be needed. Without this, half of a lookup or a
/// minimization is spent waiting.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let _address: *const i8 = items.as_ptr().wrapping_add(index).cast();
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has the instruction, which reads nothing and takes any address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address);
    }
}
