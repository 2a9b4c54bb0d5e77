//! Finding the equivalent states of a deterministic net with cycles, by partition refinement.
//!
//! The idea is Moore's (1956), and the rule that only the smaller parts of a block are looked at again
//! is Hopcroft's (1971).

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::{Arc, Budget, Fst, OperationError, Predecessors, StateId};

/// The block of a state from which no final state can be reached.
pub(super) const DEAD: u32 = u32::MAX;

/// Each state's block of equivalent states, and one state of each block. Only the states in `part`
/// are placed; no arc may lead out of them.
///
/// One hashing pass back from the final states finds nearly the final partition. Blocks are then
/// split by exact comparison until none changes. A state is looked at again only when a successor
/// moves to a block at most half as large, so this takes O(d m log n) for m arcs and at most d a state.
pub(super) fn equivalent_states(
    fst: &Fst,
    part: &[StateId],
    budget: &Budget,
) -> Result<(Vec<u32>, Vec<StateId>), OperationError> {
    let mut partition = Partition::by_layers(fst, part);
    while let Some(block) = partition.pending.pop_front() {
        partition.split(block);
        budget.check(0)?;
    }
    let leaders =
        partition.blocks.iter().map(|block| partition.states[block.start as usize]).collect();
    Ok((partition.block_of, leaders))
}

#[inline]
fn mix(hash: u64, value: u64) -> u64 {
    let product = u128::from(hash ^ value) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}

/// A hash of a state's final weight and live arcs, with each target stood for by its `colour`.
#[inline]
pub(super) fn signature(fst: &Fst, state: StateId, colour: &[u32]) -> u64 {
    let mut hash = mix(0x243F_6A88_85A3_08D3, fst.final_weight(state).to_bits().into());
    for arc in fst.arcs(state) {
        let target = colour[arc.target];
        if target != DEAD {
            let rest = u64::from(arc.weight.to_bits()) << 32 | u64::from(target);
            hash =
                mix(hash, arc.label().wrapping_mul(0xD6E8_FEB8_6659_FD93).rotate_left(29) ^ rest);
        }
    }
    hash
}

/// Whether two states agree in all that [`signature`] hashes.
#[inline]
pub(super) fn alike(fst: &Fst, a: StateId, b: StateId, colour: &[u32]) -> bool {
    let (mut a_arcs, mut b_arcs) = (fst.arcs(a).iter(), fst.arcs(b).iter());
    let is_live = |arc: &&Arc| colour[arc.target] != DEAD;
    loop {
        match (a_arcs.find(is_live), b_arcs.find(is_live)) {
            (None, None) => return fst.final_weight(a) == fst.final_weight(b),
            (Some(x), Some(y))
                if x.label() == y.label()
                    && x.weight == y.weight
                    && colour[x.target] == colour[y.target] => {}
            _ => return false,
        }
    }
}

/// A range of `Partition::states`, whose first `unsettled` have a successor that has moved.
#[derive(Clone, Copy, Default)]
struct Block {
    start: u32,
    size: u32,
    unsettled: u32,
}

struct Partition<'a> {
    fst: &'a Fst,
    predecessors: Predecessors,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    states: Vec<StateId>,
    positions: Vec<u32>,
    pending: VecDeque<u32>,
    hashed: Vec<(u64, StateId)>,
    parts: Vec<Block>,
    moved: Vec<StateId>,
}

