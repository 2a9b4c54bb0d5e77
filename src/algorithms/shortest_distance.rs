//! Single-source shortest distance, as in Mohri's "Semiring frameworks and algorithms for
//! shortest-distance problems" (2002): one relaxation, under either of two queue disciplines.
//!
//! The caller walks the graph, which may therefore be made on demand:
//!
//! ```text
//! search.relax(start, 0);
//! while let Some((node, distance)) = search.next() {
//!     for edge in edges(node) { search.relax(edge.target, distance + edge.weight); }
//! }
//! ```

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::hash::Hash;

use hashbrown::HashMap;

use super::Id;

const UNREACHED: u32 = u32::MAX;

/// Where a node's distance is kept.
pub(crate) trait Index<N> {
    fn slot(&mut self, node: N) -> &mut u32;
    fn forget(&mut self, reached: impl Iterator<Item = N>);
}

/// For nodes that are small numbers.
#[derive(Default)]
pub(crate) struct Dense(Vec<u32>);

impl<N: Id> Index<N> for Dense {
    #[inline]
    fn slot(&mut self, node: N) -> &mut u32 {
        if self.0.len() <= node.index() {
            self.0.resize(node.index() + 1, UNREACHED);
        }
        &mut self.0[node.index()]
    }

    fn forget(&mut self, reached: impl Iterator<Item = N>) {
        reached.for_each(|node| self.0[node.index()] = UNREACHED);
    }
}

/// For the nodes of a product.
pub(crate) type Hashed<N> = HashMap<N, u32>;

impl<N: Eq + Hash> Index<N> for Hashed<N> {
    #[inline]
    fn slot(&mut self, node: N) -> &mut u32 {
        self.entry(node).or_insert(UNREACHED)
    }

    fn forget(&mut self, _: impl Iterator<Item = N>) {
        self.clear();
    }
}

/// A cycle has a negative weight, so no path through it is the shortest.
pub(crate) struct NegativeCycle;

/// First in, first out, for weights that may be negative. At worst nodes times edges.
pub(crate) struct BellmanFord<N, I> {
    index: I,
    /// Each node with its distance, in the order first reached.
    reached: Vec<(N, f32)>,
    /// Positions in `reached`, each with a distance that it was given and the edges on that path.
    queue: VecDeque<(u32, f32, usize)>,
    /// The edges on a path through the node last taken from the queue.
    path_length: usize,
}

impl<N: Copy, I: Index<N> + Default> BellmanFord<N, I> {
    pub(crate) fn new() -> Self {
        Self { index: I::default(), reached: Vec::new(), queue: VecDeque::new(), path_length: 0 }
    }

    /// Makes ready for another search, and keeps the memory.
    pub(crate) fn clear(&mut self) {
        self.index.forget(self.reached.drain(..).map(|(node, _)| node));
        self.queue.clear();
        self.path_length = 0;
    }

    #[inline]
    pub(crate) fn relax(&mut self, node: N, distance: f32) {
        let slot = self.index.slot(node);
        match self.reached.get_mut(*slot as usize) {
            Some((_, known)) if *known <= distance => return,
            Some((_, known)) => *known = distance,
            None => {
                *slot = self.reached.len() as u32;
                self.reached.push((node, distance));
            }
        }
        self.queue.push_back((*slot, distance, self.path_length));
    }

    /// A node whose edges are to be relaxed. It comes again if its distance falls.
    #[inline]
    pub(crate) fn next(&mut self) -> Result<Option<(N, f32)>, NegativeCycle> {
        while let Some((position, distance, path_length)) = self.queue.pop_front() {
            let (node, known) = self.reached[position as usize];
            if path_length >= self.reached.len() {
                return Err(NegativeCycle);
            } else if distance == known {
                self.path_length = path_length + 1;
                return Ok(Some((node, distance)));
            }
        }
        Ok(None)
    }

    pub(crate) fn reached(&self) -> &[(N, f32)] {
        &self.reached
    }
}

/// Shortest first. Each node is settled once, so with negative weights a distance may be too great.
/// Edges times the logarithm of their number.
pub(crate) struct Dijkstra<N, W, I> {
    index: I,
    /// Each node with its distance, and whether that is settled.
    reached: Vec<(N, W, bool)>,
    queue: BinaryHeap<Reverse<(W, u32)>>,
}

impl<N: Copy, W: Copy + Ord, I: Index<N> + Default> Dijkstra<N, W, I> {
    pub(crate) fn new() -> Self {
        Self { index: I::default(), reached: Vec::new(), queue: BinaryHeap::new() }
    }

    /// Tells whether this is the best path to `node` so far, which the caller may want to note.
    pub(crate) fn relax(&mut self, node: N, distance: W) -> bool {
        let slot = self.index.slot(node);
        match self.reached.get_mut(*slot as usize) {
            Some((_, known, is_settled)) if *is_settled || *known <= distance => return false,
            Some((_, known, _)) => *known = distance,
            None => {
                *slot = self.reached.len() as u32;
                self.reached.push((node, distance, false));
            }
        }
        self.queue.push(Reverse((distance, *slot)));
        true
    }

    /// The nearest node that is not settled yet. Of two as near, the one first reached.
    pub(crate) fn next(&mut self) -> Option<(N, W)> {
        loop {
            let Reverse((_, position)) = self.queue.pop()?;
            let (node, distance, is_settled) = &mut self.reached[position as usize];
            if !std::mem::replace(is_settled, true) {
                return Some((*node, *distance));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Relaxes every edge as many times as there are nodes. `None` if that does not settle.
    fn by_rounds(count: usize, edges: &[(u32, u32, i32)]) -> Option<Vec<Option<i32>>> {
        let mut distances = vec![None; count];
        distances[0] = Some(0);
        for _ in 0..=count {
            let before = distances.clone();
            for &(from, to, weight) in edges {
                let offer = distances[from as usize].map(|distance| distance + weight);
                distances[to as usize] = distances[to as usize].into_iter().chain(offer).min();
            }
            if distances == before {
                return Some(distances);
            }
        }
        None
    }

    #[test]
    fn both_disciplines_agree_with_plain_rounds() {
        let (mut random, mut fifo) =
            (fastrand::Rng::with_seed(1), BellmanFord::<u32, Dense>::new());
        for round in 0..2000 {
            let lightest = if round % 2 == 0 { 0 } else { -2 };
            let edge = |_| (random.u32(..6), random.u32(..6), random.i32(lightest..6));
            let edges: Vec<_> = (0..10).map(edge).collect();
            let from = |node| edges.iter().filter(move |edge| edge.0 == node);
            let expected = by_rounds(6, &edges);

            fifo.clear();
            fifo.relax(0, 0.0);
            let mut found = vec![None; 6];
            let settled = loop {
                let Ok(next) = fifo.next() else { break None };
                let Some((node, distance)) = next else { break Some(found) };
                found[node as usize] = Some(distance as i32);
                from(node).for_each(|edge| fifo.relax(edge.1, distance + edge.2 as f32));
            };
            assert_eq!(settled, expected, "{edges:?}");

            if lightest == 0 {
                let (mut search, mut found) = (Dijkstra::<_, _, Hashed<u32>>::new(), vec![None; 6]);
                search.relax(0, 0);
                while let Some((node, distance)) = search.next() {
                    found[node as usize] = Some(distance);
                    from(node).for_each(|edge| _ = search.relax(edge.1, distance + edge.2));
                }
                assert_eq!(Some(found), expected, "{edges:?}");
            }
        }
    }
}
