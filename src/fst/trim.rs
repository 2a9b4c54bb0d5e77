//! Trimming, which OpenFst calls `Connect`: dropping the states that lie on no path.

use super::refine::DEAD;
use super::{Arc, Fst, Rows, StateId};
use crate::algorithms::prefetch;

/// For each state, the sources of the arcs that lead to it.
pub(crate) struct Predecessors {
    offsets: Vec<u32>,
    sources: Vec<StateId>,
}

impl Predecessors {
    /// Linear.
    pub(crate) fn of(fst: &Fst) -> Self {
        Self::among(fst, fst.states())
    }

    /// Counting only the arcs that leave `states`.
    pub(super) fn among(fst: &Fst, states: impl Iterator<Item = StateId> + Clone) -> Self {
        let mut offsets = vec![0u32; fst.state_count() + 1];
        for arc in states.clone().flat_map(|state| fst.arcs(state)) {
            offsets[arc.target] += 1;
        }
        let mut total = 0;
        for offset in &mut offsets {
            total += *offset;
            *offset = total;
        }
        let mut sources = vec![Fst::START; total as usize];
        for state in states {
            for arc in fst.arcs(state) {
                let offset = &mut offsets[arc.target];
                *offset -= 1;
                sources[*offset as usize] = state;
            }
        }
        Self { offsets, sources }
    }

    /// As [`Fst::prefetch`], for a loop that is at the first state of `queue`.
    #[inline(always)]
    pub(super) fn prefetch<T>(&self, queue: &[StateId], by_source: &[T]) {
        if let Some(coming) = queue.first_chunk::<13>() {
            prefetch(&self.offsets, coming[12].index());
            prefetch(&self.sources, self.offsets[coming[8]] as usize);
            if let Some(source) = self.sources.get(self.offsets[coming[4]] as usize) {
                prefetch(by_source, source.index());
            }
        }
    }

    #[inline]
    pub(crate) fn get(&self, state: StateId) -> &[StateId] {
        let state = state.index();
        &self.sources[self.offsets[state] as usize..self.offsets[state + 1] as usize]
    }
}

impl Fst {
    /// For each state, whether a final state can be reached from it. Linear.
    pub(crate) fn live_states(&self) -> Vec<bool> {
        // Most states are settled by following any arc until a live state comes, with no look at the others.
        let mut live = Vec::from_iter(self.states().map(|state| self.is_final(state)));
        let (mut is_tried, mut doubtful) = (live.clone(), Vec::new());
        for start in self.states().rev() {
            if std::mem::replace(&mut is_tried[start], true) {
                continue;
            }
            let (mut state, path) = (start, doubtful.len());
            doubtful.push(start);
            while let Some(arc) =
                self.arcs(state).iter().find(|arc| live[arc.target] || !is_tried[arc.target])
            {
                state = arc.target;
                if live[state] {
                    doubtful.drain(path..).for_each(|passed| live[passed] = true);
                    break;
                }
                is_tried[state] = true;
                doubtful.push(state);
            }
        }
        if doubtful.is_empty() {
            return live;
        }
        let predecessors = Predecessors::among(self, doubtful.iter().copied());
        doubtful.retain(|&state| self.arcs(state).iter().any(|arc| live[arc.target]));
        let mut pending = doubtful;
        pending.iter().for_each(|&state| live[state] = true);
        while let Some(state) = pending.pop() {
            for &source in predecessors.get(state) {
                if !std::mem::replace(&mut live[source], true) {
                    pending.push(source);
                }
            }
        }
        live
    }

    /// True only if every state is on a path. It sees that if each is reached from an earlier one. Linear.
    pub(crate) fn is_trimmed(&self) -> bool {
        let mut is_reached = vec![false; self.state_count()];
        is_reached[Self::START] = true;
        let reaches = |state| {
            let was_reached = is_reached[state];
            self.arcs(state).iter().for_each(|arc| is_reached[arc.target] = true);
            was_reached
        };
        self.states().all(reaches) && self.live_states().into_iter().all(|is_live| is_live)
    }

    /// Only the states on a path from the start to a final state, in breadth-first order. Linear.
    pub(crate) fn trim(&self) -> Self {
        let live = self.live_states();
        let class_of = self.states().map(|state| if live[state] { state.bits() } else { DEAD });
        self.quotient(self.state_count(), &Vec::from_iter(class_of))
    }

    /// One state for each class that the start reaches, numbered breadth first. The states of a
    /// class, which is below `classes`, must be interchangeable; those that are [`DEAD`] are dropped.
    pub(super) fn quotient(&self, classes: usize, class_of: &[u32]) -> Self {
        const UNSEEN: StateId = StateId::NONE;
        let mut numbers = vec![UNSEEN; classes];
        let mut order = Vec::with_capacity(classes);
        if let Some(number) = numbers.get_mut(class_of[Self::START] as usize) {
            *number = Self::START;
            order.push(Self::START);
        }
        let mut rows = Rows::with_capacity(classes, self.arc_count());
        while let Some(&state) = order.get(rows.state_count()) {
            self.prefetch(|turns| order.get(rows.state_count() + turns).copied(), class_of);
            for arc in self.arcs(state) {
                let Some(number) = numbers.get_mut(class_of[arc.target] as usize) else { continue };
                if *number == UNSEEN {
                    *number = StateId::new(order.len());
                    order.push(arc.target);
                }
                rows.push(Arc { target: *number, ..*arc });
            }
            rows.end_state(self.final_weight(state));
        }
        rows.finish_over(self.alphabet().to_vec())
    }
}
