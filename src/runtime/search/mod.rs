//! Lookup: splitting inputs, searching, trying other spellings, and remembering.

mod best_first;
mod cache;
mod engine;
mod equivalents;
mod flags;
mod follow;
mod in_text;
mod lattice;
mod longest;
mod respell;
mod ring;
mod splitter;
mod stretch;
mod sweep;
mod tables;
mod tape;
mod walk;

use std::ops::ControlFlow;

use super::image::{FollowSet, Image};
use super::{Direction, LookupOptions, Results};
use cache::{Cache, Entry};
pub(super) use engine::Spares;
use engine::{Engine, Input};
use follow::Letters;
use longest::Extent;
pub(crate) use longest::INPUT_MARK;
use respell::Leeway;
pub(crate) use respell::second_tries;
pub(crate) use stretch::{Capitals, Matching};
use tables::Machine;
pub(super) use tables::Tables;

/// Looks up inputs in one direction, and allocates nothing for an ordinary word.
///
/// [`Analyzer::searcher`](crate::Analyzer::searcher) makes one. Give each thread its own.
pub struct Searcher<'a> {
    engine: Engine<'a>,
    options: LookupOptions,
    results: Results,
    /// For a second try that may not count.
    other: Results,
    /// For plain inputs, and for words with their separators.
    caches: [Cache; 2],
    letters: Letters,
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
        spares: &'a Spares,
        options: LookupOptions,
    ) -> Self {
        let (program, alphabet) = (image.program(direction), &image.alphabet);
        let machine = Machine { program, alphabet, tables, unknown: options.unknown };
        Self {
            engine: Engine::new(machine, spares, options),
            options,
            results: Results::default(),
            other: Results::default(),
            caches: [(); 2].map(|()| Cache::new(options.cache)),
            letters: Letters::default(),
        }
    }

    /// The results for `input`, which last until the next lookup.
    pub fn look_up(&mut self, input: &str) -> &Results {
        self.look_up_one::<false>(input)
    }

    /// Calls `each` with every input and its results, in order, until it breaks.
    ///
    /// The results are those of [`Self::look_up`], but come sooner: the searches for
    /// neighbouring inputs are interleaved, which hides the time spent waiting for memory.
    pub fn look_up_each<'i, B>(
        &mut self,
        inputs: &[&'i str],
        mut each: impl FnMut(&'i str, &Results) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.look_up_many::<false, B>(inputs, |input, results| each(input, results))
    }

    /// Looks up `text` as far as `end`, with the character there, if any, for its separator.
    pub(super) fn look_up_at(&mut self, text: &str, end: usize) -> &mut Results {
        match text[end..].chars().next() {
            Some(separator) => self.look_up_one::<true>(&text[..end + separator.len_utf8()]),
            None => self.look_up_one::<true>(&format!("{text}\n")),
        }
    }

    /// The longest match at the start of `text`, with no second tries and no cache.
    pub(crate) fn longest(&mut self, text: &str, matching: Matching<'_>) -> (Extent, &mut Results) {
        (self.engine.longest(text, matching, &mut self.results), &mut self.results)
    }

    /// With `SEPARATED`, `text` is a word and the character after it, and the results also say whether
    /// a longer entry [may begin](Results::goes_on) with both.
    fn look_up_one<const SEPARATED: bool>(&mut self, text: &str) -> &mut Results {
        let cache = &mut self.caches[usize::from(SEPARATED)];
        cache.make_room();
        let source = cache.find(text).map_or(Source::Search(None), Source::Cache);
        self.answer::<SEPARATED>(text, source);
        &mut self.results
    }

    /// As [`Self::look_up_one`], in batches.
    pub(super) fn look_up_many<'i, const SEPARATED: bool, B>(
        &mut self,
        mut texts: &[&'i str],
        mut each: impl FnMut(&'i str, &mut Results) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut sources = Vec::new();
        while !texts.is_empty() {
            let batch;
            (batch, texts) = texts.split_at(self.engine.batch_length(texts));
            self.prepare::<SEPARATED>(batch, &mut sources);
            for (text, &source) in batch.iter().zip(&sources) {
                self.answer::<SEPARATED>(text, source);
                each(text, &mut self.results)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether an entry may go on with `word`, given the `follow_set` of the words and the space before it.
    #[inline]
    pub(super) fn may_go_on(&mut self, follow_set: FollowSet, word: &str) -> bool {
        self.letters.may_fit(word, follow_set, self.engine.machine.tables)
    }

    pub(super) fn remembers(&self) -> bool {
        self.options.cache
    }

    /// The results of the last lookup.
    pub(super) fn results(&self) -> &Results {
        &self.results
    }

    /// Finds what the cache knows of `batch`, and searches for the rest.
    fn prepare<const SEPARATED: bool>(&mut self, batch: &[&str], sources: &mut Vec<Source>) {
        let (cache, mut numbers) = (&mut self.caches[usize::from(SEPARATED)], 0..);
        cache.make_room();
        sources.clear();
        let source = |text: &&str| {
            cache.find(text).map_or_else(|| Source::Search(numbers.next()), Source::Cache)
        };
        sources.extend(batch.iter().map(source));
        let sought =
            batch.iter().zip(&*sources).filter(|(_, source)| matches!(source, Source::Search(_)));
        let inputs = sought.map(|(text, _)| Input::new::<SEPARATED>(text));
        self.engine.prepare::<SEPARATED>(inputs, numbers.start.into());
    }

    #[inline]
    fn answer<const SEPARATED: bool>(&mut self, text: &str, source: Source) {
        let number = match source {
            Source::Cache(entry) => {
                return self.caches[usize::from(SEPARATED)].recall(entry, &mut self.results);
            }
            Source::Search(number) => number,
        };
        let (input, LookupOptions { exact, ignore_case, .. }) =
            (Input::new::<SEPARATED>(text), self.options);
        let is_found = self.engine.finds(input, number, &mut self.results);
        let normalize = (!exact && !is_found).then_some(&self.engine.machine.tables.equivalents);
        let leeway = Leeway { trim: !exact, normalize, ignore_case };
        if SEPARATED {
            self.try_others_in_text(input, is_found, leeway);
        } else if !is_found && (!exact || ignore_case) {
            let finds = |word: &str| {
                self.engine.finds(Input { word, separator: None }, None, &mut self.results)
            };
            respell::try_others(input.word, leeway, finds);
        }
        self.caches[usize::from(SEPARATED)].keep(text, &self.results);
    }

    /// Sends to the lattice every search whose walk takes more than `steps`.
    #[cfg(test)]
    pub(super) fn limit_walks(&mut self, steps: usize) {
        self.engine.fast_steps = steps;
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
