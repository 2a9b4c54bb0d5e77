//! The net as it was given, numbered so that nothing depends on the order in which it was made.

use hashbrown::HashMap;

use super::alphabet::RESERVED;
use super::{Alphabet, IDENTITY, too_large, word_bytes, words};
use crate::fst::{Arc, Fst, NOT_FINAL, Rows, Sym, Symbols};
use crate::source::Error;

/// The pair of a pseudo-arc that makes its state final.
pub(super) const FINAL: u32 = 0;
/// The pair of a pseudo-arc that keeps a state with nothing else from being empty.
pub(super) const DEAD: u32 = 1;
const PSEUDO_PAIRS: [[u32; 2]; 2] = [[0; 2]; 2];
const MOST_PAIRS: usize = 1 << 24;

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) pair: u32,
    pub(super) target: u32,
    pub(super) weight: f32,
}

/// Pairs are in the order of their names, and states in the order that a search meets them.
pub(super) struct Plain {
    /// Upper and lower symbols.
    pub(super) pairs: Vec<[u32; 2]>,
    bounds: Vec<u32>,
    pub(super) steps: Vec<Step>,
    pub(super) weighted: bool,
}

impl Plain {
    /// `numbers` gives each symbol's number in the image. Linear, plus sorting each state's arcs.
    pub(super) fn new(fst: &Fst, numbers: &[u32]) -> Result<Self, Error> {
        let (pairs, arc_pairs) = number_pairs(fst, numbers);
        if pairs.len() > MOST_PAIRS {
            return Err(too_large());
        }
        let mut firsts = vec![0; fst.state_count() + 1];
        for state in fst.states() {
            firsts[state as usize + 1] = firsts[state as usize] + fst.arcs(state).len();
        }
        const UNSEEN: u32 = u32::MAX;
        let mut ids = vec![UNSEEN; fst.state_count()];
        let (mut bounds, mut steps) =
            (vec![0], Vec::with_capacity(fst.arc_count() + ids.len() / 4));
        let (mut stack, mut keys) = (vec![Fst::START], Vec::new());
        ids[Fst::START as usize] = 0;
        while let Some(state) = stack.pop() {
            ids[state as usize] = bounds.len() as u32 - 1;
            let arcs = fst.arcs(state);
            if fst.is_final(state) {
                steps.push(Step { pair: FINAL, target: state, weight: fst.final_weight(state) });
            } else if arcs.is_empty() {
                steps.push(Step { pair: DEAD, target: state, weight: 0.0 });
            }
            // Arcs with one pair stay in the order of weight and target.
            let row = (0..).zip(&arc_pairs[firsts[state as usize]..][..arcs.len()]);
            keys.extend(row.map(|(index, &pair)| u64::from(pair) << 32 | index));
            keys.sort_unstable();
            for key in keys.drain(..) {
                let Arc { target, weight, .. } = arcs[key as u32 as usize];
                steps.push(Step { pair: (key >> 32) as u32, target, weight: weight + 0.0 });
                if ids[target as usize] == UNSEEN {
                    ids[target as usize] = 0;
                    stack.push(target);
                }
            }
            bounds.push(u32::try_from(steps.len()).map_err(|_| too_large())?);
        }
        steps.iter_mut().for_each(|step| step.target = ids[step.target as usize]);
        let weighted = fst.is_weighted();
        if weighted && !steps.iter().all(|step| step.weight.is_finite()) {
            return Err(Error::new("the net has a weight that is not a finite number"));
        }
        Ok(Self { pairs, bounds, steps, weighted })
    }

    pub(super) fn state_count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Never empty.
    #[inline]
    pub(super) fn row(&self, state: u32) -> &[Step] {
        &self.steps[self.bounds[state as usize] as usize..self.bounds[state as usize + 1] as usize]
    }

