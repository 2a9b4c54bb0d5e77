//! Interpolated n-gram models.
//!
//! p(w | h) = (1 - λ(h)) c(h w) / c(h) + λ(h) p(w | h without its first symbol), down to a uniform
//! choice among the vocabulary, the end, and "any other symbol".

mod acceptor;
mod counts;

use std::collections::BTreeSet;

use super::Corpus;
use super::splitter::{WORDS_MARK, composed};
use crate::fst::{Budget, Flag, Net, Sym, Symbols};
use crate::report::Error;
use counts::Counts;

/// The shape of an n-gram model.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct NgramOptions {
    pub(super) order: usize,
    pub(super) lambda: Option<f64>,
    pub(super) by_words: bool,
}

impl NgramOptions {
    /// For n-grams of `order` letters, from 1 to 32.
    pub fn new(order: usize) -> Self {
        Self { order, lambda: None, by_words: false }
    }

    /// The shorter history's share, between 0 and 1. By default it is Witten and Bell's: the number
    /// of distinct symbols after the history, over that number plus the history's count.
    pub fn lambda(self, share: f64) -> Self {
        Self { lambda: Some(share), ..self }
    }

    /// Models the words between spaces, and not the letters.
    pub fn by_words(self, by_words: bool) -> Self {
        Self { by_words, ..self }
    }
}

/// A model of the corpus's lines, as strings of code points or of words, in NFC.
pub(crate) fn learn(corpus: &Corpus, shape: NgramOptions, budget: &Budget) -> Result<Net, Error> {
    let NgramOptions { order, lambda, by_words } = shape;
    if !(1..=32).contains(&order) || lambda.is_some_and(|share| !(share > 0.0 && share < 1.0)) {
        return Err(Error::new("the order must be from 1 to 32, and lambda between 0 and 1"));
    }
    let mut lines = Vec::new();
    for line in corpus.lines().filter(|line| !line.text.is_empty()) {
        let is_reserved = |word: &&str| *word == WORDS_MARK || Flag::parse(word).is_some();
        if by_words && let Some(word) = line.text.split_whitespace().find(is_reserved) {
            let problem = format!("`{word}` has a special meaning in a net, and cannot be a word");
            return Err(corpus.malformed(line, problem, "remove it, or spell it otherwise"));
        }
        lines.push(composed(line.text.trim_start()));
    }
    if lines.is_empty() {
        return Err(corpus.empty());
    }
    let strings: Vec<Vec<&str>> = match by_words {
        true => lines.iter().map(|line| line.split_whitespace().collect()).collect(),
        false => lines.iter().map(|line| line.split_inclusive(|_| true).collect()).collect(),
    };
    let mut symbols = Symbols::default();
    let marks = Vec::from_iter(by_words.then(|| symbols.intern(WORDS_MARK)));
    let names = Vec::from_iter(strings.iter().flatten().copied().collect::<BTreeSet<_>>());
    let number = |name: &&str| names.partition_point(|other| other < name) as u32;
    let numbered = strings.iter().map(|string| string.iter().map(number));
    let counts = Counts::new(numbered, names.len(), shape, budget)?;
    let labels: Vec<Sym> =
        names.iter().map(|name| symbols.intern(name)).chain([Sym::IDENTITY]).collect();
    Ok(Net { fst: acceptor::build(&counts, &labels, budget)?.finish(&marks).trim(), symbols })
}
