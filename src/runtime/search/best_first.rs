//! The distinct outputs of a lattice, best first.
//!
//! This walks the trie of the outputs, byte by byte, knowing for each prefix the best result that
//! begins with it. So it never meets an output twice and never enters a dead end. Prefixes of one
//! rank are followed depth first in byte order, and worse ones wait in a heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Effort;
use super::lattice::{Edge, GOAL, Lattice, START, ordered};
use crate::algorithms::Components;
use crate::runtime::{LookupOptions, Results};

/// What keeping a thread or a prefix costs of the effort: about its share of time and memory.
const KEEPING_STEPS: usize = 3;

/// One way to have written a prefix.
#[derive(Clone, Copy)]
struct Thread<'a> {
    /// What remains of the output of the edge that leads to `node`.
    rest: &'a [u8],
    node: u32,
    cost: f64,
    /// The same as the cost, unless the lattice has a negative loop.
    weight: f64,
}

/// The weight as it will be reported, and the length if that breaks ties.
type Rank = (i64, usize);

/// A prefix to go on from, or a whole output.
struct Item<'a> {
    /// In `Search::prefixes`.
    prefix: usize,
    length: usize,
    threads: Vec<Thread<'a>>,
    /// The weight, if this is a whole output.
    finished: Option<f32>,
}

struct Search<'l, 'a> {
    lattice: &'l Lattice<'a>,
    /// Endless outputs of one weight may have no first in byte order, so the shortest go first.
    by_length: bool,
    /// A parent and a last byte. The empty prefix is number 0.
    prefixes: Vec<(usize, u8)>,
    /// For each node, the last prefix that reached it and at what cost.
    reached: Vec<(usize, f64)>,
    waiting: Vec<Option<Item<'a>>>,
    ranks: BinaryHeap<Reverse<(Rank, usize)>>,
}

/// Fills `results`, and says so there if `effort` or a built-in limit cut them short.
pub(super) fn run(
    lattice: &Lattice<'_>,
    limit: Option<usize>,
    effort: &mut Effort,
    results: &mut Results,
) {
    if lattice.is_partial {
        results.mark_truncated();
    }
    if !lattice.is_live(START) {
        return;
    }
    let is_endless = has_writing_loop(lattice, |_| true);
    let way = |node: u32| lattice.ways[node as usize].weight;
    let is_tight =
        |edge: &Edge<'_>| (lattice.cost(edge) + way(edge.target)) as f32 <= way(edge.source) as f32;
    let mut search = Search {
        lattice,
        by_length: is_endless && has_writing_loop(lattice, is_tight),
        prefixes: vec![(0, 0)],
        reached: vec![(usize::MAX, 0.0); lattice.node_count()],
        waiting: Vec::new(),
        ranks: BinaryHeap::new(),
    };
    // One more than a built-in limit shows whether it cut anything off.
    let most = match is_endless {
        true => LookupOptions::MAX_ENDLESS_RESULTS,
        false => LookupOptions::MAX_RESULTS,
    };
    if search.collect(limit.unwrap_or(most + 1), effort, results).is_none() {
        results.mark_truncated();
        if results.is_empty() {
            push_a_best(lattice, results);
        }
    } else if limit.is_none() && results.len() > most {
        results.mark_truncated();
        results.keep_first(most);
    }
}

