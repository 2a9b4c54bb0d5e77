//! Mixing one net's strings into another's. Each result is as large as the product of the operands.

use super::{
    Arc, Budget, Builder, Fst, Interner, OperationError, Rows, StateId, joint_alphabet, times,
};

impl Fst {
    /// `self / noise`: any number of strings of `noise` anywhere, or, without `at_edges`, anywhere
    /// between two symbols.
    pub(crate) fn ignore(
        &self,
        noise: &Self,
        at_edges: bool,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let alphabet = joint_alphabet([self, noise]);
        let signal = self.determinize(budget)?;
        let (signal, noise) =
            (signal.extended(&alphabet, budget)?, noise.extended(&alphabet, budget)?);
        let mut builder = Builder::with_states(2 * signal.state_count() + 1);
        // Each state twice: just after one of its arcs, and after any noise that follows.
        let (fresh, noisy) = (
            |state: StateId| StateId::new(1 + 2 * state.index()),
            |state: StateId| StateId::new(2 + 2 * state.index()),
        );
        for state in signal.states() {
            let copy = builder.embed(&noise, noisy(state));
            builder.add_arc(fresh(state), Arc::epsilon(0.0, noisy(state)));
            builder.add_arc(noisy(state), Arc::epsilon(0.0, copy));
            builder.set_final(
                if at_edges { noisy(state) } else { fresh(state) },
                signal.final_weight(state),
            );
            for arc in signal.arcs(state) {
                builder.add_arc(noisy(state), Arc { target: fresh(arc.target), ..*arc });
            }
            budget.check(builder.bytes())?;
        }
        if at_edges {
            builder.add_arc(Self::START, Arc::epsilon(0.0, fresh(Self::START)));
        } else {
            builder.set_final(Self::START, signal.final_weight(Self::START));
            for arc in signal.arcs(Self::START) {
                builder.add_arc(Self::START, Arc { target: fresh(arc.target), ..*arc });
            }
        }
        Ok(builder.finish(&alphabet))
    }

    /// `self <> other`: a string of each, merged in every way that keeps their own orders.
    pub(crate) fn shuffle(&self, other: &Self, budget: &Budget) -> Result<Self, OperationError> {
        let alphabet = joint_alphabet([self, other]);
        let (left, right) = (self.extended(&alphabet, budget)?, other.extended(&alphabet, budget)?);
        let mut pairs = Interner::starting_with((Self::START, Self::START));
        let mut rows = Rows::default();
        while let Some((a, b)) = pairs.get(rows.state_count()) {
            for arc in left.arcs(a) {
                rows.push(Arc { target: pairs.intern((arc.target, b)), ..*arc });
            }
            for arc in right.arcs(b) {
                rows.push(Arc { target: pairs.intern((a, arc.target)), ..*arc });
            }
            rows.end_state(times(left.final_weight(a), right.final_weight(b)));
            budget.check(rows.bytes() + pairs.bytes())?;
        }
        Ok(rows.finish_over(alphabet))
    }
}
