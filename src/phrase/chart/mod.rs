//! The packed chart, which knows only numbered symbols and rules of at most two children.

mod cky;
mod equations;
mod ranking;
mod real;
mod rules;
mod value;

use std::sync::Arc;

use crate::fst::{Budget, OperationError};
use crate::report::Error;
use cky::{Chart, Item};
pub(super) use equations::{Term, masses, productive};
pub(super) use ranking::Ranking;
pub use real::Real;
use rules::Tables;
pub(super) use rules::{Binarized, Rule};
pub(crate) use value::Cost;
pub use value::Count;
use value::Value;

use crate::algorithms::{Semiring, Unsolvable};

/// One node of a derivation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Rule(u32),
    /// The next word, taken as this symbol.
    Word(u32),
}

/// All the derivations of one sentence.
pub(crate) struct Forest {
    pub(super) grammar: Arc<Binarized>,
    words: Vec<Vec<u32>>,
    costs: Chart<Cost>,
}

impl Forest {
    /// `words` holds the distinct symbols that each word may be.
    pub(super) fn new(
        grammar: Arc<Binarized>,
        words: Vec<Vec<u32>>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let costs = Chart::fill(&grammar, &grammar.costs, &words, budget).map_err(refused)?;
        Ok(Self { grammar, words, costs })
    }

    fn root(&self) -> Item {
        Item { start: 0, end: self.words.len(), symbol: self.grammar.root }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.costs.get(&self.grammar.costs, self.root()).is_zero()
    }

    /// How many derivations there are. This fills a second chart.
    pub(super) fn count(&self, budget: &Budget) -> Result<Count, Error> {
        self.sum(self.grammar.counts()?, budget)
    }

    /// The sum of all the derivations' weights. This fills a second chart.
    pub(super) fn total(&self, budget: &Budget) -> Result<Real, Error> {
        self.sum(self.grammar.totals()?, budget)
    }

    fn sum<V: Value>(&self, tables: &Tables<V>, budget: &Budget) -> Result<V, Error> {
        let chart = Chart::fill(&self.grammar, tables, &self.words, budget).map_err(refused)?;
        Ok(chart.get(tables, self.root()))
    }

    /// The weight of a derivation: the product of its rules' weights.
    pub(super) fn weight(&self, steps: &[Step]) -> Real {
        steps.iter().fold(Real::ONE, |product, step| match *step {
            Step::Rule(rule) => product.times(Real::new(self.grammar.rule(rule).weight)),
            Step::Word(_) => product,
        })
    }

    /// The fewest constituents that cover the words, each as its end and a rule for its symbol.
    /// Only rules that are `shown` count, and a word that none covers stands alone. Quadratic.
    pub(super) fn cover(&self, shown: impl Fn(u32) -> bool) -> Vec<(usize, Option<u32>)> {
        let length = self.words.len();
        let rule_over = |start: usize, end: usize| {
            let rules = self.costs.cell(start, end).iter().filter_map(|&(symbol, cost)| {
                let rule = *self.grammar.by_parent[symbol as usize].first()?;
                shown(rule).then_some((cost.size, rule))
            });
            rules.min().map(|(_, rule)| rule)
        };
        // From each position: how many pieces are left, and the first of them.
        let mut best = vec![(0, length, None); length + 1];
        for start in (0..length).rev() {
            let pieces = (start + 1..=length).rev().map(|end| (end, rule_over(start, end)));
            let pieces = pieces.filter(|&(end, rule)| rule.is_some() || end == start + 1);
            let fewest = pieces.min_by_key(|&(end, _)| best[end].0);
            if let Some((end, rule)) = fewest {
                best[start] = (best[end].0 + 1, end, rule);
            }
        }
        let starts = std::iter::successors(Some(0), |&start| Some(best[start].1));
        starts.take(best[0].0).map(|start| (best[start].1, best[start].2)).collect()
    }
}

pub(super) fn refused(cause: OperationError) -> Error {
    Error::new(format!("cannot parse the sentence: {cause}"))
        .with_help("shorten it, or raise the limit with `max-memory = MB`")
}

impl From<Unsolvable> for Error {
    fn from(_: Unsolvable) -> Self {
        Self::new("cannot sum over the grammar's cycles of unary and empty rules")
    }
}
