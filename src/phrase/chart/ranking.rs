//! Derivations from the best downwards, each found only when it is asked for: the lazy k-best
//! algorithm of Huang and Chiang (2005).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::cky::Item;
use super::{Cost, Forest, Step};
use crate::algorithms::Semiring;

/// One derivation of an item: its top rule, and which derivation each child has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    cost: Cost,
    /// None for a word.
    rule: Option<u32>,
    /// Where the first child ends.
    split: usize,
    ranks: [usize; 2],
}

struct Ways {
    found: Vec<Way>,
    candidates: BinaryHeap<Reverse<Way>>,
    /// A found way whose successors are not yet among the candidates.
    fresh: Option<Way>,
}

/// Huang and Chiang's lazy k best. After the first, a derivation costs a heap operation for each
/// of its nodes.
///
/// Cycles do no harm: the search for an item's next derivation asks only for the successors of
/// parts of its last one, and where such a part derives the same item, that successor is known.
#[derive(Default)]
pub(crate) struct Ranking {
    items: HashMap<Item, Ways>,
    /// How many ways the items hold.
    held: usize,
}

impl Ranking {
    pub(crate) fn bytes(&self) -> usize {
        self.held * 2 * size_of::<Way>() + self.items.len() * size_of::<(Item, Ways)>()
    }

    /// The cost of the sentence's derivation of this `rank`, counted from 0.
    pub(crate) fn cost(&mut self, forest: &Forest, rank: usize) -> Option<Cost> {
        Some(self.way(forest, forest.root(), rank)?.cost)
    }

    /// The derivation of this `rank` in preorder, unless there is none or it has over `most` rules.
    pub(crate) fn steps(&mut self, forest: &Forest, rank: usize, most: u32) -> Option<Vec<Step>> {
        self.cost(forest, rank).filter(|cost| cost.size <= most)?;
        let mut steps = Vec::new();
        let mut pending = vec![(forest.root(), rank)];
        while let Some((item, rank)) = pending.pop() {
            let way = self.way(forest, item, rank)?;
            steps.push(way.rule.map_or(Step::Word(item.symbol), Step::Rule));
            let first = pending.len();
            pending.extend(children(forest, item, way.rule, way.split).zip(way.ranks));
            pending[first..].reverse();
        }
        Some(steps)
    }

    fn way(&mut self, forest: &Forest, item: Item, rank: usize) -> Option<Way> {
        loop {
            let ways = self.items.entry(item).or_insert_with(|| {
                let ways = first_ways(forest, item);
                self.held += ways.candidates.len();
                ways
            });
            if let Some(&way) = ways.found.get(rank) {
                return Some(way);
            }
            if let Some(last) = ways.fresh.take() {
                // The left child moves on only beside the right one's best, so no pair comes twice.
                let sides = usize::from(last.ranks[1] > 0)..2;
                let next: Vec<_> =
                    sides.filter_map(|side| self.successor(forest, item, last, side)).collect();
                self.held += next.len();
                self.items.get_mut(&item)?.candidates.extend(next.into_iter().map(Reverse));
            } else {
                let Reverse(way) = ways.candidates.pop()?;
                ways.found.push(way);
                ways.fresh = Some(way);
            }
        }
    }

    /// `way`, with the next derivation of one child.
    fn successor(&mut self, forest: &Forest, item: Item, mut way: Way, side: usize) -> Option<Way> {
        children(forest, item, way.rule, way.split).nth(side)?;
        way.ranks[side] += 1;
        way.cost = forest.grammar.costs.of_rule[way.rule? as usize];
        for (child, rank) in children(forest, item, way.rule, way.split).zip(way.ranks) {
            way.cost = way.cost.times(self.way(forest, child, rank)?.cost);
        }
        Some(way)
    }
}

fn children(
    forest: &Forest,
    item: Item,
    rule: Option<u32>,
    split: usize,
) -> impl Iterator<Item = Item> {
    let symbols = rule.map_or(&[][..], |rule| forest.grammar.rule(rule).children());
    let spans = [(item.start, split), (split, item.end)];
    symbols.iter().zip(spans).map(|(&symbol, (start, end))| Item { start, end, symbol })
}

/// Every rule and split that derives `item`, each with its children's best derivations.
fn first_ways(forest: &Forest, item: Item) -> Ways {
    let (grammar, Item { start, end, symbol }) = (&forest.grammar, item);
    let mut candidates = Vec::new();
    if end == start + 1 && forest.words[start].contains(&symbol) {
        candidates.push(Reverse(Way { cost: Cost::ONE, rule: None, split: end, ranks: [0; 2] }));
    }
    for &rule in &grammar.by_parent[symbol as usize] {
        let splits = match grammar.rule(rule).children().len() {
            0 if start < end => continue,
            2 => start..=end,
            _ => end..=end,
        };
        for split in splits {
            let cost = children(forest, item, Some(rule), split)
                .map(|child| forest.costs.get(&grammar.costs, child))
                .try_fold(grammar.costs.of_rule[rule as usize], |cost, child| {
                    (!child.is_zero()).then(|| cost.times(child))
                });
            let way = |cost| Reverse(Way { cost, rule: Some(rule), split, ranks: [0; 2] });
            candidates.extend(cost.map(way));
        }
    }
    Ways { found: Vec::new(), candidates: candidates.into(), fresh: None }
}
