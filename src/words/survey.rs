//! What lies ahead of each state, found by walking the arcs backwards.

use crate::algorithms::{Dense, Dijkstra};
use crate::fst::{Arc, Features, Flags, Fst, StateId};

pub(super) const UNREACHABLE: u64 = u64::MAX;

pub(super) struct Survey {
    /// The fewest characters on a way to a final state, whatever the flags say.
    pub(super) distance: Vec<u64>,
    /// Whether some way to a final state tests no flag.
    pub(super) open: Vec<bool>,
    /// The features that may be tested before they are set anew. The others can be forgotten.
    pub(super) live: Vec<Features>,
}

impl Survey {
    pub(super) fn new(fst: &Fst, flags: &Flags, length: impl Fn(&Arc) -> u64) -> Self {
        let incoming = Incoming::new(fst);
        let finals = || fst.states().filter(|&state| fst.is_final(state));

        let mut distance = vec![UNREACHABLE; fst.state_count()];
        let mut search = Dijkstra::<StateId, u64, Dense>::new();
        finals().for_each(|state| _ = search.relax(state, 0));
        while let Some((state, far)) = search.next() {
            distance[state] = far;
            incoming
                .of(state)
                .for_each(|(source, arc)| _ = search.relax(source, far + length(arc)));
        }

        let mut open: Vec<bool> = fst.states().map(|state| fst.is_final(state)).collect();
        let mut pending: Vec<StateId> = finals().collect();
        while let Some(state) = pending.pop() {
            for (source, _) in incoming.of(state).filter(|(_, arc)| !flags.can_fail(arc)) {
                if !std::mem::replace(&mut open[source], true) {
                    pending.push(source);
                }
            }
        }
        Self { distance, open, live: flags.live_features(fst) }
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
            offsets[arc.target] += 1;
        }
        for state in 1..offsets.len() {
            offsets[state] += offsets[state - 1];
        }
        let mut entries = vec![(Fst::START, 0); fst.arc_count()];
        let arcs = fst.states().flat_map(|state| fst.arcs(state).iter().map(move |a| (state, a)));
        for ((source, arc), position) in arcs.zip(0..) {
            offsets[arc.target] -= 1;
            entries[offsets[arc.target] as usize] = (source, position);
        }
        Self { arcs: fst.all_arcs(), offsets, entries }
    }

    fn of(&self, state: StateId) -> impl Iterator<Item = (StateId, &'a Arc)> {
        let (start, end) = (self.offsets[state], self.offsets[state.index() + 1]);
        let entries = &self.entries[start as usize..end as usize];
        entries.iter().map(|&(source, position)| (source, &self.arcs[position as usize]))
    }
}
