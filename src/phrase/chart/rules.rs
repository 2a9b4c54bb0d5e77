//! A grammar whose rules have at most two children, indexed for the chart.

use std::sync::OnceLock;

use hashbrown::HashMap;

use super::equations::{Order, Term, least_solution};
use super::value::Value;
use super::{Cost, Count, Real};
use crate::algorithms::{Linear, Unsolvable};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub(crate) parent: u32,
    children: [u32; 2],
    arity: u8,
    pub(super) weight: f64,
}

impl Rule {
    /// There are at most two `children`, and `weight` is positive and finite.
    pub(crate) fn new(parent: u32, children: &[u32], weight: f64) -> Self {
        let mut rule = Self { parent, children: [0; 2], arity: children.len() as u8, weight };
        rule.children[..children.len()].copy_from_slice(children);
        rule
    }

    pub(crate) fn children(&self) -> &[u32] {
        &self.children[..usize::from(self.arity)]
    }
}

pub(crate) struct Binarized {
    pub(super) rules: Vec<Rule>,
    pub(super) root: u32,
    pub(super) by_parent: Vec<Vec<u32>>,
    /// For a left child, each right child that it has and the number of that pair.
    pub(super) by_left: Vec<Vec<(u32, u32)>>,
    /// The rules with each pair of children.
    pub(super) by_pair: Vec<Vec<u32>>,
    /// No higher symbol is a right child.
    pub(super) last_right: u32,
    pub(super) costs: Tables<Cost>,
    counts: OnceLock<Result<Tables<Count>, Unsolvable>>,
    totals: OnceLock<Result<Tables<Real>, Unsolvable>>,
}

impl Binarized {
    /// The rules and `root` use symbols below `count`.
    pub(crate) fn new(count: usize, rules: Vec<Rule>, root: u32) -> Result<Self, Unsolvable> {
        let (mut by_parent, mut by_left) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut by_pair: Vec<Vec<u32>> = Vec::new();
        let mut pairs = HashMap::new();
        let mut last_right = 0;
        for (id, rule) in (0..).zip(&rules) {
            by_parent[rule.parent as usize].push(id);
            if let &[left, right] = rule.children() {
                let pair = *pairs.entry((left, right)).or_insert_with(|| {
                    by_left[left as usize].push((right, by_pair.len() as u32));
                    by_pair.push(Vec::new());
                    by_pair.len() - 1
                });
                by_pair[pair].push(id);
                last_right = last_right.max(right);
            }
        }
        let costs = Tables::new(count, &rules)?;
        let (counts, totals) = (OnceLock::new(), OnceLock::new());
        Ok(Self { rules, root, by_parent, by_left, by_pair, last_right, costs, counts, totals })
    }

    pub(crate) fn rule(&self, id: u32) -> &Rule {
        &self.rules[id as usize]
    }

    pub(super) fn counts(&self) -> Result<&Tables<Count>, Unsolvable> {
        self.tables(&self.counts)
    }

    pub(super) fn totals(&self) -> Result<&Tables<Real>, Unsolvable> {
        self.tables(&self.totals)
    }

    fn tables<'a, V: Value>(
        &self,
        slot: &'a OnceLock<Result<Tables<V>, Unsolvable>>,
    ) -> Result<&'a Tables<V>, Unsolvable> {
        slot.get_or_init(|| Tables::new(self.by_parent.len(), &self.rules)).as_ref().map_err(|e| *e)
    }
}

/// All that can be summed before a sentence is seen: empty derivations and unary cycles.
pub(super) struct Tables<V> {
    pub(super) of_rule: Vec<V>,
    /// The sum over each symbol's derivations of no words.
    pub(super) empty: Vec<V>,
    /// The parents that a symbol has over the same words, by a unary rule or beside an empty
    /// sister. Those in its own component are in `cycles` instead.
    pub(super) rises: Vec<Vec<(u32, V)>>,
    pub(super) order: Order,
    pub(super) cycles: HashMap<u32, Linear<V>>,
}

impl<V: Value> Tables<V> {
    fn new(count: usize, rules: &[Rule]) -> Result<Self, Unsolvable> {
        let terms: Vec<Term<'_>> = rules
            .iter()
            .map(|rule| Term { parent: rule.parent, factors: rule.children(), weight: rule.weight })
            .collect();
        let empty: Vec<V> = least_solution(count, &terms)?;
        let of_rule: Vec<V> = rules.iter().map(|rule| V::of_rule(rule.weight)).collect();

        let mut edges = Vec::new();
        for (rule, &value) in rules.iter().zip(&of_rule) {
            match *rule.children() {
                [child] => edges.push((rule.parent, child, value)),
                [left, right] => {
                    for (child, sister) in [(left, right), (right, left)] {
                        if !empty[sister as usize].is_zero() {
                            edges.push((rule.parent, child, value.times(empty[sister as usize])));
                        }
                    }
                }
                _ => {}
            }
        }
        let order = Order::new(count, edges.iter().map(|edge| (edge.0, edge.1)));
        let (mut rises, mut within) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (parent, child, value) in edges {
            if order.component[parent as usize] == order.component[child as usize] {
                within[parent as usize].push((order.place[child as usize], value));
            } else {
                rises[child as usize].push((parent, value));
            }
        }
        let mut cycles = HashMap::new();
        for (component, members) in order.members.iter().enumerate() {
            if order.cyclic[component] {
                let row = |&member: &u32| std::mem::take(&mut within[member as usize]);
                let matrix: Vec<_> = members.iter().map(row).collect();
                cycles.insert(component as u32, Linear::new(&matrix, members)?);
            }
        }
        Ok(Self { of_rule, empty, rises, order, cycles })
    }
}
