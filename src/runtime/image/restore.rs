//! From an image back to its net.

use super::Image;
use super::alphabet::RESERVED;
use crate::fst::{Arc, Fst, NOT_FINAL, Rows, Sym, Symbols};
use crate::runtime::Direction;

impl Image {
    /// The same states and arcs, though states are numbered anew. Linear, plus sorting each state.
    pub(in crate::runtime) fn restore(&self, symbols: &mut Symbols) -> Fst {
        let named = self.alphabet.named().map(|symbol| symbols.intern(self.alphabet.name(symbol)));
        let table: Vec<Sym> = RESERVED.into_iter().chain(named).collect();
        let view = self.view(Direction::Generate);
        let pairs: Vec<_> = view
            .pairs()
            .map(|(upper, lower)| (table[upper as usize], table[lower as usize]))
            .collect();
        let records = view.records;
        let mut ids = vec![0; records.words.len()];
        let (mut states, mut arcs) = (0, 0);
        for (state, header) in records.states() {
            ids[state as usize] = states;
            states += 1;
            arcs += header.arc_count();
        }
        let mut rows = Rows::with_capacity(states as usize, arcs);
        for (state, header) in records.states() {
            for arc in records.arcs(state, header) {
                let (upper, lower) = pairs[arc.pair as usize];
                let target = ids[arc.target as usize];
                rows.push(Arc { upper, lower, weight: arc.weight, target });
            }
            let weight = header.is_final().then(|| records.final_weight(state, header));
            rows.end_state(weight.unwrap_or(NOT_FINAL));
        }
        rows.finish(&table)
    }
}
