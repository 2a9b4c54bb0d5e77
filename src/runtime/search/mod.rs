//! Lookup: a fast depth-first search and, where that runs long, a lattice searched best first.

mod best_first;
mod cache;
mod depth_first;
mod lattice;
mod query;
mod respell;
mod splitter;
mod tables;

use super::image::{Alphabet, Records};
use super::{LookupOptions, Results};
use cache::Cache;
use depth_first::DepthFirst;
use lattice::Lattice;
use query::Query;
use respell::Leeway;
pub(super) use tables::Tables;
use tables::Token;

/// The arcs that the depth-first search may take: far more than real words need, and little time
/// beside that of the search that takes over.
const FAST_STEPS: usize = 50_000;

/// Looks up one input after another in one direction, and allocates nothing for an ordinary word.
///
/// [`Analyzer::searcher`](crate::Analyzer::searcher) makes one. Give each thread its own.
pub struct Searcher<'a> {
    /// A query with no input yet.
    blank: Query<'a>,
    options: LookupOptions,
    pub(super) fast_steps: usize,
    tokens: Vec<Token>,
    depth_first: DepthFirst,
    results: Results,
    cache: Cache,
    prefix_cache: Cache,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(
        records: Records<'a>,
        alphabet: &'a Alphabet,
        tables: &'a Tables,
        options: LookupOptions,
    ) -> Self {
        Self {
            blank: Query {
                records,
                alphabet,
                tables,
                input: "",
                tokens: &[],
                is_prefix: false,
                unknown: options.unknown,
            },
            options,
            fast_steps: FAST_STEPS.min(options.max_steps),
            tokens: Vec::new(),
            depth_first: DepthFirst::default(),
            results: Results::default(),
            cache: Cache::default(),
            prefix_cache: Cache::default(),
        }
    }

    /// The results for `input`, which last until the next lookup.
    pub fn look_up(&mut self, input: &str) -> &Results {
        let LookupOptions { exact, ignore_case, cache, .. } = self.options;
        if cache && self.cache.recall(input, &mut self.results) {
            return &self.results;
        }
        if !self.finds(input) && (!exact || ignore_case) {
            let leeway = Leeway { trim: !exact, normalize: !exact, ignore_case };
            if respell::try_others(input, leeway, |spelling| self.finds(spelling)) {
                self.results.mark_respelt();
            }
        }
        if cache {
            self.cache.keep(input, &self.results);
        }
        &self.results
    }

    /// The results of the last lookup.
    pub(crate) fn results(&self) -> &Results {
        &self.results
    }

    /// Takes the results of the last lookup without copying them.
    pub(super) fn swap_results(&mut self, other: &mut Results) {
        std::mem::swap(&mut self.results, other);
    }

    /// False if no entry begins with `prefix`, in any spelling that a lookup would try, or if
    /// anything at all may follow it, as in a guesser. `is_normal` spares the other normal form.
    pub(super) fn may_go_on(&mut self, prefix: &str, is_normal: bool) -> bool {
        let LookupOptions { exact, ignore_case, cache, .. } = self.options;
        // The cache holds a yes as one empty result.
        if cache && self.prefix_cache.recall(prefix, &mut self.results) {
            return !self.results.is_empty();
        }
        let leeway = Leeway { trim: false, normalize: !exact && !is_normal, ignore_case };
        let is_guesser = self.blank.tables.has_wildcard_input();
        let mut goes_on = |prefix: &str| {
            self.may_begin(prefix)
                && !(is_guesser && self.may_begin(&format!("{prefix}{}", char::MAX)))
        };
        let answer = goes_on(prefix) || respell::try_others(prefix, leeway, goes_on);
        if cache {
            self.results.clear();
            if answer {
                self.results.push(&[], 0.0);
            }
            self.prefix_cache.keep(prefix, &self.results);
        }
        answer
    }

    fn may_begin(&mut self, prefix: &str) -> bool {
        let query = self.blank.about(prefix, true, &mut self.tokens);
        query.is_some_and(|query| !self.depth_first.run(&query, self.fast_steps, &mut self.results))
    }

    /// False if `input`, as it is spelt, is known to have no result.
    fn finds(&mut self, input: &str) -> bool {
        let LookupOptions { limit, max_steps, .. } = self.options;
        let results = &mut self.results;
        results.clear();
        if input.len() > max_steps.min(u32::MAX as usize) {
            results.mark_truncated();
            return true;
        }
        let Some(query) = self.blank.about(input, false, &mut self.tokens) else { return false };
        if !self.depth_first.run(&query, self.fast_steps, results) {
            results.clear();
            let mut effort = Effort(max_steps);
            let lattice = Lattice::new(&query, &mut effort);
            best_first::run(&lattice, limit, &mut effort, results);
        }
        results.settle();
        let found = !results.is_empty() || results.is_truncated();
        if let Some(limit) = limit {
            results.keep_first(limit);
        }
        found
    }
}

/// The steps that one lookup has left. Counting steps, not time, gives the same results every run.
struct Effort(usize);

impl Effort {
    /// False once there is nothing left.
    fn spend(&mut self, steps: usize) -> bool {
        self.0 = self.0.saturating_sub(steps);
        self.0 > 0
    }

    /// Lets `work` spend at most half of what is left.
    fn with_half(&mut self, work: impl FnOnce(&mut Self)) {
        let kept = self.0 / 2;
        self.0 -= kept;
        work(self);
        self.0 += kept;
    }
}
