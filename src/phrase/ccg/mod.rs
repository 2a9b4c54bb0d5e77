//! Combinatory categorial grammar: a lexicon, and the rules that it gives one sentence.

mod category;
mod combine;
mod read;

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::chart::{Binarized, Rule, refused};
use super::labelled::Labelled;
use super::tokens::{Terminals, Token};
use super::tree::Label;
use crate::fst::Budget;
use crate::report::Error;
use category::{Category, Functor};
use combine::{Origin, Sign};

#[derive(Default)]
pub(super) struct Lexicon {
    pub(super) terminals: Terminals,
    /// Each terminal's distinct categories.
    entries: Vec<Vec<Category>>,
    goals: Vec<Category>,
}

impl Lexicon {
    /// The instances of the combinators that occur in this sentence, as a grammar for the chart.
    ///
    /// An atom is raised only over what some word of the sentence seeks it for, and composition is
    /// of the first degree. So categories do not grow, and this pass is cubic like the chart's.
    pub(super) fn rules_for(&self, tokens: &[Token], budget: &Budget) -> Result<Labelled, Error> {
        let entries = |token: &Token| -> Vec<(u32, &Category)> {
            let of = |id: u32| self.entries[id as usize].iter().map(move |category| (id, category));
            token.terminals().flat_map(of).collect()
        };
        let root = self.entries.len() as u32;
        let mut found = Instances { root, ..Instances::default() };
        let mut lexical = HashMap::new();
        let all = || tokens.iter().flat_map(entries);
        let mut seen = HashSet::new();
        let parts = all().flat_map(|(_, category)| category.parts());
        found.seekers =
            parts.filter_map(Category::as_functor).filter(|&f| seen.insert(f)).collect();
        for (terminal, category) in all() {
            lexical
                .entry((terminal, category))
                .or_insert_with(|| found.add(Sign::lexical(category), None, &[terminal]));
        }

        // By end, then by length less one.
        let mut cells: Vec<Vec<Vec<u32>>> = Vec::new();
        let mut bytes = 0;
        for (end, token) in (1..).zip(tokens) {
            cells.push(Vec::new());
            let mut cell: Vec<u32> = entries(token).iter().map(|entry| lexical[entry]).collect();
            for start in (0..end).rev() {
                for split in start + 1..end {
                    for &left in &cells[split - 1][split - start - 1] {
                        for &right in &cells[end - 1][end - split - 1] {
                            cell.extend(found.combine(left, right).into_iter().flatten());
                        }
                    }
                }
                let distinct = found.with_raised(&mut cell);
                bytes += size_of_val(&*distinct);
                budget.check(bytes + 32 * found.pairs.len()).map_err(refused)?;
                cells[end - 1].push(distinct);
            }
        }

        for (symbol, sign) in (root + 1..).zip(&found.signs) {
            let fits = self.goals.iter().any(|goal| goal.unify(&sign.category).is_some());
            if fits && sign.is_whole() {
                found.rules.push(Rule::new(root, &[symbol], 1.0));
                found.labels.push(None);
            }
        }
        let grammar = Binarized::new(root as usize + 1 + found.signs.len(), found.rules, root)?;
        Ok(Labelled { grammar: Arc::new(grammar), labels: found.labels.into(), first_terminal: 0 })
    }
}

/// The signs met so far, which are the symbols after `root`, and the rules between them.
#[derive(Default)]
struct Instances<'a> {
    root: u32,
    seekers: Vec<&'a Functor>,
    signs: Vec<Sign>,
    symbols: HashMap<Sign, u32>,
    /// What each sign is raised to.
    raised: Vec<Vec<u32>>,
    pairs: HashMap<(u32, u32), [Option<u32>; 2]>,
    rules: Vec<Rule>,
    labels: Vec<Option<Label>>,
}

impl Instances<'_> {
    fn index(&self, symbol: u32) -> usize {
        (symbol - self.root - 1) as usize
    }

    /// Adds a rule for `sign`, and returns its symbol.
    fn add(&mut self, sign: Sign, combinator: Option<&'static str>, children: &[u32]) -> u32 {
        let fresh = self.root + 1 + self.signs.len() as u32;
        let symbol = *self.symbols.entry(sign.clone()).or_insert(fresh);
        self.rules.push(Rule::new(symbol, children, 1.0));
        self.labels.push(Some(Label { category: sign.category.to_string().into(), combinator }));
        if symbol == fresh {
            self.signs.push(sign.clone());
            self.raised.push(Vec::new());
            let mut seen = HashSet::new();
            let seekers = self.seekers.iter().filter(|_| sign.origin == Origin::Plain);
            let raisings = seekers.filter_map(|seeker| sign.raise(seeker));
            for (raised, name) in raisings.filter(|r| seen.insert(r.clone())).collect::<Vec<_>>() {
                let (raised, index) = (self.add(raised, Some(name), &[symbol]), self.index(symbol));
                self.raised[index].push(raised);
            }
        }
        symbol
    }

    fn combine(&mut self, left: u32, right: u32) -> [Option<u32>; 2] {
        if let Some(&known) = self.pairs.get(&(left, right)) {
            return known;
        }
        let made = self.signs[self.index(left)].combine(&self.signs[self.index(right)]);
        let mut symbols = made.map(|(sign, name)| self.add(sign, Some(name), &[left, right]));
        let symbols = [symbols.next(), symbols.next()];
        self.pairs.insert((left, right), symbols);
        symbols
    }

    /// Empties `symbols`, and returns them with their raisings, each once.
    fn with_raised(&self, symbols: &mut Vec<u32>) -> Vec<u32> {
        symbols.sort_unstable();
        symbols.dedup();
        let raised = symbols.iter().flat_map(|&symbol| &self.raised[self.index(symbol)]);
        let all = symbols.iter().chain(raised).copied().collect();
        symbols.clear();
        all
    }
}
