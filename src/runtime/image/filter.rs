//! What can be read next along an arc, so that a search skips the branches that cannot go on.
//!
//! A filter is 64 bits: for each of the next four places in the input, a set of the low bits of the
//! codes that some path reads there, taking every flag to pass.

use std::collections::VecDeque;
use std::ops::BitOr;

use super::END;
use super::plain::{FINAL, Plain, Step};

pub(in crate::runtime) const PLACES: usize = 4;
/// The size of each place's set. Each divides the one before it.
const WIDTHS: [u32; PLACES] = [32, 16, 8, 8];
const STARTS: [u32; PLACES] = [0, 32, 48, 56];

/// The bit of a filter that stands for `code` at `place`.
#[inline(always)]
pub(super) fn row(place: usize, code: u32) -> u32 {
    STARTS[place] + code % WIDTHS[place]
}

/// Where [`rows`] puts the row of each place.
pub(super) const LANES: [u32; PLACES] = [0, 32, 16, 48];

/// The [`row`] of all places at once, in 16 bits each: of `first`, and of the later bytes of `ahead`.
#[inline(always)]
pub(super) fn rows(first: u32, ahead: u32) -> u64 {
    let lanes = |of: [u32; PLACES], less: u32| {
        (1..PLACES).fold(0, |all, place| all | u64::from(of[place] - less) << LANES[place])
    };
    let spread = u64::from(ahead) << 24 | u64::from(ahead);
    spread & lanes(WIDTHS, 1) | lanes(STARTS, 0) | u64::from(row(0, first))
}

/// `filter` with nothing at its first place.
pub(super) fn later_places(filter: u64) -> u64 {
    filter >> WIDTHS[0] << WIDTHS[0]
}

/// `filter` one place later, with nothing at the first.
#[inline]
fn postponed(filter: u64) -> u64 {
    (1..PLACES).fold(0, |result, place| {
        let folds = (0..WIDTHS[place - 1] / WIDTHS[place]).map(|fold| fold * WIDTHS[place]);
        let set = folds.fold(0, |set, fold| set | filter >> (STARTS[place - 1] + fold));
        result | (set & ((1 << WIDTHS[place]) - 1)) << STARTS[place]
    })
}

/// What may come after some text in the entries that begin with it, in the form of a filter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Zeroable)]
pub(in crate::runtime) struct Sequel(pub(in crate::runtime) u64);

impl Sequel {
    pub(in crate::runtime) const NONE: Self = Self(0);
    pub(in crate::runtime) const ANY: Self = Self(u64::MAX);

    /// `code` at every place.
    pub(in crate::runtime) fn anywhere(code: u32) -> Self {
        Self((0..PLACES).map(|place| 1 << row(place, code)).sum())
    }

    /// `code`, and then `self`.
    pub(super) fn after(self, code: u32) -> Self {
        Self(1 << row(0, code) | postponed(self.0))
    }

    /// Whether both may have the same code at `place`.
    #[inline]
    pub(in crate::runtime) fn meets(self, other: Self, place: usize) -> bool {
        (self.0 & other.0) >> STARTS[place] & ((1 << WIDTHS[place]) - 1) != 0
    }
}

impl BitOr for Sequel {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The filter of each state.
pub(super) struct Filters {
    /// By pair: what it adds to a filter itself, which is nothing if it reads nothing.
    of_pair: Vec<u64>,
    /// Each as it is, and [`postponed`].
    of_state: Vec<[u64; 2]>,
}

impl Filters {
    /// `reads` has the code that each pair reads, if any. One pass over the arcs for each place. A
    /// filter can grow only 64 times, so this is linear.
    pub(super) fn new(plain: &Plain, reads: &[Option<u32>]) -> Self {
        let mut of_pair: Vec<u64> =
            reads.iter().map(|code| code.map_or(0, |code| 1 << row(0, code))).collect();
        of_pair[FINAL as usize] = Sequel::anywhere(END).0;
        let mut filters = Self { of_pair, of_state: vec![[0; 2]; plain.state_count()] };
        let free_arcs = FreeArcs::new(plain, reads);
        for _ in 0..PLACES {
            for state in (0..plain.state_count() as u32).rev() {
                let filter = plain.row(state).iter().fold(0, |all, step| all | filters.of(step));
                filters.widen(state, filter);
            }
            free_arcs.spread_back(&mut filters);
        }
        filters
    }

    #[inline]
    pub(super) fn of(&self, step: &Step) -> u64 {
        let own = self.of_pair[step.pair as usize];
        let onward = self.of_state[step.target as usize][usize::from(own != 0)];
        own | if step.pair == FINAL { 0 } else { onward }
    }

    /// Whether `filter` added anything to that of `state`.
    #[inline]
    fn widen(&mut self, state: u32, filter: u64) -> bool {
        let old = self.of_state[state as usize][0];
        self.of_state[state as usize] = [old | filter, postponed(old | filter)];
        filter & !old != 0
    }
}

/// The arcs that read nothing, as lists of sources by target.
struct FreeArcs {
    /// For each state, the last of its entries.
    last: Vec<u32>,
    /// A source, and the entry before it for the same target.
    entries: Vec<(u32, u32)>,
    /// The targets of those that do not lead to a later state, which a backward pass misses.
    backward: Vec<u32>,
}

impl FreeArcs {
    fn new(plain: &Plain, reads: &[Option<u32>]) -> Self {
        let (mut last, mut entries) = (vec![u32::MAX; plain.state_count()], Vec::new());
        let mut backward = Vec::new();
        for state in 0..plain.state_count() as u32 {
            for step in plain.row(state).iter().filter(|step| reads[step.pair as usize].is_none()) {
                let before =
                    std::mem::replace(&mut last[step.target as usize], entries.len() as u32);
                entries.push((state, before));
                backward.extend((step.target < state).then_some(step.target));
            }
        }
        backward.sort_unstable();
        backward.dedup();
        Self { last, entries, backward }
    }

    /// After a backward pass, adds to each state's filter those of all it reaches without reading.
    fn spread_back(&self, filters: &mut Filters) {
        let mut queue = VecDeque::from(self.backward.clone());
        while let Some(target) = queue.pop_front() {
            let (filter, mut entry) =
                (filters.of_state[target as usize][0], self.last[target as usize]);
            while let Some(&(source, before)) = self.entries.get(entry as usize) {
                if filters.widen(source, filter) {
                    queue.push_back(source);
                }
                entry = before;
            }
        }
    }
}

/// Appends 64 rows, packed end to end, each with one bit from each of at most 32 `filters`.
pub(super) fn append_turned(filters: &[u64], bytes: &mut Vec<u8>) {
    if let [only] = filters {
        return bytes.extend_from_slice(&only.to_le_bytes());
    }
    let count = filters.len();
    let mut packed = [0u64; 33];
    for (arc, &filter) in filters.iter().enumerate() {
        let mut rows = filter;
        while rows != 0 {
            let bit = rows.trailing_zeros() as usize * count + arc;
            packed[bit / 64] |= 1 << (bit % 64);
            rows &= rows - 1;
        }
    }
    packed[..count].iter().for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
}
