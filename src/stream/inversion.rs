//! Noticing that another tool's net is stored the other way up.

use crate::runtime::{Analyzer, Direction, LookupOptions};

/// How many of the first words are tried.
const SAMPLE: usize = 100;

pub(super) struct InversionCheck<'a> {
    /// `None` once the matter is settled.
    net: Option<&'a Analyzer>,
    direction: Direction,
    words_left: usize,
}

impl<'a> InversionCheck<'a> {
    pub(super) fn new(net: Option<&'a Analyzer>, direction: Direction) -> Self {
        Self { net, direction, words_left: SAMPLE }
    }

    /// Gives a word, once, if the first words are found only the other way round.
    pub(super) fn consider<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let net = self.net.filter(|_| self.words_left > 0)?;
        let words: Vec<&str> = text.split_whitespace().take(self.words_left).collect();
        self.words_left -= words.len();
        let first_found = |direction| {
            let options = LookupOptions::default().limit(1).max_steps(100_000);
            let mut searcher = net.searcher(direction, options);
            words.iter().copied().find(|word| !searcher.look_up(word).is_empty())
        };
        let is_found = first_found(self.direction).is_some();
        let opposite = if is_found { None } else { first_found(self.direction.reversed()) };
        if is_found || opposite.is_some() {
            self.net = None;
        }
        opposite
    }
}
