//! Shortest distance in any semiring (Mohri 2002): the sum over all paths, component by component.

use std::ops::Range;

use super::semiring::ROUNDING;
use super::{Graph, Weights};
use crate::algorithms::Linear;
use crate::fst::OperationError;

/// Components up to this size are solved exactly, in cubic time.
const MAX_EXACT: usize = 200;
/// The edges that iteration may visit in one larger component.
const MAX_STEPS: usize = 1_000_000_000;
/// A term that is heavier than a sum by this much is under 10^-12 of it.
const NEGLIGIBLE: f64 = 28.0;

fn no_limit<S: Weights>() -> OperationError {
    OperationError::Undefined(match S::IS_SELECTIVE {
        true => "a cycle has a negative weight, so no path is the lightest",
        false => "the sum over its cycles has no limit",
    })
}

impl Graph {
    /// For each node, the sum over the paths from it to the end. `weights` are by choice.
    ///
    /// Linear without cycles. A small component is solved by elimination, a large one by iteration.
    pub(in crate::statistics) fn distances_to_end<S: Weights>(
        &self,
        weights: &[f64],
    ) -> Result<Vec<S>, OperationError> {
        let mut sums = vec![S::ZERO; self.len()];
        let mut cycles = self.cycles.iter().peekable();
        let mut next = 0;
        while next < self.len() {
            let cycle = cycles.next_if(|cycle| cycle.start == next);
            let members = cycle.cloned().unwrap_or(next..next + 1);
            for node in members.clone() {
                let own = if node == self.end { S::ONE } else { S::ZERO };
                sums[node] = own.plus(self.sum_into(node, 0..next, weights, &sums));
            }
            next = members.end;
            match cycle {
                Some(_) if members.len() <= MAX_EXACT => {
                    self.eliminate(members.clone(), weights, &mut sums[members])?
                }
                Some(_) => self.iterate(members.clone(), weights, &mut sums[members])?,
                None => {}
            }
        }
        Ok(sums)
    }

    /// For each node, the sum over the paths from the start to it.
    pub(in crate::statistics) fn distances_from_start<S: Weights>(
        &self,
        weights: &[f64],
    ) -> Result<Vec<S>, OperationError> {
        let mut sums = self.reversed().distances_to_end(weights)?;
        sums.reverse();
        Ok(sums)
    }

    pub(in crate::statistics) fn total<S: Weights>(
        &self,
        weights: &[f64],
    ) -> Result<S, OperationError> {
        Ok(self.distances_to_end(weights)?[self.start])
    }

    /// The sum over the edges from `node` into `targets`, whose first has `values[0]`.
    fn sum_into<S: Weights>(
        &self,
        node: usize,
        targets: Range<usize>,
        weights: &[f64],
        values: &[S],
    ) -> S {
        let edges = self.edges(node).iter().filter(|e| targets.contains(&(e.target as usize)));
        edges.fold(S::ZERO, |sum, edge| {
            let rest = values[edge.target as usize - targets.start];
            sum.plus(S::from_weight(weights[edge.choice as usize]).times(rest))
        })
    }

    /// Turns b into the least solution of x = Mx + b, by Gaussian elimination with no subtraction.
    fn eliminate<S: Weights>(
        &self,
        members: Range<usize>,
        weights: &[f64],
        sums: &mut [S],
    ) -> Result<(), OperationError> {
        let row = |node: usize| {
            let within =
                self.edges(node).iter().filter(|edge| edge.target as usize >= members.start);
            within
                .map(|edge| {
                    (
                        edge.target - members.start as u32,
                        S::from_weight(weights[edge.choice as usize]),
                    )
                })
                .collect()
        };
        let matrix: Vec<Vec<_>> = members.clone().map(row).collect();
        let nodes = Vec::from_iter(members.start as u32..members.end as u32);
        Linear::new(&matrix, &nodes).map_err(|_| no_limit::<S>())?.solve(sums);
        Ok(())
    }

    /// As [`Self::eliminate`], by Gauss-Seidel sweeps. Each finds a term of the series for x.
    fn iterate<S: Weights>(
        &self,
        members: Range<usize>,
        weights: &[f64],
        sums: &mut [S],
    ) -> Result<(), OperationError> {
        let edges: usize = members.clone().map(|node| self.edges(node).len()).sum();
        let mut terms = vec![S::ZERO; members.len()];
        for sweep in 0..MAX_STEPS / edges {
            let (mut is_settled, mut has_shrunk) = (sweep > 0, sweep == 0);
            for (index, node) in members.clone().enumerate() {
                let mut term = self.sum_into(node, members.clone(), weights, &terms);
                if sweep == 0 {
                    term = term.plus(std::mem::replace(&mut sums[index], S::ZERO));
                }
                let margin = if S::IS_SELECTIVE { -ROUNDING } else { NEGLIGIBLE };
                is_settled &= term.weight() >= sums[index].weight() + margin;
                let slack = if S::IS_SELECTIVE { -ROUNDING } else { ROUNDING / 10.0 };
                has_shrunk |= term.weight() > terms[index].weight() + slack;
                (terms[index], sums[index]) = (term, sums[index].plus(term));
            }
            if is_settled {
                return Ok(());
            }
            // Terms that shrink nowhere never will, and a best path visits no node twice.
            if !has_shrunk || (S::IS_SELECTIVE && sweep > members.len()) {
                return Err(no_limit::<S>());
            }
        }
        Err(OperationError::Undefined("the sum over its cycles does not settle"))
    }
}