    /// The sections that [`Packed`] reads.
    pub(super) fn pack(&self) -> [Vec<u8>; 3] {
        let shift = target_shift(self.pairs.len());
        let width = (shift + bits(self.state_count())).div_ceil(8) as usize;
        let mut arcs = vec![0; 1 + width * self.steps.len() + 8];
        arcs[0] = width as u8;
        let mut end = 1;
        for row in (0..self.state_count() as u32).map(|state| self.row(state)) {
            for step in row {
                let entry = u64::from(step.target) << shift | u64::from(step.pair) << 1;
                arcs[end..end + 8].copy_from_slice(&entry.to_le_bytes());
                end += width;
            }
            arcs[end - width] |= 1;
        }
        let weights = if self.weighted { &self.steps[..] } else { &[] };
        let weights = word_bytes(weights.iter().map(|step| step.weight.to_bits()));
        [word_bytes(self.pairs.iter().flatten().copied()), arcs, weights]
    }
}

/// The distinct pairs in order, and which of them each arc has.
fn number_pairs(fst: &Fst, numbers: &[u32]) -> (Vec<[u32; 2]>, Vec<u32>) {
    let (mut ids, mut found) = (HashMap::<u64, u32>::new(), Vec::new());
    let id = |arc: &Arc| {
        *ids.entry(arc.label()).or_insert_with(|| {
            found.push(([arc.upper, arc.lower].map(|symbol| numbers[symbol.index()]), found.len()));
            found.len() as u32 - 1
        })
    };
    let mut arc_pairs: Vec<u32> = fst.all_arcs().iter().map(id).collect();
    found.sort_unstable();
    let (mut pairs, mut ranks) = (PSEUDO_PAIRS.to_vec(), vec![0; found.len()]);
    for (pair, id) in found {
        ranks[id] = pairs.len() as u32;
        pairs.push(pair);
    }
    arc_pairs.iter_mut().for_each(|pair| *pair = ranks[*pair as usize]);
    (pairs, arc_pairs)
}

fn bits(count: usize) -> u32 {
    usize::BITS - count.leading_zeros()
}

fn target_shift(pairs: usize) -> u32 {
    1 + bits(pairs)
}

/// A [`Plain`] in an image. From its lowest bit, an arc is whether it is its state's last, its pair
/// and its target. The section is the width of an arc in bytes, the arcs, and eight zeros.
#[derive(Clone, Copy)]
pub(in crate::runtime) struct Packed<'a> {
    pairs: &'a [u8],
    arcs: &'a [u8],
    weights: &'a [u8],
}

impl<'a> Packed<'a> {
    pub(super) fn new(pairs: &'a [u8], arcs: &'a [u8], weights: &'a [u8]) -> Self {
        Self { pairs, arcs, weights }
    }

    /// Upper and lower symbols.
    pub(in crate::runtime) fn pairs(&self) -> impl ExactSizeIterator<Item = [u32; 2]> + use<'a> {
        let pairs = self.pairs.as_chunks::<4>().0.as_chunks::<2>().0;
        pairs.iter().map(|pair| pair.map(u32::from_le_bytes))
    }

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

    /// Checks what lookup uses, which leaves out the arcs.
    pub(super) fn is_valid(&self, alphabet: &Alphabet) -> bool {
        let is_pair = |[upper, lower]: [u32; 2]| {
            (upper.max(lower) as usize) < alphabet.len()
                && (upper == IDENTITY) == (lower == IDENTITY)
        };
        self.pairs.len().is_multiple_of(8)
            && self.pairs().take(2).eq(PSEUDO_PAIRS)
            && self.pairs().all(is_pair)
            && self.arcs.len() > 9
            && (1..=8).contains(&self.arcs[0])
            && (self.arcs.len() - 9).is_multiple_of(usize::from(self.arcs[0]))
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
    pub(in crate::runtime) fn restore(
        &self,
        alphabet: &Alphabet,
        symbols: &mut Symbols,
    ) -> Option<Fst> {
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
                _ => rows.push(Arc { upper, lower, weight, target: target as u32 }),
            }
            if is_last {
                rows.end_state(std::mem::replace(&mut final_weight, NOT_FINAL));
            }
        }
        Some(rows.finish(&table))
    }
}

/// Whether a section is empty, or has a finite weight for each of `count` arcs.
pub(super) fn are_weights(section: &[u8], count: usize) -> bool {
    let are_finite =
        || words(section).fold(true, |all, bits| all & f32::from_bits(bits).is_finite());
    section.is_empty() || (section.len() == 4 * count && are_finite())
}
