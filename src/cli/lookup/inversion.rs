//! Noticing that another tool's net is stored the other way up.

use std::path::Path;

use super::Ui;
use super::open::is_foreign;
use crate::runtime::{Analyzer, Direction, LookupOptions};

/// How many of the first words are tried.
const SAMPLE: usize = 100;

pub(super) struct InversionCheck<'a> {
    nets: &'a [Analyzer],
    direction: Direction,
    is_inverted: bool,
    words_left: usize,
}

impl<'a> InversionCheck<'a> {
    pub(super) fn new(
        grammar: &Path,
        nets: &'a [Analyzer],
        direction: Direction,
        is_inverted: bool,
    ) -> Self {
        let words_left = if nets.len() == 1 && is_foreign(grammar) { SAMPLE } else { 0 };
        Self { nets, direction, is_inverted, words_left }
    }

    /// Warns, once, if the first words are found only the other way round.
    pub(super) fn consider(&mut self, text: &str, ui: &Ui) {
        let words: Vec<&str> = text.split_whitespace().take(self.words_left).collect();
        self.words_left -= words.len();
        let first_found = |direction| {
            let options = LookupOptions::default().limit(1).max_steps(100_000);
            let mut searcher = self.nets[0].searcher(direction, options);
            words.iter().find(|word| !searcher.look_up(word).is_empty())
        };
        if words.is_empty() {
            return;
        }
        if first_found(self.direction).is_some() {
            self.words_left = 0;
        } else if let Some(word) = first_found(self.direction.reversed()) {
            self.words_left = 0;
            let advice = match self.is_inverted {
                true => "try without `--invert`",
                false => "if it is stored inverted, as HFST's analyzers are, add `--invert`",
            };
            let text = format!("`{word}` is found only on the net's other side: {advice}");
            ui.warn(text);
        }
    }
}
