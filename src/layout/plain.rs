//! The net as it was given, numbered so that nothing depends on the order in which it was made.

use hashbrown::HashMap;

use super::{too_large, word_bytes};
use crate::fst::{Arc, Fst};
use crate::report::Error;
use crate::runtime::image::packed::PSEUDO_PAIRS;

/// The pair of a pseudo-arc that makes its state final.
pub(super) const FINAL: u32 = 0;
/// The pair of a pseudo-arc that keeps a state with nothing else from being empty.
pub(super) const DEAD: u32 = 1;
const MAX_PAIRS: usize = 1 << 24;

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
    /// The same pairs, and no path.
    pub(super) fn emptied(&self) -> Self {
        let steps = vec![Step { pair: DEAD, target: 0, weight: 0.0 }];
        Self { pairs: self.pairs.clone(), bounds: vec![0, 1], steps, weighted: false }
    }

    /// `numbers` gives each symbol's number in the image. Linear, plus sorting each state's arcs.
    pub(super) fn new(fst: &Fst, numbers: &[u32]) -> Result<Self, Error> {
        let (pairs, arc_pairs) = number_pairs(fst, numbers);
        if pairs.len() > MAX_PAIRS {
            return Err(too_large());
        }
        let mut firsts = vec![0; fst.state_count() + 1];
        for state in fst.states() {
            firsts[state.index() + 1] = firsts[state] + fst.arcs(state).len();
        }
        const UNSEEN: u32 = u32::MAX;
        let mut ids = vec![UNSEEN; fst.state_count()];
        let (mut bounds, mut steps) =
            (vec![0], Vec::with_capacity(fst.arc_count() + ids.len() / 4));
        let (mut stack, mut keys) = (vec![Fst::START], Vec::new());
        ids[Fst::START] = 0;
        while let Some(state) = stack.pop() {
            ids[state] = bounds.len() as u32 - 1;
            let arcs = fst.arcs(state);
            if fst.is_final(state) {
                steps.push(Step {
                    pair: FINAL,
                    target: state.bits(),
                    weight: fst.final_weight(state),
                });
            } else if arcs.is_empty() {
                steps.push(Step { pair: DEAD, target: state.bits(), weight: 0.0 });
            }
            // Arcs with one pair stay in the order of weight and target.
            let row = (0..).zip(&arc_pairs[firsts[state]..][..arcs.len()]);
            keys.extend(row.map(|(index, &pair)| u64::from(pair) << 32 | index));
            keys.sort_unstable();
            for key in keys.drain(..) {
                let Arc { target, weight, .. } = arcs[key as u32 as usize];
                steps.push(Step {
                    pair: (key >> 32) as u32,
                    target: target.bits(),
                    weight: weight + 0.0,
                });
                if ids[target] == UNSEEN {
                    ids[target] = 0;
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

    /// The sections that `Packed` reads.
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

pub(super) fn target_shift(pairs: usize) -> u32 {
    1 + bits(pairs)
}
