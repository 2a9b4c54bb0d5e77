//! How high in its column each slot stands.
//!
//! Slots on a stretch with no branching form a block, which stays level. Springs pull joined blocks
//! together, and blocks that overlap are pushed apart.

use std::collections::BTreeMap;

use super::columns::Columns;

/// The room that a slot needs above and below its line.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) above: f64,
    pub(super) below: f64,
}

const ROUNDS: usize = 600;
const NEARLY_LEVEL: f64 = 12.0;
/// How much of the room between two slots may be given up to level an arrow.
const SQUEEZE: f64 = 5.0;

pub(super) fn heights(columns: &Columns, extents: &[Extent]) -> Vec<f64> {
    let block = blocks(columns);
    let mut gaps: BTreeMap<(usize, usize), f64> = BTreeMap::new();
    for pair in columns.order.iter().flat_map(|column| column.windows(2)) {
        let gap = gaps.entry((block[pair[0]], block[pair[1]])).or_default();
        *gap = gap.max(extents[pair[0]].below + extents[pair[1]].above);
    }
    let gaps: Vec<_> = gaps.into_iter().collect();
    let links = columns.slots.iter().enumerate();
    let links = links.flat_map(|(left, slot)| slot.after.iter().map(move |&right| (left, right)));
    let springs: Vec<_> =
        links.map(|(left, right)| (block[left], block[right])).filter(|(a, b)| a != b).collect();

    let mut heights = vec![0.0; block.len()];
    for round in 0..ROUNDS {
        let stiffness = 0.3 * (1.0 - round as f64 / ROUNDS as f64).powi(2);
        for &(left, right) in &springs {
            let pull = stiffness * (heights[right] - heights[left]);
            heights[left] += pull;
            heights[right] -= pull;
        }
        for &((upper, lower), gap) in gaps.iter().chain(gaps.iter().rev()) {
            let overlap = (heights[upper] + gap - heights[lower]).max(0.0);
            heights[upper] -= overlap / 2.0;
            heights[lower] += overlap / 2.0;
        }
    }
    // Blocks never cross, so "above" has no cycles and this ends.
    let mut moved = true;
    while std::mem::take(&mut moved) {
        for &((upper, lower), gap) in &gaps {
            if heights[lower] < heights[upper] + gap {
                heights[lower] = heights[upper] + gap;
                moved = true;
            }
        }
    }
    // A nearly level arrow looks like a mistake, so level it where there is room.
    let mut levelled = vec![false; block.len()];
    for &(left, right) in &springs {
        for (moving, fixed) in [(right, left), (left, right)] {
            let old = heights[moving];
            if levelled[moving] || (old - heights[fixed]).abs() > NEARLY_LEVEL {
                continue;
            }
            heights[moving] = heights[fixed];
            let fits = |&((upper, lower), gap): &((usize, usize), f64)| {
                heights[lower] - heights[upper] + SQUEEZE >= gap
            };
            if gaps.iter().all(fits) {
                (levelled[left], levelled[right]) = (true, true);
            } else {
                heights[moving] = old;
            }
        }
    }
    block.iter().map(|&block| heights[block]).collect()
}

/// For each slot, the leftmost slot of its block.
fn blocks(columns: &Columns) -> Vec<usize> {
    let positions = columns.positions();
    let mut block: Vec<usize> = (0..columns.slots.len()).collect();
    for column in &columns.order {
        let mut lowest = None;
        for &slot in column {
            if let [previous] = columns.slots[slot].before[..]
                && columns.slots[previous].after.len() == 1
                && lowest < Some(positions[previous])
            {
                block[slot] = block[previous];
                lowest = Some(positions[previous]);
            }
        }
    }
    block
}