impl<'a> Partition<'a> {
    /// Equivalent states are equally far from a final state. So, layer by layer, a state can be
    /// told by the blocks of its successors in the layers before.
    fn by_layers(fst: &'a Fst, part: &[StateId]) -> Self {
        const UNPLACED: u32 = DEAD - 1;
        let predecessors = Predecessors::among(fst, part.iter().copied());
        let mut block_of = vec![DEAD; fst.state_count()];
        let mut order: Vec<StateId> =
            part.iter().copied().filter(|&state| fst.is_final(state)).collect();
        order.iter().for_each(|&state| block_of[state] = UNPLACED);
        let mut layers = Vec::new();
        let mut done = 0;
        while done < order.len() {
            let layer = done..order.len();
            for index in layer.clone() {
                predecessors.prefetch(&order[index..], &block_of);
                for &source in predecessors.get(order[index]) {
                    if std::mem::replace(&mut block_of[source], UNPLACED) == DEAD {
                        order.push(source);
                    }
                }
            }
            done = layer.end;
            layers.push(layer);
        }

        let mut blocks: Vec<Block> = Vec::new();
        let (mut hashes, mut placed) = (Vec::new(), Vec::new());
        for layer in layers {
            let mut by_hash = HashMap::with_capacity(layer.len());
            // Two loops, as neither then waits for one load before it can start the next.
            hashes.extend(layer.clone().map(|index| {
                fst.prefetch(|turns| order.get(index + turns).copied(), &block_of);
                signature(fst, order[index], &block_of)
            }));
            placed.extend(hashes.drain(..).map(|hash| {
                let block = *by_hash.entry(hash).or_insert_with(|| {
                    blocks.push(Block::default());
                    blocks.len() as u32 - 1
                });
                blocks[block as usize].size += 1;
                block
            }));
            for (&state, block) in order[layer].iter().zip(placed.drain(..)) {
                block_of[state] = block;
            }
        }

        let mut total = 0;
        for block in &mut blocks {
            block.start = total;
            total += block.size;
        }
        let mut states = vec![Fst::START; order.len()];
        let mut positions = vec![0; fst.state_count()];
        for state in order {
            let block = &mut blocks[block_of[state] as usize];
            positions[state] = block.start + block.unsettled;
            states[(block.start + block.unsettled) as usize] = state;
            block.unsettled += 1;
        }
        let pending =
            (0..blocks.len() as u32).filter(|&block| blocks[block as usize].size > 1).collect();
        let (hashed, parts, moved) = Default::default();
        Self {
            fst,
            predecessors,
            block_of,
            blocks,
            states,
            positions,
            pending,
            hashed,
            parts,
            moved,
        }
    }

    /// Sorts a block's unsettled states into `parts` of alike ones. The settled ones are a part too:
    /// they are alike, and none leads to a new block, as every unsettled one does.
    fn find_parts(&mut self, Block { start, size, unsettled }: Block) {
        self.parts.clear();
        if unsettled < size {
            self.parts.push(Block {
                start: start + unsettled,
                size: size - unsettled,
                unsettled: 0,
            });
        }
        let states = &self.states[start as usize..(start + unsettled) as usize];
        // The first time round, the blocks come in the order of `states`.
        let coming = &self.states[start as usize..];
        let is_like_first = |(at, &state): (usize, &StateId)| {
            self.fst.prefetch(|turns| coming.get(at + turns).copied(), &self.block_of);
            at == 0 || alike(self.fst, states[0], state, &self.block_of)
        };
        if states.iter().enumerate().all(is_like_first) {
            return self.parts.push(Block { start, size: unsettled, unsettled: 0 });
        }
        let mut hashed = std::mem::take(&mut self.hashed);
        hashed.clear();
        hashed.extend(
            states.iter().map(|&state| (signature(self.fst, state, &self.block_of), state)),
        );
        hashed.sort_unstable_by_key(|&(hash, _)| hash);
        let mut first = 0;
        while let Some(&(hash, leader)) = hashed.get(first) {
            let mut end = first + 1;
            for next in first + 1..hashed.len() {
                if hashed[next].0 != hash {
                    break;
                } else if alike(self.fst, leader, hashed[next].1, &self.block_of) {
                    hashed.swap(end, next);
                    end += 1;
                }
            }
            self.parts.push(Block {
                start: start + first as u32,
                size: (end - first) as u32,
                unsettled: 0,
            });
            first = end;
        }
        for (position, &(_, state)) in (start..).zip(&hashed) {
            self.states[position as usize] = state;
            self.positions[state] = position;
        }
        self.hashed = hashed;
    }

    /// The largest part keeps the block's number, so its predecessors need no second look.
    fn split(&mut self, block: u32) {
        self.find_parts(self.blocks[block as usize]);
        let largest = (0..self.parts.len()).max_by_key(|&part| self.parts[part].size).unwrap_or(0);
        self.blocks[block as usize] = self.parts.swap_remove(largest);
        for &part in &self.parts {
            for &state in &self.states[part.start as usize..(part.start + part.size) as usize] {
                self.block_of[state] = self.blocks.len() as u32;
                self.moved.push(state);
            }
            self.blocks.push(part);
        }
        for state in self.moved.drain(..) {
            for &source in self.predecessors.get(state) {
                let number = self.block_of[source];
                let block = &mut self.blocks[number as usize];
                let edge = block.start + block.unsettled;
                if block.size == 1 || self.positions[source] < edge {
                    continue;
                }
                if block.unsettled == 0 {
                    self.pending.push_back(number);
                }
                block.unsettled += 1;
                let position = std::mem::replace(&mut self.positions[source], edge);
                let displaced = std::mem::replace(&mut self.states[edge as usize], source);
                self.states[position as usize] = displaced;
                self.positions[displaced] = position;
            }
        }
    }
}
