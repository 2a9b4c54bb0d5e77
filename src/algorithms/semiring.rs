//! How the weights of paths or derivations combine.

/// A commutative semiring: `times` along one path, and `plus` over several.
pub(crate) trait Semiring: Copy + PartialEq {
    const ZERO: Self;
    const ONE: Self;

    fn plus(self, other: Self) -> Self;

    /// Inner loops skip factors that are zero, so a semiring need not be quick or right for those.
    fn times(self, other: Self) -> Self;

    /// The sum of all the powers of `self`, if it has a limit.
    fn star(self) -> Option<Self>;

    #[inline]
    fn is_zero(self) -> bool {
        self == Self::ZERO
    }
}
