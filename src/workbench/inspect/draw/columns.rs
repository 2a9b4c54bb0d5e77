//! States in columns from left to right, and each column in an order with few crossings.
//!
//! States stand in the even columns. An arrow has a slot of its own in each column that it passes,
//! so it meets no state and no label; its label goes in one of the odd columns.

use super::diagram::Diagram;
use crate::algorithms::IndirectSort;

/// A place in a column. The first slots are the states, under their own numbers.
#[derive(Default)]
pub(super) struct Slot {
    pub(super) column: usize,
    /// The slots joined to this one in the column before it, and in the column after.
    pub(super) before: Vec<usize>,
    pub(super) after: Vec<usize>,
}

pub(super) struct Columns {
    pub(super) slots: Vec<Slot>,
    /// Each column's slots from the top down.
    pub(super) order: Vec<Vec<usize>>,
    /// Each arrow's slots from its source to its target. A loop has none.
    pub(super) routes: Vec<Vec<usize>>,
}

const SWEEPS: usize = 16;

impl Columns {
    pub(super) fn new(diagram: &Diagram) -> Self {
        let slot = |column| Slot { column, ..Slot::default() };
        let mut slots: Vec<Slot> = ranks(diagram).into_iter().map(|rank| slot(2 * rank)).collect();
        let mut routes = Vec::new();
        for arrow in &diagram.arrows {
            let backward = slots[arrow.source].column > slots[arrow.target].column;
            let ends = [arrow.source, arrow.target];
            let [left, right] = if backward { [ends[1], ends[0]] } else { ends };
            let mut route = Vec::new();
            if left != right {
                route.push(left);
                for column in slots[left].column + 1..slots[right].column {
                    route.push(slots.len());
                    slots.push(slot(column));
                }
                route.push(right);
            }
            for pair in route.windows(2) {
                slots[pair[0]].after.push(pair[1]);
                slots[pair[1]].before.push(pair[0]);
            }
            if backward {
                route.reverse();
            }
            routes.push(route);
        }
        let mut columns = Self { order: depth_first_order(&slots), slots, routes };
        columns.untangle();
        columns
    }

    /// Each slot's position in its column.
    pub(super) fn positions(&self) -> Vec<usize> {
        let mut positions = vec![0; self.slots.len()];
        for (position, &slot) in self.order.iter().flat_map(|column| column.iter().enumerate()) {
            positions[slot] = position;
        }
        positions
    }

    /// Sorts each column by the mean position of its neighbours, to and fro, and keeps the best.
    fn untangle(&mut self) {
        let mut best = (self.crossings(), self.order.clone());
        for sweep in 0..SWEEPS {
            if best.0 == 0 {
                break;
            }
            let rightward = sweep % 2 == 1;
            let mut positions = self.positions();
            let count = self.order.len();
            for column in (0..count).map(|step| if rightward { step } else { count - 1 - step }) {
                let mean = |slot: usize| {
                    let Slot { before, after, .. } = &self.slots[slot];
                    let others = if rightward { before } else { after };
                    let sum: usize = others.iter().map(|&other| positions[other]).sum();
                    (!others.is_empty()).then(|| 1000 * sum / others.len())
                };
                // A slot with no neighbours on that side stays where it is.
                let order = &mut self.order[column];
                let mut movable: Vec<usize> = order.clone();
                movable.retain(|&slot| mean(slot).is_some());
                movable.indirect_sort_by_key(|&slot| mean(slot));
                let places = order.iter_mut().filter(|slot| mean(**slot).is_some());
                places.zip(movable).for_each(|(place, slot)| *place = slot);
                order.iter().enumerate().for_each(|(position, &slot)| positions[slot] = position);
            }
            self.swap_neighbours(&mut positions, sweep % 4 >= 2);
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.order.clone());
            }
        }
        self.order = best.1;
    }

    /// Swaps slots that lie together if that uncrosses arrows; with `on_ties`, also if it moves a
    /// crossing elsewhere, which gets the search out of a rut.
    fn swap_neighbours(&mut self, positions: &mut [usize], on_ties: bool) {
        let count = self.order.len();
        for column in (0..4).flat_map(|_| 0..count) {
            for position in 1..self.order[column].len() {
                let (upper, lower) =
                    (self.order[column][position - 1], self.order[column][position]);
                let crossed = |upper: usize, lower: usize| {
                    let (upper, lower) = (&self.slots[upper], &self.slots[lower]);
                    inversions(&upper.before, &lower.before, positions)
                        + inversions(&upper.after, &lower.after, positions)
                };
                let (now, swapped) = (crossed(upper, lower), crossed(lower, upper));
                if swapped < now || on_ties && swapped == now && now > 0 {
                    self.order[column].swap(position - 1, position);
                    positions.swap(upper, lower);
                }
            }
        }
    }

    fn crossings(&self) -> usize {
        let positions = self.positions();
        let mut total = 0;
        for column in &self.order {
            let mut ends: Vec<usize> = Vec::new();
            for after in column.iter().map(|&slot| &self.slots[slot].after) {
                let past =
                    |ends: &[usize], slot| ends.partition_point(|&end| end <= positions[slot]);
                total += after.iter().map(|&slot| ends.len() - past(&ends, slot)).sum::<usize>();
                after.iter().for_each(|&slot| ends.insert(past(&ends, slot), positions[slot]));
            }
        }
        total
    }
}

fn inversions(upper: &[usize], lower: &[usize], positions: &[usize]) -> usize {
    let above = |&a: &usize| lower.iter().filter(|&&b| positions[b] < positions[a]).count();
    upper.iter().map(above).sum()
}

/// An order in which a tree has no crossings. Every slot can be reached from the start.
fn depth_first_order(slots: &[Slot]) -> Vec<Vec<usize>> {
    let mut order = vec![Vec::new(); slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0)];
    let mut seen = vec![false; slots.len()];
    let mut pending = vec![0];
    while let Some(slot) = pending.pop() {
        if !std::mem::replace(&mut seen[slot], true) {
            order[slots[slot].column].push(slot);
            pending.extend(slots[slot].after.iter().rev());
        }
    }
    order
}

/// Ranks under which joined states differ, and only arrows that close a cycle point backwards.
fn ranks(diagram: &Diagram) -> Vec<usize> {
    let count = diagram.finals.len();
    let (mut targets, mut joined) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for arrow in diagram.arrows.iter().filter(|arrow| arrow.source != arrow.target) {
        targets[arrow.source].push(arrow.target);
        joined[arrow.source].push(arrow.target);
        joined[arrow.target].push(arrow.source);
    }
    let mut finished = Vec::new();
    let mut seen = vec![false; count];
    let mut path = vec![0];
    while let Some(&state) = path.last() {
        seen[state] = true;
        match targets[state].iter().find(|&&target| !seen[target]) {
            Some(&target) => path.push(target),
            None => finished.extend(path.pop()),
        }
    }
    let mut ranks = vec![None; count];
    for &state in finished.iter().rev() {
        let earlier = joined[state].iter().filter_map(|&other| ranks[other]);
        ranks[state] = Some(earlier.map(|rank: usize| rank + 1).max().unwrap_or(0));
    }
    let mut ranks: Vec<usize> = ranks.into_iter().flatten().collect();
    // A state with more arrows on its right than on its left shortens them by moving right.
    for &state in finished.iter().filter(|&&state| state != 0) {
        let later = joined[state].iter().map(|&other| ranks[other]).filter(|&r| r > ranks[state]);
        if 2 * later.clone().count() > joined[state].len() {
            ranks[state] = later.min().map_or(ranks[state], |nearest| nearest - 1);
        }
    }
    ranks
}
