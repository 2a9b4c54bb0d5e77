//! The sections that hold the net itself. Lookup reads only its pairs.

use super::{Alphabet, IDENTITY, words};

/// The first two pairs, which mark a final state and one with no arc.
pub(crate) const PSEUDO_PAIRS: [[u32; 2]; 2] = [[0; 2]; 2];

/// The net as it was given. From its lowest bit, an arc is whether it is its state's last, its pair
/// and its target. The section is the width of an arc in bytes, the arcs, and eight zeros.
#[derive(Clone, Copy)]
pub(crate) struct Packed<'a> {
    pairs: &'a [u8],
    pub(crate) arcs: &'a [u8],
    pub(crate) weights: &'a [u8],
}

impl<'a> Packed<'a> {
    pub(crate) fn new(pairs: &'a [u8], arcs: &'a [u8], weights: &'a [u8]) -> Self {
        Self { pairs, arcs, weights }
    }

    /// Upper and lower symbols.
    pub(crate) fn pairs(&self) -> impl ExactSizeIterator<Item = [u32; 2]> + use<'a> {
        let pairs = self.pairs.as_chunks::<4>().0.as_chunks::<2>().0;
        pairs.iter().map(|pair| pair.map(u32::from_le_bytes))
    }

    /// Checks what lookup uses, which leaves out the arcs.
    pub(crate) fn is_valid(&self, alphabet: &Alphabet) -> bool {
        let is_pair = |[upper, lower]: [u32; 2]| {
            (upper.max(lower) as usize) < alphabet.len()
                && (upper == IDENTITY) == (lower == IDENTITY)
        };
        self.pairs.len().is_multiple_of(8)
            && self.pairs().take(2).eq(PSEUDO_PAIRS)
            && self.pairs().all(is_pair)
            && self.weights.len().is_multiple_of(4)
            && self.arcs.len() > 9
            && (1..=8).contains(&self.arcs[0])
            && (self.arcs.len() - 9).is_multiple_of(usize::from(self.arcs[0]))
    }
}

/// Whether a section is empty, or has a finite weight for each of `count` arcs.
pub(crate) fn are_weights(section: &[u8], count: usize) -> bool {
    let are_finite =
        || words(section).fold(true, |all, bits| all & f32::from_bits(bits).is_finite());
    section.is_empty() || (section.len() == 4 * count && are_finite())
}
