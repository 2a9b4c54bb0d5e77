//! The CKY algorithm, over any semiring.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Binarized;
use super::rules::Tables;
use super::value::Value;
use crate::fst::{Budget, OperationError};

/// A symbol over the words from `start` up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) symbol: u32,
}

type Cell<V> = Box<[(u32, V)]>;

/// The sum over the derivations of each item that has any.
pub(super) struct Chart<V> {
    /// By end, then by length less one. A cell is sorted by symbol.
    cells: Vec<Vec<Cell<V>>>,
}

impl<V: Value> Chart<V> {
    /// `words` holds the symbols that each word may be. For n words this takes n³/6 steps for each
    /// distinct pair of children, and n²/2 for each rule.
    pub(super) fn fill(
        grammar: &Binarized,
        tables: &Tables<V>,
        words: &[Vec<u32>],
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let mut chart = Self { cells: Vec::with_capacity(words.len()) };
        let mut right = vec![V::ZERO; grammar.last_right as usize + 1];
        let mut pairs = Sums::new(grammar.by_pair.len());
        let mut symbols = Sums::new(grammar.by_parent.len());
        let mut bytes = 0;
        for (end, word) in (1..).zip(words) {
            chart.cells.push(Vec::with_capacity(end));
            word.iter().for_each(|&symbol| _ = symbols.add(symbol, V::ONE));
            for start in (0..end).rev() {
                for split in start + 1..end {
                    let (before, after) = (chart.cell(start, split), chart.cell(split, end));
                    combine(grammar, before, after, &mut right, &mut pairs);
                }
                for (pair, value) in pairs.drain() {
                    for &rule in &grammar.by_pair[pair as usize] {
                        let value = value.times(tables.of_rule[rule as usize]);
                        symbols.add(grammar.rule(rule).parent, value);
                    }
                }
                close(tables, &mut symbols);
                symbols.touched.sort_unstable();
                let cell: Cell<V> = symbols.drain().collect();
                bytes += size_of_val(&cell) + size_of_val(&*cell);
                budget.check(bytes)?;
                chart.cells[end - 1].push(cell);
            }
        }
        Ok(chart)
    }

    /// `start` is below `end`.
    pub(super) fn cell(&self, start: usize, end: usize) -> &[(u32, V)] {
        &self.cells[end - 1][end - start - 1]
    }

    pub(super) fn get(&self, tables: &Tables<V>, item: Item) -> V {
        if item.start == item.end {
            return tables.empty[item.symbol as usize];
        }
        let cell = self.cell(item.start, item.end);
        cell.binary_search_by_key(&item.symbol, |entry| entry.0).map_or(V::ZERO, |at| cell[at].1)
    }
}

/// Adds up the pairs of children that meet at one split. `right` is all zero before and after.
#[inline]
fn combine<V: Value>(
    grammar: &Binarized,
    before: &[(u32, V)],
    after: &[(u32, V)],
    right: &mut [V],
    pairs: &mut Sums<V>,
) {
    let after = &after[..after.partition_point(|entry| entry.0 <= grammar.last_right)];
    if before.is_empty() || after.is_empty() {
        return;
    }
    after.iter().for_each(|&(symbol, value)| right[symbol as usize] = value);
    for &(symbol, value) in before {
        for &(sister, pair) in &grammar.by_left[symbol as usize] {
            let other = right[sister as usize];
            if !other.is_zero() {
                pairs.add(pair, value.times(other));
            }
        }
    }
    after.iter().for_each(|&(symbol, _)| right[symbol as usize] = V::ZERO);
}

/// Adds all that the symbols of one cell give over the same words, children before parents.
fn close<V: Value>(tables: &Tables<V>, sums: &mut Sums<V>) {
    let order = &tables.order;
    let waiting = |symbol: u32| {
        let component = order.component[symbol as usize];
        let leads_on =
            !tables.rises[symbol as usize].is_empty() || order.cyclic[component as usize];
        leads_on.then_some(Reverse(component))
    };
    let mut queue: BinaryHeap<_> = sums.touched.iter().copied().filter_map(waiting).collect();
    let mut last = None;
    while let Some(Reverse(component)) = queue.pop() {
        if last.replace(component) == Some(component) {
            continue;
        }
        let members = &order.members[component as usize];
        if let Some(cycle) = tables.cycles.get(&component) {
            let mut values: Vec<V> = members.iter().map(|&at| sums.values[at as usize]).collect();
            cycle.solve(&mut values);
            for (&member, value) in members.iter().zip(values) {
                sums.add(member, value);
                sums.values[member as usize] = value;
            }
        }
        for &member in members {
            let value = sums.values[member as usize];
            for &(parent, factor) in &tables.rises[member as usize] {
                if sums.add(parent, value.times(factor)) {
                    queue.extend(waiting(parent));
                }
            }
        }
    }
}

/// A dense array of sums that is cleared in time proportional to its use.
struct Sums<V> {
    values: Vec<V>,
    touched: Vec<u32>,
}

impl<V: Value> Sums<V> {
    fn new(count: usize) -> Self {
        Self { values: vec![V::ZERO; count], touched: Vec::new() }
    }

    /// Adds a value that is not zero, and tells whether it is the first at `index`.
    #[inline]
    fn add(&mut self, index: u32, value: V) -> bool {
        let sum = &mut self.values[index as usize];
        let first = sum.is_zero();
        *sum = sum.plus(value);
        if first {
            self.touched.push(index);
        }
        first
    }

    fn drain(&mut self) -> impl Iterator<Item = (u32, V)> {
        let take = |at: u32| (at, std::mem::replace(&mut self.values[at as usize], V::ZERO));
        self.touched.drain(..).map(take)
    }
}
