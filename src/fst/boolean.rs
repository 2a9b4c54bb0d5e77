//! Intersection, difference and complement. Transducers are compared as strings of aligned pairs.

use super::{
    Arc, Budget, Fst, Interner, NOT_FINAL, OperationError, Rows, StateId, joint_alphabet, times,
};

/// The arcs of a sorted row that have this label.
fn labelled(arcs: &[Arc], label: u64) -> impl Iterator<Item = &Arc> {
    let rest = &arcs[arcs.partition_point(|arc| arc.label() < label)..];
    rest.iter().take_while(move |arc| arc.label() == label)
}

impl Fst {
    /// Weights add. Linear in the reachable product of the determinized operands, times a search.
    pub(crate) fn intersect(&self, other: &Self, budget: &Budget) -> Result<Self, OperationError> {
        let alphabet = joint_alphabet([self, other]);
        let (left, right) = (self.determinize(budget)?, other.determinize(budget)?);
        let (left, right) = (left.extended(&alphabet, budget)?, right.extended(&alphabet, budget)?);
        let mut pairs = Interner::starting_with((Self::START, Self::START));
        let mut rows = Rows::default();
        while let Some((a, b)) = pairs.get(rows.state_count()) {
            let swap = left.arcs(a).len() > right.arcs(b).len();
            let (few, many) =
                if swap { (right.arcs(b), left.arcs(a)) } else { (left.arcs(a), right.arcs(b)) };
            for arc in few {
                for twin in labelled(many, arc.label()) {
                    let pair =
                        if swap { (twin.target, arc.target) } else { (arc.target, twin.target) };
                    rows.push(Arc {
                        weight: times(arc.weight, twin.weight),
                        target: pairs.intern(pair),
                        ..*arc
                    });
                }
            }
            rows.end_state(times(left.final_weight(a), right.final_weight(b)));
            budget.check(rows.bytes() + pairs.bytes())?;
        }
        Ok(rows.finish_over(alphabet))
    }

    /// This net's paths that `other` lacks, whose weights are ignored. Costs as [`Self::intersect`].
    pub(crate) fn subtract(&self, other: &Self, budget: &Budget) -> Result<Self, OperationError> {
        let alphabet = joint_alphabet([self, other]);
        let (left, right) = (self.extended(&alphabet, budget)?, other.unweighted());
        let right = right.determinize(budget)?;
        let right = right.extended(&alphabet, budget)?;
        let mut pairs =
            Interner::<(StateId, _), StateId>::starting_with((Self::START, Some(Self::START)));
        let mut rows = Rows::default();
        while let Some((a, b)) = pairs.get(rows.state_count()) {
            for arc in left.arcs(a) {
                let next = match b {
                    Some(b) if arc.label() != 0 => {
                        labelled(right.arcs(b), arc.label()).next().map(|twin| twin.target)
                    }
                    _ => b,
                };
                rows.push(Arc { target: pairs.intern((arc.target, next)), ..*arc });
            }
            let removed = b.is_some_and(|b| right.is_final(b));
            rows.end_state(if removed { NOT_FINAL } else { left.final_weight(a) });
            budget.check(rows.bytes() + pairs.bytes())?;
        }
        Ok(rows.finish_over(alphabet))
    }

    /// `?* - self`
    pub(crate) fn complement(&self, budget: &Budget) -> Result<Self, OperationError> {
        Self::universal().subtract(self, budget)
    }
}
