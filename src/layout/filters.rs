//! Working out what can be read next along each arc: the filters of `runtime::image::filter`.

use std::collections::VecDeque;

use super::plain::{FINAL, Plain, Step};
use crate::runtime::image::filter::{PLACES, WIDTHS, postponed, row};
use crate::runtime::image::{END, FollowSet};

/// `filter` with nothing at its first place.
pub(super) fn later_places(filter: u64) -> u64 {
    filter >> WIDTHS[0] << WIDTHS[0]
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
        of_pair[FINAL as usize] = FollowSet::anywhere(END).0;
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
