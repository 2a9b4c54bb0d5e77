//! What a state can read next, so that a search skips the branches that cannot go on.

use std::collections::VecDeque;

use super::build::Graph;
use super::{END_CLASS, FREE_CLASS};

const DEPTH: usize = 4;

/// For each of the next four places in the input, a set of classes folded into 32 bits.
///
/// A state offers the classes that some path from it reads there, taking every flag to pass. An
/// input needs one class at each place up to its end.
#[derive(Clone, Copy, Default)]
pub(in crate::runtime) struct Lookahead(u128);

/// Frequent symbols have the low classes, so folding pairs each with a rare one.
#[inline(always)]
fn bit(class: u8) -> u32 {
    1 << class.min(END_CLASS - class)
}

impl Lookahead {
    /// The needs of an input that has a symbol of `class` before what `self` describes.
    #[inline(always)]
    pub(in crate::runtime) fn preceded_by(self, class: u8) -> Self {
        Self(self.0 << 32 | u128::from(bit(class)))
    }

    #[inline(always)]
    pub(super) fn covers(self, needed: Self) -> bool {
        needed.0 & !self.0 == 0
    }

    #[inline(always)]
    pub(super) fn from_bytes(bytes: [u8; 16]) -> Self {
        Self(u128::from_le_bytes(bytes))
    }
}

/// What each state offers, place by place. Linear: a set can grow at most 32 times.
pub(super) fn offers(graph: &Graph<'_>) -> [Vec<u32>; DEPTH] {
    let free_arcs = FreeArcs::new(graph);
    let mut places: [Vec<u32>; DEPTH] = Default::default();
    for place in 0..DEPTH {
        let sets = graph.fst.states().map(|state| {
            let reading = graph.arcs(state).iter().skip_while(|arc| graph.is_free(arc));
            if place > 0 {
                let later = &places[place - 1];
                return reading.fold(0, |set, arc| set | later[arc.target as usize]);
            }
            let end = if graph.fst.is_final(state) { bit(END_CLASS) } else { 0 };
            reading.fold(end, |set, arc| set | bit(graph.class(arc)))
        });
        places[place] = free_arcs.spread_back(sets.collect());
    }
    places
}

/// The arcs that read nothing, as lists of sources by target.
struct FreeArcs {
    /// For each state, the last of its entries.
    last: Vec<u32>,
    /// A source, and the entry before it for the same target.
    entries: Vec<(u32, u32)>,
}

impl FreeArcs {
    const NONE: u32 = u32::MAX;

    fn new(graph: &Graph<'_>) -> Self {
        let (mut last, mut entries) = (vec![Self::NONE; graph.fst.state_count()], Vec::new());
        for state in graph.fst.states() {
            for arc in graph.arcs(state).iter().take_while(|arc| graph.class(arc) == FREE_CLASS) {
                let before = last[arc.target as usize];
                last[arc.target as usize] = entries.len() as u32;
                entries.push((state, before));
            }
        }
        Self { last, entries }
    }

    /// Adds to each state's set those of the states that it reaches without reading.
    fn spread_back(&self, mut sets: Vec<u32>) -> Vec<u32> {
        let is_target = |state: &u32| self.last[*state as usize] != Self::NONE;
        let mut queue: VecDeque<u32> = (0..sets.len() as u32).rev().filter(is_target).collect();
        while let Some(target) = queue.pop_front() {
            let (set, mut entry) = (sets[target as usize], self.last[target as usize]);
            while let Some(&(source, before)) = self.entries.get(entry as usize) {
                if set & !sets[source as usize] != 0 {
                    sets[source as usize] |= set;
                    queue.push_back(source);
                }
                entry = before;
            }
        }
        sets
    }
}
