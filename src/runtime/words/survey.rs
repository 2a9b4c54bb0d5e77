//! What lies ahead of each state, found by walking the arcs backwards.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::flags::{Features, Flags};
use crate::fst::{Arc, Fst, StateId};

pub(super) const UNREACHABLE: u64 = u64::MAX;

pub(super) struct Survey {
    /// The fewest characters on a way to a final state, whatever the flags say.
    pub(super) distance: Vec<u64>,
    /// Whether some way to a final state tests no flag.
    pub(super) open: Vec<bool>,
    /// The features that may be tested before they are set anew. The others can be forgotten.
    pub(super) needed: Vec<Features>,
}

impl Survey {
    pub(super) fn new(fst: &Fst, flags: &Flags, length: impl Fn(&Arc) -> u64) -> Self {
        let incoming = Incoming::new(fst);
        let finals = || fst.states().filter(|&state| fst.is_final(state));

        let mut distance = vec![UNREACHABLE; fst.state_count()];
        finals().for_each(|state| distance[state as usize] = 0);
        let mut heap: BinaryHeap<_> = finals().map(|state| Reverse((0, state))).collect();
        while let Some(Reverse((far, state))) = heap.pop() {
            if far > distance[state as usize] {
                continue;
            }
            for (source, arc) in incoming.of(state) {
                if far + length(arc) < distance[source as usize] {
                    distance[source as usize] = far + length(arc);
                    heap.push(Reverse((far + length(arc), source)));
                }
            }
        }

        let mut open: Vec<bool> = fst.states().map(|state| fst.is_final(state)).collect();
        incoming.spread(finals(), |source, arc| {
            flags.effect(arc).0 == 0 && !std::mem::replace(&mut open[source as usize], true)
        });

        let mut needed = vec![0; fst.state_count()];
        incoming.spread(fst.states().rev(), |source, arc| {
            let (tested, overwritten) = flags.effect(arc);
            let old = needed[source as usize];
            needed[source as usize] |= tested | needed[arc.target as usize] & !overwritten;
            needed[source as usize] != old
        });
        Self { distance, open, needed }
    }
}

struct Incoming<'a> {
    arcs: &'a [Arc],
    offsets: Vec<u32>,
    /// Sources and positions in `arcs`, by target.
    entries: Vec<(StateId, u32)>,
}

impl<'a> Incoming<'a> {
    fn new(fst: &'a Fst) -> Self {
        let mut offsets = vec![0u32; fst.state_count() + 1];
        for arc in fst.all_arcs() {
            offsets[arc.target as usize] += 1;
        }
        for state in 1..offsets.len() {
            offsets[state] += offsets[state - 1];
        }
        let mut entries = vec![(0, 0); fst.arc_count()];
        let arcs = fst.states().flat_map(|state| fst.arcs(state).iter().map(move |a| (state, a)));
        for ((source, arc), position) in arcs.zip(0..) {
            offsets[arc.target as usize] -= 1;
            entries[offsets[arc.target as usize] as usize] = (source, position);
        }
        Self { arcs: fst.all_arcs(), offsets, entries }
    }

    fn of(&self, state: StateId) -> impl Iterator<Item = (StateId, &'a Arc)> {
        let (start, end) = (self.offsets[state as usize], self.offsets[state as usize + 1]);
        let entries = &self.entries[start as usize..end as usize];
        entries.iter().map(|&(source, position)| (source, &self.arcs[position as usize]))
    }

    /// Offers `changes` the arcs into `seeds`, and again those into each source that it changes.
    fn spread(
        &self,
        seeds: impl Iterator<Item = StateId>,
        mut changes: impl FnMut(StateId, &Arc) -> bool,
    ) {
        let mut queue: VecDeque<StateId> = seeds.collect();
        let mut queued = vec![false; self.offsets.len()];
        queue.iter().for_each(|&state| queued[state as usize] = true);
        while let Some(state) = queue.pop_front() {
            queued[state as usize] = false;
            for (source, arc) in self.of(state) {
                if changes(source, arc) && !std::mem::replace(&mut queued[source as usize], true) {
                    queue.push_back(source);
                }
            }
        }
    }
}
