//! Linear equations over a semiring, which sum over every trip round a cycle (Lehmann 1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Semiring;

/// Why equations have no solution, with one of the unknowns that are to blame.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unsolvable {
    /// Each trip round a cycle gains weight, so the sum has no limit.
    Gains(u32),
    /// Solving them would take too long.
    Tangled(u32),
}

/// The equations x = Mx + b, factored once to be solved for many b.
pub(crate) struct Linear<V> {
    rows: Vec<Row<V>>,
}

/// One unknown is `star` × (its b + `earlier` · partial results) + `later` · unknowns.
struct Row<V> {
    earlier: Vec<(u32, V)>,
    star: V,
    later: Vec<(u32, V)>,
}

impl<V: Semiring> Linear<V> {
    const MAX_STEPS: usize = 300_000_000;

    /// Gaussian elimination on the sparse rows of M, whose unknowns stand for `members`. It never
    /// subtracts. Cubic at worst, so it gives up after a second or two.
    pub(crate) fn new(matrix: &[Vec<(u32, V)>], members: &[u32]) -> Result<Self, Unsolvable> {
        let mut rows: Vec<Row<V>> = Vec::with_capacity(matrix.len());
        let mut work = vec![V::ZERO; matrix.len()];
        let mut columns = BinaryHeap::new();
        let mut steps = 0;
        for (index, entries) in matrix.iter().enumerate() {
            let mut row = Row { earlier: Vec::new(), star: V::ONE, later: Vec::new() };
            let mut adding = (V::ONE, entries.as_slice());
            loop {
                let (factor, entries) = std::mem::replace(&mut adding, (V::ONE, &[]));
                for &(column, value) in entries {
                    let (sum, term) = (&mut work[column as usize], factor.times(value));
                    if sum.is_zero() && !term.is_zero() {
                        columns.push(Reverse(column));
                    }
                    *sum = sum.plus(term);
                }
                steps += entries.len();
                let Some(Reverse(column)) = columns.pop() else { break };
                let value = std::mem::replace(&mut work[column as usize], V::ZERO);
                if let Some(solved) = rows.get(column as usize) {
                    row.earlier.push((column, value));
                    adding = (value, &solved.later);
                } else if column as usize == index {
                    row.star = value.star().ok_or(Unsolvable::Gains(members[index]))?;
                } else {
                    row.later.push((column, row.star.times(value)));
                }
            }
            if steps > Self::MAX_STEPS {
                return Err(Unsolvable::Tangled(members[members.len() - 1]));
            }
            rows.push(row);
        }
        Ok(Self { rows })
    }

    /// Turns b into the least x, in time linear in the factors.
    pub(crate) fn solve(&self, values: &mut [V]) {
        let add = |start: V, entries: &[(u32, V)], values: &[V]| {
            let pairs = entries.iter().map(|&(column, factor)| (factor, values[column as usize]));
            pairs.filter(|pair| !pair.1.is_zero()).fold(start, |sum, (a, b)| sum.plus(a.times(b)))
        };
        for (index, row) in self.rows.iter().enumerate() {
            let sum = add(values[index], &row.earlier, values);
            values[index] = if sum.is_zero() { sum } else { row.star.times(sum) };
        }
        for (index, row) in self.rows.iter().enumerate().rev() {
            values[index] = add(values[index], &row.later, values);
        }
    }
}
