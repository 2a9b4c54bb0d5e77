//! Lookup through several nets, as flookup treats those of one file.

use std::ops::ControlFlow;

use super::{Analyzer, Direction, LookupOptions, Results, Searcher};

/// Looks up through several nets, as flookup goes through those of one file.
pub struct Chain<'a> {
    /// In the order of use.
    searchers: Vec<Searcher<'a>>,
    are_alternatives: bool,
    results: Results,
}

impl<'a> Chain<'a> {
    /// Looks up as if `nets` were composed or, as `are_alternatives`, in the first with a result.
    pub fn new(
        nets: &'a [Analyzer],
        direction: Direction,
        options: LookupOptions,
        are_alternatives: bool,
    ) -> Self {
        let mut searchers: Vec<_> =
            nets.iter().map(|net| net.searcher(direction, options)).collect();
        if direction == Direction::Analyze && !are_alternatives {
            searchers.reverse();
        }
        Self { searchers, are_alternatives, results: Results::default() }
    }

    /// As [`Searcher::look_up_each`].
    pub fn look_up_each<'i, B>(
        &mut self,
        inputs: &[&'i str],
        mut each: impl FnMut(&'i str, &Results) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        match &mut self.searchers[..] {
            [only] => only.look_up_each(inputs, each),
            _ => inputs.iter().try_for_each(|input| each(input, self.look_up(input))),
        }
    }

    /// As [`Searcher::look_up`].
    pub fn look_up(&mut self, input: &str) -> &Results {
        if !self.are_alternatives && self.searchers.len() > 1 {
            return self.pass_through(input);
        }
        let Some((last, others)) = self.searchers.split_last_mut() else { return &self.results };
        match others.iter_mut().position(|searcher| !searcher.look_up(input).is_empty()) {
            Some(first) => others[first].results(),
            None => last.look_up(input),
        }
    }

    fn pass_through(&mut self, input: &str) -> &Results {
        self.results.clear();
        self.results.push(input.as_bytes(), 0.0);
        for searcher in &mut self.searchers {
            let inputs = std::mem::take(&mut self.results);
            let mut is_truncated = inputs.is_truncated();
            for between in inputs.iter() {
                if self.results.len() >= LookupOptions::MAX_RESULTS {
                    is_truncated = true;
                    break;
                }
                let found = searcher.look_up(between.output);
                is_truncated |= found.is_truncated();
                for (output, weight) in found.raw() {
                    self.results.push(output, between.weight + weight);
                }
            }
            if is_truncated {
                self.results.mark_truncated();
            }
            self.results.settle();
        }
        &self.results
    }
}
