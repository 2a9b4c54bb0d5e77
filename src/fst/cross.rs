//! The cross product.

use super::{
    Arc, Budget, Fst, Interner, OperationError, Rows, Side, StateId, Sym, joint_alphabet, times,
};

impl Fst {
    /// Pairs each upper string of this net with each lower string of `other`, symbol by symbol from
    /// the left, the shorter padded at its end. Linear in the product of the two languages' nets.
    pub(crate) fn cross(&self, other: &Self, budget: &Budget) -> Result<Self, OperationError> {
        let alphabet = joint_alphabet([self, other]);
        let left = self.project(Side::Upper).minimize(budget)?;
        let right = other.project(Side::Lower).minimize(budget)?;
        let (left, right) = (left.extended(&alphabet, budget)?, right.extended(&alphabet, budget)?);
        let mut pairs = Interner::starting_with((Some(Self::START), Some(Self::START)));
        let mut rows = Rows::default();
        while let Some((a, b)) = pairs.get(rows.state_count()) {
            for (upper, upper_weight, next_a) in left.padded_moves(a) {
                for (lower, lower_weight, next_b) in right.padded_moves(b) {
                    if next_a.is_none() && next_b.is_none() {
                        continue;
                    }
                    let (weight, target) =
                        (times(upper_weight, lower_weight), pairs.intern((next_a, next_b)));
                    rows.push(Arc { upper, lower, weight, target });
                    if upper == Sym::UNKNOWN && lower == Sym::UNKNOWN {
                        rows.push(Arc {
                            upper: Sym::IDENTITY,
                            lower: Sym::IDENTITY,
                            weight,
                            target,
                        });
                    }
                }
                budget.check(rows.bytes() + pairs.bytes())?;
            }
            let ending = |net: &Self, state: Option<StateId>| {
                state.map_or(0.0, |state| net.final_weight(state))
            };
            rows.end_state(times(ending(&left, a), ending(&right, b)));
        }
        Ok(rows.finish_over(alphabet))
    }

    /// An acceptor's moves, where `None` is the state of having ended, which reads only padding.
    fn padded_moves(
        &self,
        state: Option<StateId>,
    ) -> impl Iterator<Item = (Sym, f32, Option<StateId>)> {
        let ending = state.map_or(0.0, |state| self.final_weight(state));
        let padding = ending.is_finite().then_some((Sym::EPSILON, ending, None));
        let arcs = state.map_or(&[][..], |state| self.arcs(state)).iter();
        padding.into_iter().chain(arcs.map(|arc| {
            let symbol = if arc.upper == Sym::IDENTITY { Sym::UNKNOWN } else { arc.upper };
            (symbol, arc.weight, Some(arc.target))
        }))
    }
}
