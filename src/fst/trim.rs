//! Trimming, which OpenFst calls `Connect`: dropping the states that lie on no path.

use super::{Arc, Fst, Rows, StateId};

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

    #[inline]
    pub(crate) fn get(&self, state: StateId) -> &[StateId] {
        let state = state.index();
        &self.sources[self.offsets[state] as usize..self.offsets[state + 1] as usize]
    }
}

impl Fst {
    /// For each state, whether a final state can be reached from it. Linear.
    pub(crate) fn live_states(&self) -> Vec<bool> {
        let predecessors = Predecessors::of(self);
        let mut live: Vec<bool> = self.states().map(|state| self.is_final(state)).collect();
        let mut pending: Vec<StateId> =
            self.states().filter(|&state| self.is_final(state)).collect();
        while let Some(state) = pending.pop() {
            for &source in predecessors.get(state) {
                if !std::mem::replace(&mut live[source], true) {
                    pending.push(source);
                }
            }
        }
        live
    }

    /// Only the states on a path from the start to a final state, in breadth-first order. Linear.
    pub(crate) fn trim(&self) -> Self {
        let live = self.live_states();
        self.quotient(self.state_count(), |state| live[state].then_some(state.bits()))
    }

    /// One state for each class that the start reaches, numbered breadth first. The states of a
    /// class, which is below `classes`, must be interchangeable; those of no class are dropped.
    pub(super) fn quotient(
        &self,
        classes: usize,
        class_of: impl Fn(StateId) -> Option<u32>,
    ) -> Self {
        const UNSEEN: StateId = StateId::NONE;
        let mut numbers = vec![UNSEEN; classes];
        let mut order = Vec::with_capacity(classes);
        if let Some(class) = class_of(Self::START) {
            numbers[class as usize] = Self::START;
            order.push(Self::START);
        }
        let mut rows = Rows::with_capacity(classes, self.arc_count());
        while let Some(&state) = order.get(rows.state_count()) {
            for arc in self.arcs(state) {
                let Some(class) = class_of(arc.target) else { continue };
                let number = &mut numbers[class as usize];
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
