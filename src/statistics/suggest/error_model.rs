//! A user's own model of errors: a transducer with the intended word above and the typed one below.

use super::Typing;
use super::lexicon::{Label, Letter, Lexicon};
use crate::fst::{
    Arc, Budget, FlagMode, Fst, NOT_FINAL, Net, OperationError, Rows, Side, StateId, Symbols,
};
use crate::statistics::paths::{Tropical, push};
use crate::statistics::splitter::Splitter;

/// The bound on errors where the model allows endless candidates and the user has set none.
const DEFAULT_BOUND: f32 = 2.0;
/// Keeps a sum such as 0.1 + 0.2 within a bound of 0.3.
const ROUNDING: f32 = 1e-4;

pub(crate) struct ErrorModel<'a> {
    splitter: Splitter<'a>,
    inverse: Fst,
    /// The model's, and the letters typed since.
    symbols: Symbols,
    bound: Option<f32>,
    budget: &'a Budget,
}

/// What may have been meant by one word.
pub(super) struct Meanings {
    words: Lexicon,
    bound: f32,
    /// The most that a beginning has weighed so far.
    heaviest: f32,
}

impl Meanings {
    pub(super) fn narrow(&mut self) {
        self.bound = self.bound.min(std::mem::take(&mut self.heaviest)) / 2.0;
    }
}

impl<'a> ErrorModel<'a> {
    /// `bound` is the most that the errors in one word may weigh.
    pub(crate) fn new(net: &'a Net, bound: Option<f32>, budget: &'a Budget) -> Self {
        let (inverse, symbols) = (net.fst.invert(), net.symbols.clone());
        Self { splitter: Splitter::new(net), inverse, symbols, bound, budget }
    }

    pub(super) fn typing(&mut self, word: &str) -> Result<Meanings, OperationError> {
        let mut chain = Rows::default();
        for (token, next) in self.splitter.split(&self.splitter.spellings(word)[0]).iter().zip(1..)
        {
            let symbol = self.symbols.intern(token.text);
            chain.push(Arc::new(symbol, symbol, StateId::new(next)));
            chain.end_state(NOT_FINAL);
        }
        chain.end_state(0.0);
        let paths = chain.finish(&[]).compose(&self.inverse, FlagMode::Invisible, self.budget)?;
        let paths = paths.eliminate_flags(None, &self.symbols, self.budget)?;
        // Once pushed, the weight of a beginning is the least that any word with it can weigh.
        let meant = push::<Tropical>(&paths.project(Side::Lower), false)?;
        let is_endless = meant.components(|_| true).has_cycle();
        let bound = self.bound.unwrap_or(if is_endless { DEFAULT_BOUND } else { f32::MAX });
        let words = Lexicon::new(&meant, &self.symbols, self.budget);
        Ok(Meanings { words, bound: bound + ROUNDING, heaviest: 0.0 })
    }
}

impl Typing for Meanings {
    type State = (u32, f32);

    fn start(&self) -> Self::State {
        (Lexicon::START, 0.0)
    }

    /// The search asks for a state's cost first, which expands its node.
    fn step(&mut self, from: &Self::State, _: &str, letter: Letter) -> Option<Self::State> {
        let branches = self.words.branches(from.0);
        let spelt = branches.binary_search_by_key(&Label::Letter(letter), |branch| branch.label);
        let is_stranger = || !self.words.knows(letter.code);
        let wild = || branches.last().filter(|last| last.label == Label::Unknown && is_stranger());
        let branch = spelt.ok().map(|at| &branches[at]).or_else(wild)?;
        Some((branch.target, from.1 + branch.weight)).filter(|next| next.1 <= self.bound)
    }

    fn cost(&mut self, &(node, weight): &Self::State) -> Result<Option<f32>, OperationError> {
        self.heaviest = self.heaviest.max(weight);
        Ok(Some(weight + self.words.expand(node)?.0).filter(|&cost| cost <= self.bound))
    }
}
