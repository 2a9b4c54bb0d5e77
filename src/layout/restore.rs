//! From an image back to the net that it was made from.

use super::RESERVED;
use super::plain::{DEAD, FINAL, target_shift};
use crate::fst::{Arc, Fst, NOT_FINAL, Rows, StateId, Sym, Symbols};
use crate::runtime::image::packed::{Packed, are_weights};
use crate::runtime::image::{Alphabet, words};

impl Packed<'_> {
    /// Whether each arc is the last of its state, its pair and its target. The width is from 1 to 8.
    fn entries(&self) -> impl ExactSizeIterator<Item = (bool, u64, u64)> {
        let (width, shift) = (usize::from(self.arcs[0]), target_shift(self.pairs().len()));
        let (mask, pair_mask) = (u64::MAX >> (64 - 8 * width), (1 << shift) - 1);
        (0..(self.arcs.len() - 9) / width).map(move |index| {
            let bytes = self.arcs[1 + index * width..].first_chunk().expect("padded");
            let entry = u64::from_le_bytes(*bytes) & mask;
            (entry & 1 != 0, (entry & pair_mask) >> 1, entry >> shift)
        })
    }

    fn has_valid_arcs(&self) -> bool {
        let (mut states, mut pairs, mut targets, mut is_closed) = (0, 0, 0, false);
        for (is_last, pair, target) in self.entries() {
            (pairs, targets) = (pairs.max(pair), targets.max(target));
            (states, is_closed) = (states + u64::from(is_last), is_last);
        }
        is_closed
            && pairs < self.pairs().len() as u64
            && targets < states
            && are_weights(self.weights, self.entries().len())
    }

    /// `None` if the arcs are malformed. Linear, plus sorting each state's arcs.
    pub(super) fn restore(&self, alphabet: &Alphabet, symbols: &mut Symbols) -> Option<Fst> {
        if !self.has_valid_arcs() {
            return None;
        }
        let named = alphabet.named().map(|symbol| symbols.intern(alphabet.name(symbol)));
        let table: Vec<Sym> = RESERVED.into_iter().chain(named).collect();
        let pairs: Vec<_> =
            self.pairs().map(|pair| pair.map(|side| table[side as usize])).collect();
        let mut weights = words(self.weights).map(f32::from_bits);
        let mut rows = Rows::with_capacity(0, self.entries().len());
        let mut final_weight = NOT_FINAL;
        for (is_last, pair, target) in self.entries() {
            let (weight, [upper, lower]) = (weights.next().unwrap_or(0.0), pairs[pair as usize]);
            match pair as u32 {
                FINAL => final_weight = weight,
                DEAD => {}
                _ => rows.push(Arc { upper, lower, weight, target: StateId::new(target as usize) }),
            }
            if is_last {
                rows.end_state(std::mem::replace(&mut final_weight, NOT_FINAL));
            }
        }
        Some(rows.finish(&table))
    }
}
