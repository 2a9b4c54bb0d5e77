//! Shortest distance: the semiring's sum over all paths.

use std::ops::Range;

use super::semiring::ROUNDING;
use super::{Graph, Semiring};
use crate::fst::OperationError;

/// Components up to this size are solved exactly, in cubic time.
const MAX_EXACT: usize = 200;
/// The edges that iteration may visit in one larger component.
const MAX_STEPS: usize = 1_000_000_000;
/// A term that is heavier than a sum by this much is under 10^-12 of it.
const NEGLIGIBLE: f64 = 28.0;

fn no_limit<S: Semiring>() -> OperationError {
    OperationError::Undefined(match S::IS_SELECTIVE {
        true => "a cycle has a negative weight, so no path is the lightest",
        false => "the sum over its cycles has no limit",
    })
}

impl Graph {
    /// For each node, the sum over the paths from it to the end. `weights` are by choice.
    ///
    /// Linear without cycles. A small component is solved by elimination, a large one by iteration.
    pub(in crate::statistics) fn distances_to_end<S: Semiring>(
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
    pub(in crate::statistics) fn distances_from_start<S: Semiring>(
        &self,
        weights: &[f64],
    ) -> Result<Vec<S>, OperationError> {
        let mut sums = self.reversed().distances_to_end(weights)?;
        sums.reverse();
        Ok(sums)
    }

    pub(in crate::statistics) fn total<S: Semiring>(
        &self,
        weights: &[f64],
    ) -> Result<S, OperationError> {
        Ok(self.distances_to_end(weights)?[self.start])
    }

    /// The sum over the edges from `node` into `targets`, whose first has `values[0]`.
    fn sum_into<S: Semiring>(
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
    fn eliminate<S: Semiring>(
        &self,
        members: Range<usize>,
        weights: &[f64],
        sums: &mut [S],
    ) -> Result<(), OperationError> {
        let size = members.len();
        let mut rows: Vec<Vec<S>> = Vec::with_capacity(size);
        for (index, node) in members.clone().enumerate() {
            // The last column holds b.
            let mut row = vec![S::ZERO; size + 1];
            row[size] = sums[index];
            for edge in self.edges(node).iter().filter(|e| e.target as usize >= members.start) {
                let cell = &mut row[edge.target as usize - members.start];
                *cell = cell.plus(S::from_weight(weights[edge.choice as usize]));
            }
            for (earlier, solved) in rows.iter().enumerate() {
                let factor = row[earlier];
                if factor != S::ZERO {
                    let later = row.iter_mut().zip(solved).skip(earlier + 1);
                    later.for_each(|(cell, &other)| *cell = cell.plus(factor.times(other)));
                }
            }
            let loops = row[index].star().ok_or_else(no_limit::<S>)?;
            row.iter_mut().for_each(|cell| *cell = loops.times(*cell));
            rows.push(row);
        }
        for (index, row) in rows.iter().enumerate().rev() {
            let terms = (index + 1..size).map(|later| row[later].times(sums[later]));
            sums[index] = terms.fold(row[size], S::plus);
        }
        Ok(())
    }

    /// As [`Self::eliminate`], by Gauss-Seidel sweeps. Each finds a term of the series for x.
    fn iterate<S: Semiring>(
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
