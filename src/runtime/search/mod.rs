//! Lookup: splitting inputs, searching, trying other spellings, and remembering.

mod best_first;
mod cache;
mod engine;
mod flags;
mod lattice;
mod respell;
mod ring;
mod splitter;
mod sweep;
mod tables;
mod tape;
mod walk;

use std::ops::ControlFlow;

use super::image::Image;
use super::{Direction, LookupOptions, Results};
use cache::{Cache, Entry};
use engine::Engine;
use respell::Leeway;
use tables::Machine;
pub(super) use tables::Tables;

/// Looks up inputs in one direction, and allocates nothing for an ordinary word.
///
/// [`Analyzer::searcher`](crate::Analyzer::searcher) makes one. Give each thread its own.
pub struct Searcher<'a> {
    engine: Engine<'a>,
    options: LookupOptions,
    results: Results,
    cache: Cache,
    /// For [`Self::may_go_on`]. It holds a yes as one empty result.
    prefix_cache: Cache,
}

/// Where the answer for an input is to come from.
#[derive(Clone, Copy)]
enum Source {
    Cache(Entry),
    /// With its number in the engine's batch, if it has one.
    Search(Option<u16>),
}

impl<'a> Searcher<'a> {
    pub(super) fn new(
        image: &'a Image,
        direction: Direction,
        tables: &'a Tables,
        options: LookupOptions,
    ) -> Self {
        let (program, alphabet) = (image.program(direction), &image.alphabet);
        let machine = Machine { program, alphabet, tables, unknown: options.unknown };
        Self {
            engine: Engine::new(machine, options),
            options,
            results: Results::default(),
            cache: Cache::new(options.cache),
            prefix_cache: Cache::new(options.cache),
        }
    }

    /// The results for `input`, which last until the next lookup.
    pub fn look_up(&mut self, input: &str) -> &Results {
        self.cache.make_room();
        self.answer(input, self.cache.find(input).map_or(Source::Search(None), Source::Cache));
        &self.results
    }

    /// Calls `each` with every input and its results, in order, until it breaks.
    ///
    /// The results are those of [`Self::look_up`], but come sooner: the searches for
    /// neighbouring inputs are interleaved, which hides the time spent waiting for memory.
    pub fn look_up_each<'i, B>(
        &mut self,
        mut inputs: &[&'i str],
        mut each: impl FnMut(&'i str, &Results) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut sources = Vec::new();
        while !inputs.is_empty() {
            let batch;
            (batch, inputs) = inputs.split_at(self.engine.batch_length(inputs));
            prepare::<false>(&mut self.engine, &mut self.cache, batch, &mut sources);
            for (input, &source) in batch.iter().zip(&sources) {
                self.answer(input, source);
                each(input, &self.results)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The results of the last lookup.
    pub(super) fn results(&self) -> &Results {
        &self.results
    }

    #[inline]
    fn answer(&mut self, input: &str, source: Source) {
        let Self { engine, results, options: LookupOptions { exact, ignore_case, .. }, .. } = self;
        let number = match source {
            Source::Cache(entry) => return self.cache.recall(entry, results),
            Source::Search(number) => number,
        };
        if !engine.finds(input, number, results) && (!*exact || *ignore_case) {
            let leeway = Leeway { trim: !*exact, normalize: !*exact, ignore_case: *ignore_case };
            if respell::try_others(input, leeway, |spelling| engine.finds(spelling, None, results))
            {
                results.mark_respelt();
            }
        }
        self.cache.keep(input, results);
    }

    /// For each prefix, false if no entry begins with it in any spelling that a lookup would try,
    /// or if anything at all may follow it, as in a guesser. Where a prefix `is_normal`, its other
    /// normal form is not tried.
    pub(super) fn may_go_on(
        &mut self,
        prefixes: &[&str],
        is_normal: impl Fn(usize) -> bool,
        answers: &mut Vec<bool>,
    ) {
        let LookupOptions { exact, ignore_case, .. } = self.options;
        let Self { engine, results, prefix_cache: cache, .. } = self;
        let is_guesser = engine.machine.tables.has_wildcard_input;
        let mut sources = Vec::new();
        answers.clear();
        while answers.len() < prefixes.len() {
            let rest = &prefixes[answers.len()..];
            let batch = &rest[..engine.batch_length(rest)];
            prepare::<true>(engine, cache, batch, &mut sources);
            let mut goes_on = |prefix: &str, number| {
                engine.may_begin(prefix, number)
                    && !(is_guesser && engine.may_begin(&format!("{prefix}{}", char::MAX), None))
            };
            for (prefix, &source) in batch.iter().zip(&sources) {
                match source {
                    Source::Cache(entry) => cache.recall(entry, results),
                    Source::Search(number) => {
                        let normalize = !exact && !is_normal(answers.len());
                        let leeway = Leeway { trim: false, normalize, ignore_case };
                        results.clear();
                        if goes_on(prefix, number)
                            || respell::try_others(prefix, leeway, |other| goes_on(other, None))
                        {
                            results.push(&[], 0.0);
                        }
                        cache.keep(prefix, results);
                    }
                }
                answers.push(!results.is_empty());
            }
        }
    }

    /// Sends to the lattice every search whose walk takes more than `steps`.
    #[cfg(test)]
    pub(super) fn limit_walks(&mut self, steps: usize) {
        self.engine.fast_steps = steps;
    }
}

/// Finds what the cache knows of `batch`, and searches for the rest.
fn prepare<const PREFIX: bool>(
    engine: &mut Engine<'_>,
    cache: &mut Cache,
    batch: &[&str],
    sources: &mut Vec<Source>,
) {
    let mut numbers = 0..;
    cache.make_room();
    sources.clear();
    sources.extend(batch.iter().map(|input| {
        cache.find(input).map_or_else(|| Source::Search(numbers.next()), Source::Cache)
    }));
    let sought =
        batch.iter().zip(&*sources).filter(|(_, source)| matches!(source, Source::Search(_)));
    engine.prepare::<PREFIX>(sought.map(|(input, _)| *input), numbers.start.into());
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