impl<'a> Search<'_, 'a> {
    /// `None` if the effort ran out.
    fn collect(&mut self, count: usize, effort: &mut Effort, results: &mut Results) -> Option<()> {
        let start = Thread { rest: &[], node: START, cost: 0.0, weight: 0.0 };
        let root = Item { prefix: 0, length: 0, threads: vec![start], finished: None };
        self.postpone(self.rank(&root.threads, 0), root);
        while let Some(&Reverse((rank, _))) = self.ranks.peek() {
            let mut level = Vec::new();
            while self.ranks.peek().is_some_and(|next| next.0.0 == rank) {
                let Reverse((_, slot)) = self.ranks.pop()?;
                let item = self.waiting[slot].take()?;
                effort.spend(1 + item.length / 4).then_some(())?;
                level.push((self.spell(&item), item));
            }
            level.sort_by(|a, b| a.0.cmp(&b.0));
            for (mut text, item) in level {
                let mut stack = vec![item];
                while let Some(item) = stack.pop() {
                    if results.len() >= count {
                        return Some(());
                    }
                    text.resize(item.length, 0);
                    if let Some(last) = text.last_mut() {
                        *last = self.prefixes[item.prefix].1;
                    }
                    match item.finished {
                        Some(weight) => {
                            results.push(&text, weight);
                            effort.spend(text.len() / 4);
                        }
                        None => self.expand(item, rank, &mut stack, effort)?,
                    }
                }
            }
            if results.len() >= count {
                break;
            }
        }
        Some(())
    }

    /// Puts what follows from `item` on `stack` if it has the `current` rank, the first on top.
    fn expand(
        &mut self,
        item: Item<'a>,
        current: Rank,
        stack: &mut Vec<Item<'a>>,
        effort: &mut Effort,
    ) -> Option<()> {
        let Item { prefix, length, .. } = item;
        let (mut writing, finished) = self.close(item, effort)?;
        // Of the threads that have the same future, the cheapest is enough.
        writing.sort_by(|a, b| {
            (b.rest, b.node).cmp(&(a.rest, a.node)).then_with(|| a.cost.total_cmp(&b.cost))
        });
        writing.dedup_by_key(|thread| (thread.rest, thread.node));
        let mut offer = |search: &mut Self, rank, item| match rank <= current {
            true => stack.push(item),
            false => search.postpone(rank, item),
        };
        for group in writing.chunk_by(|a, b| a.rest[0] == b.rest[0]) {
            effort.spend(KEEPING_STEPS * (1 + group.len())).then_some(())?;
            self.prefixes.push((prefix, group[0].rest[0]));
            let threads: Vec<_> =
                group.iter().map(|t| Thread { rest: &t.rest[1..], ..*t }).collect();
            let (prefix, length) = (self.prefixes.len() - 1, length + 1);
            let rank = self.rank(&threads, length);
            offer(self, rank, Item { prefix, length, threads, finished: None });
        }
        if let Some(thread) = finished {
            let (rank, finished) = (self.rank(&[thread], length), Some(thread.weight as f32));
            offer(self, rank, Item { prefix, length, threads: Vec::new(), finished });
        }
        Some(())
    }

    /// Follows the edges that write nothing. Gives the threads that have a byte to write next, and
    /// the best that reaches the goal.
    fn close(
        &mut self,
        item: Item<'a>,
        effort: &mut Effort,
    ) -> Option<(Vec<Thread<'a>>, Option<Thread<'a>>)> {
        let (mut threads, mut next) = (item.threads, 0);
        let (mut writing, mut finished) = (Vec::new(), None);
        while let Some(&thread) = threads.get(next) {
            next += 1;
            effort.spend(KEEPING_STEPS).then_some(())?;
            if !thread.rest.is_empty() {
                writing.push(thread);
                continue;
            }
            let reached = &mut self.reached[thread.node as usize];
            if reached.0 == item.prefix && reached.1 <= thread.cost {
                continue;
            }
            *reached = (item.prefix, thread.cost);
            if thread.node == GOAL {
                finished = Some(thread);
            }
            threads.extend(self.lattice.edges_from(thread.node).map(|edge| Thread {
                rest: edge.output,
                node: edge.target,
                cost: thread.cost + self.lattice.cost(edge),
                weight: thread.weight + f64::from(edge.weight),
            }));
        }
        Some((writing, finished))
    }

    /// The rank of the best result that `threads` lead to, after `length` bytes.
    fn rank(&self, threads: &[Thread<'_>], length: usize) -> Rank {
        let rank = |thread: &Thread<'_>| {
            let way = self.lattice.ways[thread.node as usize];
            let length = if self.by_length { length + thread.rest.len() + way.length } else { 0 };
            (ordered(f64::from((thread.cost + way.weight) as f32)), length)
        };
        threads.iter().map(rank).min().expect("a prefix has a thread")
    }

    fn postpone(&mut self, rank: Rank, item: Item<'a>) {
        self.ranks.push(Reverse((rank, self.waiting.len())));
        self.waiting.push(Some(item));
    }

    fn spell(&self, item: &Item<'_>) -> Vec<u8> {
        let (mut text, mut prefix) = (vec![0; item.length], item.prefix);
        for byte in text.iter_mut().rev() {
            (prefix, *byte) = self.prefixes[prefix];
        }
        text
    }
}

/// Whether the edges that `counts` make a loop that writes something.
fn has_writing_loop(lattice: &Lattice<'_>, counts: impl Fn(&Edge<'_>) -> bool) -> bool {
    let edges = || lattice.edges.iter().filter(|edge| lattice.is_live(edge.target) && counts(edge));
    let links = edges().map(|edge| (edge.source, edge.target));
    let components = Components::of_edges(lattice.node_count(), links);
    let component = |node: u32| components.of_node[node as usize];
    components.has_cycle()
        && edges()
            .any(|edge| !edge.output.is_empty() && component(edge.source) == component(edge.target))
}

/// One of the lightest results, for when there was no time to find the first in byte order.
fn push_a_best(lattice: &Lattice<'_>, results: &mut Results) {
    let (mut text, mut weight, mut node) = (Vec::new(), 0.0, START);
    // Rounding can make the best ways run in a circle.
    for _ in 0..lattice.node_count() {
        let Some(edge) = lattice.edges.get(lattice.ways[node as usize].edge as usize) else {
            return results.push(&text, weight as f32);
        };
        text.extend_from_slice(edge.output);
        weight += f64::from(edge.weight);
        node = edge.target;
    }
}
