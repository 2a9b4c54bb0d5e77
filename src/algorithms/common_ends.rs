//! Where two strings differ.

/// The lengths of the longest common prefix, and of the longest common suffix of what is left.
pub(crate) fn common_ends<T: PartialEq>(a: &[T], b: &[T]) -> (usize, usize) {
    let prefix = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let backwards = a[prefix..].iter().rev().zip(b[prefix..].iter().rev());
    (prefix, backwards.take_while(|(a, b)| a == b).count())
}
