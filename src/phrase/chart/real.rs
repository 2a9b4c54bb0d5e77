//! Numbers with a wide exponent: the probability of a long sentence is too small for an `f64`.

use std::fmt;

/// A number that is never negative, and may be far too small or too large for an `f64`.
// It is `mantissa` × 2^(256 `scale`). The mantissa is in [2^−128, 2^128), except in zero, so most
// products need no scaling. Scaling is exact, so results in range are those of `f64`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Real {
    scale: i64,
    mantissa: f64,
}

const STEP: f64 = f64::from_bits((1023 + 256) << 52);
const LOW: f64 = f64::from_bits((1023 - 128) << 52);
const HIGH: f64 = LOW * STEP;
const MAX_SCALE: i64 = 1 << 40;

impl Real {
    pub(crate) const ZERO: Self = Self { scale: -2 * MAX_SCALE, mantissa: 0.0 };
    pub(crate) const ONE: Self = Self { scale: 0, mantissa: 1.0 };
    /// The sum of a series that has no limit.
    pub const INFINITE: Self = Self { scale: 3 * MAX_SCALE, mantissa: 1.0 };

    /// `value` is finite and not negative.
    pub(crate) fn new(value: f64) -> Self {
        Self::scaled(value, 0)
    }

    #[inline]
    fn scaled(mantissa: f64, scale: i64) -> Self {
        if (LOW..HIGH).contains(&mantissa) && scale.abs() <= MAX_SCALE {
            return Self { scale, mantissa };
        }
        Self::rescaled(mantissa, scale)
    }

    #[cold]
    fn rescaled(mut mantissa: f64, mut scale: i64) -> Self {
        if mantissa <= 0.0 {
            return Self::ZERO;
        }
        while mantissa >= HIGH {
            (mantissa, scale) = (mantissa / STEP, scale + 1);
        }
        while mantissa < LOW {
            (mantissa, scale) = (mantissa * STEP, scale - 1);
        }
        if scale > MAX_SCALE {
            return Self::INFINITE;
        }
        Self { mantissa, scale: scale.max(-MAX_SCALE) }
    }

    /// The mantissa at a `scale` that is no lower than its own.
    #[inline]
    fn at(self, scale: i64) -> f64 {
        match scale - self.scale {
            0 => self.mantissa,
            1 => self.mantissa / STEP,
            _ => 0.0,
        }
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        let scale = self.scale.max(other.scale);
        Self::scaled(self.at(scale) + other.at(scale), scale)
    }

    /// Zero where `other` is the larger.
    pub(super) fn minus(self, other: Self) -> Self {
        let scale = self.scale.max(other.scale);
        Self::scaled(self.at(scale) - other.at(scale), scale)
    }

    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        Self::scaled(self.mantissa * other.mantissa, self.scale + other.scale)
    }

    /// The nearest `f64`, which may be zero or infinite.
    pub fn to_f64(self) -> f64 {
        let factor = if self.scale < 0 { 1.0 / STEP } else { STEP };
        (0..self.scale.abs().min(6)).fold(self.mantissa, |value, _| value * factor)
    }

    /// The natural logarithm of a finite number.
    pub fn ln(self) -> f64 {
        match self.to_f64() {
            value if value.is_normal() => value.ln(),
            _ => self.mantissa.ln() + self.scale as f64 * STEP.ln(),
        }
    }

    /// A number in the range of `f64`, and the power of ten that it is to be multiplied by.
    fn decimal(self) -> (f64, i64) {
        if self.to_f64().is_normal() {
            return (self.to_f64(), 0);
        }
        let exponent = (self.ln() / std::f64::consts::LN_10) as i64;
        let (mut power, mut square) = (Self::ONE, Self::new(10.0));
        for bit in 0..=exponent.unsigned_abs().ilog2() {
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                power = power.times(square);
            }
            square = square.times(square);
        }
        if exponent > 0 {
            power = Self::scaled(1.0 / power.mantissa, -power.scale);
        }
        (self.times(power).to_f64(), exponent)
    }
}

/// Twelve significant digits, with an exponent only where there would be a long row of zeros.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::ZERO || *self == Self::INFINITE {
            return f.write_str(if *self == Self::ZERO { "0" } else { "infinite" });
        }
        let (value, shift) = self.decimal();
        let rounded = format!("{value:.11e}");
        let (digits, exponent) = rounded.split_once('e').ok_or(fmt::Error)?;
        let exponent = exponent.parse::<i64>().map_err(|_| fmt::Error)? + shift;
        if (-9..12).contains(&exponent) {
            return rounded.parse::<f64>().map_err(|_| fmt::Error)?.fmt(f);
        }
        write!(f, "{}e{exponent}", digits.trim_end_matches('0').trim_end_matches('.'))
    }
}

#[cfg(test)]
mod tests {
    use super::Real;

    #[test]
    fn products_far_outside_f64_keep_their_digits() {
        let power = |base: f64, count| (0..count).fold(Real::ONE, |p, _| p.times(Real::new(base)));
        assert_eq!(power(1e-5, 200).times(Real::new(2.5)).to_string(), "2.5e-1000");
        assert_eq!(power(1e5, 200).plus(power(1e5, 200)).to_string(), "2e1000");
        assert_eq!(Real::new(0.1).plus(Real::new(0.2)).to_string(), "0.3");
        assert_eq!(Real::new(9.375e-5).to_string(), "0.00009375");
        assert_eq!(power(1e-5, 200).times(Real::INFINITE), Real::INFINITE);
        assert_eq!(Real::ZERO.times(Real::INFINITE), Real::ZERO);
    }
}
