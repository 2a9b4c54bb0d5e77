//! One number for each thing that a path can do at a state: take one of its arcs, or end there.

use std::ops::Range;

use crate::fst::{Arc, Fst, Rows, StateId, Weight};

pub(super) struct Choices<'a> {
    pub(super) fst: &'a Fst,
    /// Where each state's choices begin, and last their total.
    firsts: Vec<usize>,
}

impl<'a> Choices<'a> {
    pub(super) fn new(fst: &'a Fst) -> Self {
        let mut firsts = vec![0];
        for state in fst.states() {
            firsts.push(firsts[state] + fst.arcs(state).len() + 1);
        }
        Self { fst, firsts }
    }

    /// The state's arcs in order, then its ending, which has a number even if it is not final.
    pub(super) fn at(&self, state: StateId) -> Range<usize> {
        self.firsts[state]..self.firsts[state.index() + 1]
    }

    pub(super) fn ending(&self, state: StateId) -> usize {
        self.at(state).end - 1
    }

    pub(super) fn state(&self, choice: usize) -> StateId {
        StateId::new(self.firsts.partition_point(|&first| first <= choice) - 1)
    }

    /// `None` for an ending.
    pub(super) fn arc(&self, choice: usize) -> Option<&'a Arc> {
        let state = self.state(choice);
        self.fst.arcs(state).get(choice - self.at(state).start)
    }

    /// The net's own weights. An ending that is not allowed has an infinite one.
    pub(super) fn weights(&self) -> Vec<f64> {
        let fst = self.fst;
        let of = |state| fst.arcs(state).iter().map(|a| a.weight).chain([fst.final_weight(state)]);
        fst.states().flat_map(of).map(f64::from).collect()
    }

    /// Writes a copy of `state`, with the weight and target that `change` gives each choice from its
    /// number and its old target.
    pub(super) fn copy_state(
        &self,
        state: StateId,
        rows: &mut Rows,
        mut change: impl FnMut(usize, StateId) -> (f64, StateId),
    ) {
        for (choice, arc) in self.at(state).zip(self.fst.arcs(state)) {
            let (weight, target) = change(choice, arc.target);
            rows.push(Arc { weight: weight as Weight + 0.0, target, ..*arc });
        }
        rows.end_state(change(self.ending(state), state).0 as Weight);
    }
}
