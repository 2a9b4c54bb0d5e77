//! Union, concatenation and closure. Each is linear in its result, which has epsilon arcs.

use super::{
    Arc, Budget, Fst, NOT_FINAL, OperationError, Rows, StateId, Weight, joint_alphabet, times,
};

/// Appends a copy of `fst`. Its final states lead on to `exit`, or with `None` stay final.
fn append(rows: &mut Rows, fst: &Fst, exit: Option<StateId>) {
    let base = StateId::new(rows.state_count());
    for state in fst.states() {
        let mut final_weight = fst.final_weight(state);
        if let Some(exit) = exit.filter(|_| fst.is_final(state)) {
            rows.push(Arc::epsilon(std::mem::replace(&mut final_weight, NOT_FINAL), exit));
        }
        for arc in fst.arcs(state) {
            rows.push(Arc { target: arc.target.after(base), ..*arc });
        }
        rows.end_state(final_weight);
    }
}

impl Fst {
    pub(crate) fn union(nets: &[&Self], budget: &Budget) -> Result<Self, OperationError> {
        let alphabet = joint_alphabet(nets.iter().copied());
        let mut rows = Rows::default();
        let mut start = Self::START + 1;
        for net in nets {
            rows.push(Arc::epsilon(0.0, start));
            start = start + net.state_count();
        }
        rows.end_state(NOT_FINAL);
        for net in nets {
            append(&mut rows, &*net.extended(&alphabet, budget)?, None);
            budget.check(rows.bytes())?;
        }
        Ok(rows.finish_over(alphabet))
    }

    pub(crate) fn concatenate(nets: &[&Self], budget: &Budget) -> Result<Self, OperationError> {
        let alphabet = joint_alphabet(nets.iter().copied());
        let mut rows = Rows::default();
        for net in nets {
            let next = StateId::new(rows.state_count() + net.state_count());
            append(&mut rows, &*net.extended(&alphabet, budget)?, Some(next));
            budget.check(rows.bytes())?;
        }
        rows.end_state(0.0);
        Ok(rows.finish_over(alphabet))
    }

    /// From `min` to `max` copies in a row, or with `None` any number from `min` up.
    pub(crate) fn repeat(
        &self,
        min: u64,
        max: Option<u64>,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let copies = max.unwrap_or(min.max(1));
        // Reckoned with the tables that minimizing it will take, so that the error comes first.
        let each = (self.arc_count() + 4 * self.state_count() + 4) * size_of::<Arc>();
        budget.check(usize::try_from(copies).unwrap_or(usize::MAX).saturating_mul(each))?;
        let mut rows = Rows::default();
        let mut joint = Self::START;
        for copy in 0..copies {
            joint = StateId::new(rows.state_count());
            rows.push(Arc::epsilon(0.0, joint + 1));
            rows.end_state(if copy >= min { 0.0 } else { NOT_FINAL });
            append(&mut rows, self, Some(joint + 1 + self.state_count()));
        }
        if max.is_none() {
            rows.push(Arc::epsilon(0.0, joint));
        }
        rows.end_state(if copies >= min { 0.0 } else { NOT_FINAL });
        Ok(rows.finish_over(self.alphabet().to_vec()))
    }

    /// Every path made heavier by `weight`.
    pub(crate) fn weighed(&self, weight: Weight) -> Self {
        let mut rows = Rows::with_capacity(self.state_count(), self.arc_count());
        for state in self.states() {
            self.arcs(state).iter().for_each(|&arc| rows.push(arc));
            rows.end_state(times(self.final_weight(state), weight));
        }
        rows.finish_over(self.alphabet().to_vec())
    }
}
