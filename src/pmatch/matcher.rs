//! The longest match of any branch at a place in a text.

use super::context::ContextTest;
use super::{Branch, PUNCTUATION, Pmatch, WHITESPACE};
use crate::runtime::{Capitals, Direction, LookupOptions, Matching, Results, Searcher};

pub(crate) struct Matcher<'a> {
    pmatch: &'a Pmatch,
    options: LookupOptions,
    by_code_point: bool,
    contexts: Vec<ContextTest<'a>>,
    /// By net.
    searchers: Vec<Searcher<'a>>,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(pmatch: &'a Pmatch, options: LookupOptions, by_code_point: bool) -> Self {
        let searchers =
            pmatch.nets.iter().map(|net| net.searcher(Direction::Generate, options)).collect();
        let contexts = pmatch.program.contexts.iter().map(ContextTest::new).collect();
        Self { pmatch, options, by_code_point, contexts, searchers }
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
        if !is_separator(before.chars().next_back()) {
            return None;
        }
        let mut longest = None;
        for Branch { net, in_capitals, left, right } in &program.branches {
            if (*in_capitals && text.starts_with(|letter: char| letter.is_ascii_lowercase()))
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
            let matching =
                Matching { by_code_point: self.by_code_point, ..Matching::new(capitals, &may_end) };
            let (extent, found) = self.searchers[*net].longest(text, matching);
            if extent.length > longest {
                longest = extent.length;
                results.clear();
            }
            if extent.length == longest && (!found.is_empty() || found.is_truncated()) {
                results.merge(found);
            }
        }
        results.keep_best(&self.options);
        longest
    }
}
