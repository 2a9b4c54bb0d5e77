//! Epsilon removal with weights, by Mohri's generic algorithm (2002).

use super::{Arc, Budget, Fst, NOT_FINAL, OperationError, Rows, StateId, times};
use crate::algorithms::{BellmanFord, Dense, NegativeCycle};

impl Fst {
    /// The arcs of `state` with epsilon on both sides, and the others.
    #[inline]
    pub(super) fn split_epsilons(&self, state: StateId) -> (&[Arc], &[Arc]) {
        let arcs = self.arcs(state);
        arcs.split_at(arcs.iter().take_while(|arc| arc.label() == 0).count())
    }

    /// The same relation with no epsilon arcs. A cycle of them must not have a negative weight.
    ///
    /// Runs Bellman-Ford over the epsilon arcs from each state that stays: at worst the number of
    /// states times that search, and near linear where closures are small.
    pub(crate) fn remove_epsilons(&self, budget: &Budget) -> Result<Self, OperationError> {
        let mut closure = BellmanFord::<StateId, Dense>::new();
        let mut numbers = vec![None; self.state_count()];
        numbers[Self::START] = Some(Self::START);
        let mut order = vec![Self::START];
        let mut rows = Rows::default();
        let mut row = Vec::new();
        while let Some(&state) = order.get(rows.state_count()) {
            let mut final_weight = NOT_FINAL;
            closure.clear();
            closure.relax(state, 0.0);
            while let Some((member, distance)) = closure.next()? {
                for arc in self.split_epsilons(member).0 {
                    closure.relax(arc.target, times(distance, arc.weight));
                }
            }
            for &(member, distance) in closure.reached() {
                final_weight = final_weight.min(times(distance, self.final_weight(member)));
                let arcs = self.split_epsilons(member).1.iter();
                row.extend(arcs.map(|arc| Arc { weight: times(distance, arc.weight), ..*arc }));
            }
            row.sort_by(|a, b| {
                (a.label(), a.target)
                    .cmp(&(b.label(), b.target))
                    .then(a.weight.total_cmp(&b.weight))
            });
            row.dedup_by_key(|arc| (arc.label(), arc.target));
            for arc in row.drain(..) {
                let target = *numbers[arc.target].get_or_insert_with(|| {
                    order.push(arc.target);
                    StateId::new(order.len() - 1)
                });
                rows.push(Arc { target, ..arc });
            }
            rows.end_state(final_weight);
            budget.check(rows.bytes())?;
        }
        Ok(rows.finish_over(self.alphabet().to_vec()))
    }
}

impl From<NegativeCycle> for OperationError {
    fn from(_: NegativeCycle) -> Self {
        Self::Undefined("a loop that reads nothing has a negative weight")
    }
}
