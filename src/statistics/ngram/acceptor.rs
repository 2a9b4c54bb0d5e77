//! An n-gram model as an acceptor with exactly one path for each string.
//!
//! An epsilon arc straight to the shorter history would give a seen symbol a second path, which
//! forgets its history: sums would be wrong from order 3, and best paths at any order. So each
//! history's arcs are also laid out as a binary tree, and a longer history backs off only to the
//! subtrees that hold none of its own symbols. That takes O(log V) arcs for each n-gram.

use std::ops::Range;

use hashbrown::HashMap;

use super::counts::Counts;
use crate::fst::{Arc, Budget, Builder, Fst, OperationError, StateId, Sym, Weight};

/// So few arcs are copied rather than shared.
const LEAF: usize = 4;

/// `labels` are by the symbols' numbers. The result is not trimmed.
pub(super) fn build(
    counts: &Counts,
    labels: &[Sym],
    budget: &Budget,
) -> Result<Builder, OperationError> {
    let mut layout = Layout { counts, labels, builder: Builder::default(), trees: HashMap::new() };
    for _ in 1..counts.histories.len() {
        layout.builder.add_state();
    }
    // By history: the state that reads just the symbols which it has not seen.
    let mut unseen: Vec<Option<StateId>> = vec![None; counts.histories.len()];
    let mut is_extended = vec![false; counts.histories.len()];
    counts.histories.iter().for_each(|history| is_extended[history.shorter] = true);
    for (index, history) in counts.histories.iter().enumerate() {
        let mut state = layout.state(index);
        layout.builder.set_final(state, cost(history.ending));
        (0..history.followers.len()).for_each(|at| layout.copy_arc(state, index, at, 1.0));
        if index == 0 {
            continue;
        }
        if is_extended[index] {
            let shared = layout.builder.add_state();
            layout.builder.add_arc(state, Arc::epsilon(0.0, shared));
            (state, unseen[index]) = (shared, Some(shared));
        }
        let shorter = &counts.histories[history.shorter];
        let own: Vec<usize> =
            history.followers.iter().map(|f| shorter.position(f.symbol)).collect();
        layout.cover(state, history.shorter, 0..shorter.followers.len(), &own, history.lambda);
        if let Some(further) = unseen[history.shorter] {
            layout.builder.add_arc(state, Arc::epsilon(cost(history.lambda), further));
        }
        budget.check(layout.builder.bytes())?;
    }
    Ok(layout.builder)
}

fn cost(probability: f64) -> Weight {
    -probability.max(f64::MIN_POSITIVE).ln() as Weight + 0.0
}

struct Layout<'a> {
    counts: &'a Counts,
    labels: &'a [Sym],
    builder: Builder,
    /// The state that reads a range of a history's followers.
    trees: HashMap<(usize, Range<usize>), StateId>,
}

impl Layout<'_> {
    fn state(&self, history: usize) -> StateId {
        match history {
            _ if history == self.counts.start => Fst::START,
            0 => StateId::new(self.counts.start),
            _ => StateId::new(history),
        }
    }

    fn copy_arc(&mut self, source: StateId, history: usize, position: usize, factor: f64) {
        let follower = self.counts.histories[history].followers[position];
        let label = self.labels[follower.symbol as usize];
        let (weight, target) = (cost(factor * follower.probability), self.state(follower.next));
        self.builder.add_arc(source, Arc { upper: label, lower: label, weight, target });
    }

    /// Lets `source` read the followers of `history` in `range`, but for the sorted `excluded`.
    fn cover(
        &mut self,
        source: StateId,
        history: usize,
        range: Range<usize>,
        excluded: &[usize],
        factor: f64,
    ) {
        if range.len() <= LEAF {
            let wanted = range.filter(|position| !excluded.contains(position));
            return wanted.for_each(|position| self.copy_arc(source, history, position, factor));
        }
        let middle = range.start.midpoint(range.end);
        let (low, high) = excluded.split_at(excluded.partition_point(|&at| at < middle));
        for (half, excluded) in [(range.start..middle, low), (middle..range.end, high)] {
            if excluded.is_empty() {
                let tree = self.tree(history, half);
                self.builder.add_arc(source, Arc::epsilon(cost(factor), tree));
            } else {
                self.cover(source, history, half, excluded, factor);
            }
        }
    }

    fn tree(&mut self, history: usize, range: Range<usize>) -> StateId {
        if let Some(&known) = self.trees.get(&(history, range.clone())) {
            return known;
        }
        let root = self.builder.add_state();
        self.trees.insert((history, range.clone()), root);
        self.cover(root, history, range, &[], 1.0);
        root
    }
}
