//! The n best paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Graph, Tropical};
use crate::fst::{Budget, OperationError};

pub(in crate::statistics) struct Path {
    pub(in crate::statistics) weight: f64,
    /// The last is an ending.
    pub(in crate::statistics) choices: Vec<usize>,
}

/// A path from the start, as its last edge and the index of what came before.
#[derive(Clone, Copy)]
struct Prefix {
    node: usize,
    weight: f64,
    choice: usize,
    before: usize,
}

/// An integer that sorts as `number` does.
fn sortable(number: f64) -> i64 {
    let bits = (number + 0.0).to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

impl Graph {
    /// The `count` lightest paths, lightest first. They are the best in every semiring, as all four
    /// multiply alike along a path.
    ///
    /// A* under exact distances, which leaves each node at most `count` times (Mohri and Riley):
    /// O(count m log(count m)) for m edges. Weights may be negative, but no cycle's.
    pub(in crate::statistics) fn best_paths(
        &self,
        count: usize,
        weights: &[f64],
        budget: &Budget,
    ) -> Result<Vec<Path>, OperationError> {
        let rest = self.distances_to_end::<Tropical>(weights)?;
        let mut prefixes = vec![Prefix { node: self.start, weight: 0.0, choice: 0, before: 0 }];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let mut visits = vec![0; self.len()];
        let (mut paths, mut spelt) = (Vec::new(), 0);
        while let Some(Reverse((_, index))) = queue.pop().filter(|_| paths.len() < count) {
            let Prefix { node, weight, .. } = prefixes[index];
            visits[node] += 1;
            if node == self.end {
                let back = std::iter::successors(Some(index), |&at| Some(prefixes[at].before));
                let mut choices: Vec<usize> =
                    back.take_while(|&at| at > 0).map(|at| prefixes[at].choice).collect();
                choices.reverse();
                spelt += size_of_val(&*choices);
                paths.push(Path { weight, choices });
            } else if visits[node] <= count {
                for edge in self.edges(node) {
                    let (node, choice) = (edge.target as usize, edge.choice as usize);
                    let weight = weight + weights[choice];
                    queue.push(Reverse((sortable(weight + rest[node].0), prefixes.len())));
                    prefixes.push(Prefix { node, weight, choice, before: index });
                }
            }
            budget.check(2 * size_of_val(&*prefixes) + spelt)?;
        }
        Ok(paths)
    }
}
