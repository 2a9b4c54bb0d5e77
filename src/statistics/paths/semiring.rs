//! The four ways to combine weights.

use crate::algorithms::Semiring;

/// A semiring whose values stand for a net's weights.
pub(crate) trait Weights: Semiring {
    /// Whether a sum is one of its terms, so that a cycle either adds nothing or has no limit.
    const IS_SELECTIVE: bool;

    fn from_weight(weight: f64) -> Self;
    fn weight(self) -> f64;
}

/// The lightest path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tropical(pub(crate) f64);

/// All paths together, as minus the logarithm of their probability.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Log(pub(crate) f64);

/// All paths together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Probability(pub(crate) f64);

/// Whether there is a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Boolean(pub(crate) bool);

/// Nets store 32 bits, so a cycle that was meant to weigh nothing may miss by this much.
pub(super) const ROUNDING: f64 = 1e-6;

impl Semiring for Tropical {
    const ZERO: Self = Self(f64::INFINITY);
    const ONE: Self = Self(0.0);

    fn plus(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    fn times(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    fn star(self) -> Option<Self> {
        (self.0 > -ROUNDING).then_some(Self::ONE)
    }
}

impl Weights for Tropical {
    const IS_SELECTIVE: bool = true;

    fn from_weight(weight: f64) -> Self {
        Self(weight)
    }

    fn weight(self) -> f64 {
        self.0
    }
}

impl Semiring for Log {
    const ZERO: Self = Self(f64::INFINITY);
    const ONE: Self = Self(0.0);

    fn plus(self, other: Self) -> Self {
        let (light, heavy) = (self.0.min(other.0), self.0.max(other.0));
        Self(if heavy == f64::INFINITY { light } else { light - (light - heavy).exp().ln_1p() })
    }

    fn times(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    fn star(self) -> Option<Self> {
        (self.0 > ROUNDING / 10.0).then(|| Self((-(-self.0).exp_m1()).ln()))
    }
}

impl Weights for Log {
    const IS_SELECTIVE: bool = false;

    fn from_weight(weight: f64) -> Self {
        Self(weight)
    }

    fn weight(self) -> f64 {
        self.0
    }
}

impl Semiring for Probability {
    const ZERO: Self = Self(0.0);
    const ONE: Self = Self(1.0);

    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    fn times(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }

    fn star(self) -> Option<Self> {
        (self.0 < 1.0 - ROUNDING / 10.0).then(|| Self(1.0 / (1.0 - self.0)))
    }
}

impl Weights for Probability {
    const IS_SELECTIVE: bool = false;

    fn from_weight(weight: f64) -> Self {
        Self((-weight).exp())
    }

    fn weight(self) -> f64 {
        -self.0.ln()
    }
}

impl Semiring for Boolean {
    const ZERO: Self = Self(false);
    const ONE: Self = Self(true);

    fn plus(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn times(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    fn star(self) -> Option<Self> {
        Some(Self::ONE)
    }
}

impl Weights for Boolean {
    const IS_SELECTIVE: bool = true;

    fn from_weight(weight: f64) -> Self {
        Self(weight < f64::INFINITY)
    }

    fn weight(self) -> f64 {
        if self.0 { 0.0 } else { f64::INFINITY }
    }
}
