//! What a chart can sum over all derivations: the least cost, their number, or their total weight.

use std::fmt;

use super::Real;
use super::equations::Cycle;
use crate::algorithms::{Semiring, Unsolvable};

/// A semiring in which a chart can be filled.
pub(super) trait Value: Semiring {
    /// The value of one use of a rule, whose weight is positive and finite.
    fn of_rule(weight: f64) -> Self;

    /// Gives the members of `cycle`, which start at zero in `values`, their least solution.
    fn solve(cycle: &Cycle<'_>, values: &mut [Self]) -> Result<(), Unsolvable>;
}

/// The rank of a derivation: the heavier first, and of two equally heavy the one with fewer rules.
///
/// Whole numbers add up the same in any order, so ties are true ties. The size makes every trip
/// round a cycle count for something, so the best derivation is finite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost {
    /// −ln of the weight, in units of 2^−36.
    surprisal: i64,
    pub(super) size: u32,
}

impl Semiring for Cost {
    const ZERO: Self = Self { surprisal: i64::MAX, size: u32::MAX };
    const ONE: Self = Self { surprisal: 0, size: 0 };

    #[inline]
    fn plus(self, other: Self) -> Self {
        // In the chart's inner loop this choice is a coin toss, so a branch would be mispredicted.
        let key = |cost: Self| i128::from(cost.surprisal) << 64 | i128::from(cost.size);
        std::hint::select_unpredictable(key(self) <= key(other), self, other)
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        let size = (self.size + other.size).min(u32::MAX / 2);
        Self { surprisal: self.surprisal.saturating_add(other.surprisal), size }
    }

    fn star(self) -> Option<Self> {
        (self.surprisal >= 0).then_some(Self::ONE)
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.size == u32::MAX
    }
}

impl Value for Cost {
    fn of_rule(weight: f64) -> Self {
        // Rounding up keeps a cycle whose weights multiply to 1 from seeming to gain.
        Self { surprisal: (-weight.ln() * (1u64 << 36) as f64).ceil() as i64, size: 1 }
    }

    fn solve(cycle: &Cycle<'_>, values: &mut [Self]) -> Result<(), Unsolvable> {
        // No member occurs twice on a branch of a best derivation, unless going round gains.
        let settled = cycle.iterate(values, cycle.members.len() + 1);
        let sank = cycle.members.iter().any(|&each| values[each as usize].surprisal == i64::MIN);
        if settled && !sank { Ok(()) } else { Err(Unsolvable::Gains(cycle.members[0])) }
    }
}

/// A number of derivations: exact below 2^128, then to twelve digits, or infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    exact: u128,
    rough: Real,
}

impl Count {
    const INFINITE: Self = Self { exact: u128::MAX, rough: Real::INFINITE };

    /// Whether there is no end to them.
    pub fn is_infinite(self) -> bool {
        self == Self::INFINITE
    }

    /// Whether there are more than `number`.
    pub fn exceeds(self, number: usize) -> bool {
        self.exact > number as u128
    }
}

impl std::iter::Sum for Count {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::ZERO, Self::plus)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.exact < u128::MAX { self.exact.fmt(f) } else { self.rough.fmt(f) }
    }
}

impl Semiring for Count {
    const ZERO: Self = Self { exact: 0, rough: Real::ZERO };
    const ONE: Self = Self { exact: 1, rough: Real::ONE };

    #[inline]
    fn plus(self, other: Self) -> Self {
        Self { exact: self.exact.saturating_add(other.exact), rough: self.rough.plus(other.rough) }
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        Self { exact: self.exact.saturating_mul(other.exact), rough: self.rough.times(other.rough) }
    }

    fn star(self) -> Option<Self> {
        Some(if self.is_zero() { Self::ONE } else { Self::INFINITE })
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.exact == 0
    }
}

impl Value for Count {
    fn of_rule(_: f64) -> Self {
        Self::ONE
    }

    fn solve(cycle: &Cycle<'_>, values: &mut [Self]) -> Result<(), Unsolvable> {
        cycle.fill(values, Self::INFINITE);
        Ok(())
    }
}

impl Semiring for Real {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    #[inline]
    fn plus(self, other: Self) -> Self {
        self.plus(other)
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        self.times(other)
    }

    fn star(self) -> Option<Self> {
        // Weights that sum to 1 on paper may fall short of it by a rounding error.
        let rest = 1.0 - self.to_f64();
        Some(if rest < 1e-14 { Self::INFINITE } else { Self::new(1.0 / rest) })
    }
}

impl Value for Real {
    fn of_rule(weight: f64) -> Self {
        Self::new(weight)
    }

    fn solve(cycle: &Cycle<'_>, values: &mut [Self]) -> Result<(), Unsolvable> {
        // Plain iteration is much the cheaper, where it converges.
        if cycle.iterate(values, 200) { Ok(()) } else { cycle.newton(values) }
    }
}
