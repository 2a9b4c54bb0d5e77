//! The longest match of any branch at a place in a text.

use super::context::ContextTest;
use super::{Branch, PUNCTUATION, Pmatch, WHITESPACE};
use crate::runtime::{Capitals, Direction, LookupOptions, Matching, Results, Searcher};

/// How far a branch looks from within a run that is too long for it, such as a million digits. To look
/// as far as usual from each of them would take minutes.
const REACH_IN_LONG_RUN: usize = 32;

pub(crate) struct Matcher<'a> {
    pmatch: &'a Pmatch,
    options: LookupOptions,
    by_code_point: bool,
    contexts: Vec<ContextTest<'a>>,
    /// By branch: from the place before, it went as far as it may and found nothing.
    is_in_long_run: Vec<bool>,
    /// By net.
    searchers: Vec<Searcher<'a>>,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(pmatch: &'a Pmatch, options: LookupOptions, by_code_point: bool) -> Self {
        let searchers =
            pmatch.nets.iter().map(|net| net.searcher(Direction::Generate, options)).collect();
        let contexts = pmatch.program.contexts.iter().map(ContextTest::new).collect();
        let is_in_long_run = vec![false; pmatch.program.branches.len()];
        Self { pmatch, options, by_code_point, contexts, is_in_long_run, searchers }
    }

    /// The length of the longest match from `start` in `chunk`, whose analyses go into `results`.
    pub(crate) fn longest(
        &mut self,
        chunk: &str,
        start: usize,
        results: &mut Results,
    ) -> Option<usize> {
        let (program, (before, text)) = (&self.pmatch.program, chunk.split_at(start));
        let is_separator = |letter: Option<char>| {
            !program.needs_separators
                || letter.is_none_or(|letter| {
                    WHITESPACE.contains(letter) || PUNCTUATION.contains(letter)
                })
        };
        results.clear();
        let mut is_truncated = false;
        let (may_start, mut longest) = (is_separator(before.chars().next_back()), None);
        for (branch, is_in_long_run) in program.branches.iter().zip(&mut self.is_in_long_run) {
            let Branch { net, in_capitals, left, right } = branch;
            let was_in_long_run = std::mem::take(is_in_long_run) && start > 0;
            if !may_start
                || (*in_capitals && text.starts_with(|letter: char| letter.is_ascii_lowercase()))
                || !left.iter().all(|&context| self.contexts[context].holds(before.chars().rev()))
            {
                continue;
            }
            let may_end = |length: usize| {
                length >= longest.unwrap_or(1)
                    && is_separator(text[length..].chars().next())
                    && right
                        .iter()
                        .all(|&context| self.contexts[context].holds(text[length..].chars()))
            };
            let capitals = if *in_capitals { Capitals::Only } else { Capitals::Literal };
            let matching = Matching {
                by_code_point: self.by_code_point,
                max_symbols: if was_in_long_run {
                    REACH_IN_LONG_RUN
                } else {
                    Matching::MAX_SYMBOLS
                },
                ..Matching::new(capitals, &may_end)
            };
            let (extent, found) = self.searchers[*net].longest(text, matching);
            *is_in_long_run = extent.is_cut && extent.length.is_none();
            is_truncated |= extent.is_cut && !was_in_long_run;
            if extent.length > longest {
                longest = extent.length;
                results.clear();
            }
            if extent.length == longest && (!found.is_empty() || found.is_truncated()) {
                results.merge(found);
            }
        }
        if longest.is_some() {
            self.is_in_long_run.fill(false);
        } else if is_truncated {
            results.mark_truncated();
        }
        results.keep_best(&self.options);
        longest
    }
}
