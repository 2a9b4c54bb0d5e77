//! What can be read next along an arc, so that a search skips the branches that cannot go on.
//!
//! A filter is 64 bits: for each of the next four places in the input, a set of the low bits of the
//! codes that some path reads there, taking every flag to pass.

use std::ops::BitOr;

pub(crate) const PLACES: usize = 4;
/// The size of each place's set. Each divides the one before it.
pub(crate) const WIDTHS: [u32; PLACES] = [32, 16, 8, 8];
const STARTS: [u32; PLACES] = [0, 32, 48, 56];

/// The bit of a filter that stands for `code` at `place`.
#[inline(always)]
pub(crate) fn row(place: usize, code: u32) -> u32 {
    STARTS[place] + code % WIDTHS[place]
}

/// Where [`rows`] puts the row of each place.
pub(crate) const LANES: [u32; PLACES] = [0, 32, 16, 48];

/// The [`row`] of all places at once, in 16 bits each: of `first`, and of the later bytes of `ahead`.
#[inline(always)]
pub(crate) fn rows(first: u32, ahead: u32) -> u64 {
    let lanes = |of: [u32; PLACES], less: u32| {
        (1..PLACES).fold(0, |all, place| all | u64::from(of[place] - less) << LANES[place])
    };
    let spread = u64::from(ahead) << 24 | u64::from(ahead);
    spread & lanes(WIDTHS, 1) | lanes(STARTS, 0) | u64::from(row(0, first))
}

/// `filter` one place later, with nothing at the first.
#[inline]
pub(crate) fn postponed(filter: u64) -> u64 {
    (1..PLACES).fold(0, |result, place| {
        let folds = (0..WIDTHS[place - 1] / WIDTHS[place]).map(|fold| fold * WIDTHS[place]);
        let set = folds.fold(0, |set, fold| set | filter >> (STARTS[place - 1] + fold));
        result | (set & ((1 << WIDTHS[place]) - 1)) << STARTS[place]
    })
}

/// What may come after some text in the entries that begin with it, in the form of a filter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Zeroable)]
pub(crate) struct FollowSet(pub(crate) u64);

impl FollowSet {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ANY: Self = Self(u64::MAX);

    /// `code` at every place.
    pub(crate) fn anywhere(code: u32) -> Self {
        Self((0..PLACES).map(|place| 1 << row(place, code)).sum())
    }

    /// `code`, and then `self`.
    pub(crate) fn after(self, code: u32) -> Self {
        Self(1 << row(0, code) | postponed(self.0))
    }

    /// Whether both may have the same code at `place`.
    #[inline]
    pub(crate) fn meets(self, other: Self, place: usize) -> bool {
        (self.0 & other.0) >> STARTS[place] & ((1 << WIDTHS[place]) - 1) != 0
    }
}

impl BitOr for FollowSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
