//! A grammar as polynomial equations, whose least solution sums over all of a symbol's derivations.

use super::Real;
use super::value::Value;
use crate::algorithms::Components;
use crate::algorithms::{Linear, Semiring, Unsolvable};

/// One summand of the equation for `parent`: `weight` times the values of `factors`.
#[derive(Clone, Copy)]
pub(crate) struct Term<'a> {
    pub(crate) parent: u32,
    pub(crate) factors: &'a [u32],
    pub(crate) weight: f64,
}

/// For each of `count` symbols, whether it has any derivation. Linear.
pub(crate) fn productive(count: usize, terms: &[Term<'_>]) -> Vec<bool> {
    let mut missing: Vec<usize> = terms.iter().map(|term| term.factors.len()).collect();
    let mut uses = vec![Vec::new(); count];
    for (index, term) in terms.iter().enumerate() {
        term.factors.iter().for_each(|&factor| uses[factor as usize].push(index));
    }
    let mut found = vec![false; count];
    let mut ready: Vec<usize> = (0..terms.len()).filter(|&index| missing[index] == 0).collect();
    while let Some(index) = ready.pop() {
        let parent = terms[index].parent as usize;
        if !std::mem::replace(&mut found[parent], true) {
            for &user in &uses[parent] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    found
}

/// The strongly connected components of a graph, numbered so that children come before parents.
pub(super) struct Order {
    pub(super) component: Vec<u32>,
    pub(super) cyclic: Vec<bool>,
    /// Highest symbol first: binarization's symbols have few rules, and are best eliminated early.
    pub(super) members: Vec<Vec<u32>>,
    /// Each symbol's index among the members of its component.
    pub(super) place: Vec<u32>,
}

impl Order {
    /// `edges` lead from parent to child.
    pub(super) fn new(count: usize, edges: impl Iterator<Item = (u32, u32)>) -> Self {
        let components = Components::of_edges(count, edges);
        let mut members = vec![Vec::new(); components.cyclic.len()];
        let mut place = vec![0; count];
        for symbol in (0..count).rev() {
            let members = &mut members[components.of_node[symbol] as usize];
            place[symbol] = members.len() as u32;
            members.push(symbol as u32);
        }
        Self { component: components.of_node, cyclic: components.cyclic, members, place }
    }
}

/// The total weight of each symbol's finite derivations.
pub(crate) fn masses(count: usize, terms: &[Term<'_>]) -> Result<Vec<Real>, Unsolvable> {
    least_solution(count, terms)
}

/// Solves one component after another: linear, but for the cycles.
pub(super) fn least_solution<V: Value>(
    count: usize,
    terms: &[Term<'_>],
) -> Result<Vec<V>, Unsolvable> {
    let productive = productive(count, terms);
    let mut by_parent = vec![Vec::new(); count];
    for term in terms {
        if term.factors.iter().all(|&factor| productive[factor as usize]) {
            by_parent[term.parent as usize].push(*term);
        }
    }
    let live = by_parent.iter().flatten();
    let edges = live.flat_map(|term| term.factors.iter().map(|&factor| (term.parent, factor)));
    let order = Order::new(count, edges);
    let mut values = vec![V::ZERO; count];
    for (members, &cyclic) in order.members.iter().zip(&order.cyclic) {
        let cycle = Cycle { members, terms: &by_parent, order: &order };
        if cyclic {
            V::solve(&cycle, &mut values)?;
        } else {
            cycle.iterate(&mut values, 1);
        }
    }
    Ok(values)
}

/// Productive symbols that all depend on each other, and otherwise only on symbols already solved.
pub(super) struct Cycle<'a> {
    pub(super) members: &'a [u32],
    terms: &'a [Vec<Term<'a>>],
    order: &'a Order,
}

impl Cycle<'_> {
    pub(super) fn fill<V: Value>(&self, values: &mut [V], value: V) {
        self.members.iter().for_each(|&member| values[member as usize] = value);
    }

    fn evaluate<V: Value>(&self, member: u32, values: &[V]) -> V {
        let terms = self.terms[member as usize].iter();
        terms.fold(V::ZERO, |sum, term| sum.plus(product(term, None, values)))
    }

    /// Substitutes the equations into themselves, and tells whether that settled within `rounds`.
    pub(super) fn iterate<V: Value>(&self, values: &mut [V], rounds: usize) -> bool {
        (0..rounds).any(|_| {
            let mut settled = true;
            for &member in self.members {
                let value = self.evaluate(member, values);
                settled &= std::mem::replace(&mut values[member as usize], value) == value;
            }
            settled
        })
    }

    /// Newton's method, which from below the least solution rises to it, and at worst gains a bit
    /// a round (Etessami and Yannakakis).
    pub(super) fn newton(&self, values: &mut [Real]) -> Result<(), Unsolvable> {
        let noise = Real::new(4e-15);
        let mut last_step = 0.0;
        for _ in 0..100 {
            let mut steps = Vec::with_capacity(self.members.len());
            let mut settled = true;
            for &member in self.members {
                let (old, new) = (values[member as usize], self.evaluate(member, values));
                if new == Real::INFINITE {
                    self.fill(values, Real::INFINITE);
                    return Ok(());
                }
                settled &= new.minus(old) <= old.times(noise);
                steps.push(new.minus(old));
            }
            if settled {
                break;
            }
            Linear::new(&self.derivatives(values), self.members)?.solve(&mut steps);
            last_step = steps[0].to_f64();
            for (&member, step) in self.members.iter().zip(steps) {
                values[member as usize] = values[member as usize].plus(step);
            }
        }
        // At a double root, as in `S -> S S [0.5] | 'a' [0.5]`, rounding stops the rise some 1e-7
        // short, and an error of that size would grow in the components above.
        let near_one = |&member: &u32| (values[member as usize].to_f64() - 1.0).abs() < 1e-6;
        if last_step > 1e-9 && self.members.iter().all(near_one) {
            self.fill(values, Real::ONE);
        }
        Ok(())
    }

    fn derivatives(&self, values: &[Real]) -> Vec<Vec<(u32, Real)>> {
        let Order { component, place, .. } = self.order;
        let row = |&member: &u32| {
            let mut row = Vec::new();
            for term in &self.terms[member as usize] {
                for (index, &factor) in term.factors.iter().enumerate() {
                    if component[factor as usize] == component[member as usize] {
                        row.push((place[factor as usize], product(term, Some(index), values)));
                    }
                }
            }
            row.retain(|entry| !entry.1.is_zero());
            row
        };
        self.members.iter().map(row).collect()
    }
}

fn product<V: Value>(term: &Term<'_>, without: Option<usize>, values: &[V]) -> V {
    let mut product = V::of_rule(term.weight);
    for (index, &factor) in term.factors.iter().enumerate() {
        match values[factor as usize] {
            _ if Some(index) == without => {}
            value if value.is_zero() => return V::ZERO,
            value => product = product.times(value),
        }
    }
    product
}
