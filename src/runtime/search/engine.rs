//! The search for inputs just as they are spelt. Whole inputs take a sweep and a walk, and the longest
//! match in a text a depth-first search. A lattice takes over what is too much for either.

use std::iter::once;
use std::sync::Mutex;

use bytemuck::Zeroable;

use super::flags::FlagAutomaton;
use super::lattice::Lattice;
use super::longest::{Extent, Longest, input_mark_at};
use super::stretch::{Capitals, Matching, Places, Stretch};
use super::sweep::{MAX_INPUTS, MAX_NODES, Sweep};
use super::tables::{Machine, Tables};
use super::walk::{MAX_SETTINGS, Paths, Walk};
use super::{Effort, best_first, tape};
use crate::runtime::image::{END, FollowSet};
use crate::runtime::{LookupOptions, Results};

/// What a walk may take: far more than real words need, and little time beside that of the
/// search that takes over.
const FAST_STEPS: usize = 30_000;
/// A batch aims at this many nodes, which is enough to keep the processor busy and fits its cache.
const BATCH_NODES: usize = MAX_NODES / 8;

/// A word and, in running text, the character after it, if an entry may span that.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub(super) word: &'a str,
    pub(super) separator: Option<char>,
}

impl<'a> Input<'a> {
    /// With `SEPARATED`, the last character of `text` is the separator.
    #[inline]
    pub(super) fn new<const SEPARATED: bool>(text: &'a str) -> Self {
        let mut letters = text.chars();
        let separator = if SEPARATED {
            letters.next_back().filter(|&separator| separator != '\n')
        } else {
            None
        };
        Self { word: letters.as_str(), separator }
    }

    #[inline]
    fn coded(self, tables: &Tables) -> (&'a str, u32) {
        (self.word, self.separator.map_or(END, |separator| tables.code_of(separator)))
    }
}

#[derive(Zeroable)]
struct Memory {
    batch: Sweep,
    /// For second tries, which come while a batch is being read out.
    single: Sweep,
    walk: Walk,
}

/// The memory of engines that are gone, so that making one for a single word costs little.
#[derive(Default)]
pub(in crate::runtime) struct Spares(Mutex<Vec<(Box<Memory>, FlagAutomaton)>>);

pub(super) struct Engine<'a> {
    pub(super) machine: Machine<'a>,
    options: LookupOptions,
    pub(super) fast_steps: usize,
    /// How many inputs are likely to make a good batch.
    batch_size: usize,
    has_batch: bool,
    /// Missing only while the engine is dropped.
    memory: Option<(Box<Memory>, FlagAutomaton)>,
    spares: &'a Spares,
    places: Places,
    longest: Longest,
}

impl<'a> Engine<'a> {
    pub(super) fn new(machine: Machine<'a>, spares: &'a Spares, options: LookupOptions) -> Self {
        let spare = spares.0.lock().ok().and_then(|mut spares| spares.pop());
        let fresh = || (bytemuck::zeroed_box(), FlagAutomaton::new(&machine.tables.flags));
        let (memory, fast_steps) =
            (Some(spare.unwrap_or_else(fresh)), FAST_STEPS.min(options.max_steps));
        let (places, longest) = Default::default();
        Self {
            machine,
            options,
            fast_steps,
            batch_size: 16,
            has_batch: false,
            memory,
            spares,
            places,
            longest,
        }
    }

    /// How many of `inputs` to take for the next batch.
    pub(super) fn batch_length(&self, inputs: &[&str]) -> usize {
        let mut places = 0;
        let fits = |input: &&&str| {
            places += input.len() + tape::GAP;
            places <= tape::PLACES
        };
        inputs.iter().take(self.batch_size).take_while(fits).count().max(1)
    }

    /// Searches for `count` inputs together, so that they can be asked about by number.
    pub(super) fn prepare<'i, const SEPARATED: bool>(
        &mut self,
        inputs: impl Iterator<Item = Input<'i>>,
        count: usize,
    ) {
        let Some((memory, _)) = &mut self.memory else { return };
        let inputs = inputs.map(|input| input.coded(self.machine.tables));
        self.has_batch = memory.batch.run::<SEPARATED>(&self.machine, inputs);
        self.batch_size =
            (BATCH_NODES * (count + 1) / memory.batch.node_count).clamp(2, MAX_INPUTS);
    }

    /// Fills `results`. False if `input`, which may have a `number` in the batch, is known to have none.
    #[inline]
    pub(super) fn finds(
        &mut self,
        input: Input<'_>,
        number: Option<u16>,
        results: &mut Results,
    ) -> bool {
        results.clear();
        if !self.search_fast(input, number, results) {
            let follow_set = results.follow_set();
            let is_whole = |length| length == input.word.len();
            let matching =
                Matching { max_symbols: usize::MAX, ..Matching::new(Capitals::Literal, &is_whole) };
            self.search_lattice(input.word, matching, results);
            results.set_follow_set(follow_set);
        }
        results.settle();
        let found = !results.is_empty() || results.is_truncated();
        results.keep_best(&self.options);
        found
    }

    /// Fills `results` with those of the longest match at the start of `text`.
    pub(super) fn longest(
        &mut self,
        text: &str,
        matching: Matching<'_>,
        results: &mut Results,
    ) -> Extent {
        results.clear();
        let mut stretch = Stretch::new(text, matching, self.machine.tables, &mut self.places);
        let found = self.memory.as_mut().and_then(|(_, settings)| {
            self.longest.run(&self.machine, &mut stretch, settings, self.fast_steps, results)
        });
        let is_cut = stretch.is_cut();
        let extent = found.unwrap_or_else(|| self.search_lattice(text, matching, results));
        results.settle();
        results.keep_best(&self.options);
        Extent { is_cut, ..extent }
    }

    #[inline]
    fn search_fast(
        &mut self,
        input: Input<'_>,
        number: Option<u16>,
        results: &mut Results,
    ) -> bool {
        let Self { machine, memory: Some((memory, settings)), fast_steps, .. } = self else {
            return false;
        };
        let Memory { batch, single, walk } = &mut **memory;
        let (sweep, number) = match number.filter(|_| self.has_batch) {
            Some(number) => (batch, number),
            None => {
                let inputs = once(input.coded(machine.tables));
                let run = if input.separator.is_some() {
                    Sweep::run::<true>
                } else {
                    Sweep::run::<false>
                };
                if !run(single, machine, inputs) {
                    return false;
                }
                (single, 0)
            }
        };
        if let Some(separator) = input.separator {
            let may_be_in_multichar = machine.tables.may_be_in_multichar(input.word, separator);
            results.set_follow_set(if may_be_in_multichar {
                FollowSet::ANY
            } else {
                sweep.follow_set(number)
            });
        }
        let paths = Paths { machine, sweep, root: sweep.root(number), input: input.word };
        walk.run(&paths, settings, *fast_steps, results)
    }

    #[cold]
    fn search_lattice(
        &mut self,
        input: &str,
        matching: Matching<'_>,
        results: &mut Results,
    ) -> Extent {
        if let Some((_, settings)) = &mut self.memory
            && settings.size() > MAX_SETTINGS
        {
            *settings = FlagAutomaton::new(&self.machine.tables.flags);
        }
        results.clear();
        let must_read_all = matching.max_symbols == usize::MAX;
        if must_read_all && input.len() > (self.options.max_steps / 8).min(i32::MAX as usize) {
            results.mark_truncated();
            return Extent::default();
        }
        // Of its own, as that of a long input is not worth keeping.
        let mut places = Places::default();
        let mut stretch = Stretch::new(input, matching, self.machine.tables, &mut places);
        if !stretch.complete() && must_read_all {
            return Extent::default();
        }
        let has_marks = self.machine.tables.input_mark.is_some();
        let marks = Vec::from_iter(stretch.starts().take_while(|_| has_marks).map(input_mark_at));
        let mut effort = Effort(self.options.max_steps);
        let lattice = Lattice::new(&self.machine, &stretch, &marks, &mut effort);
        best_first::run(&lattice, self.options.limit, &mut effort, results);
        lattice.extent
    }
}

impl Drop for Engine<'_> {
    fn drop(&mut self) {
        if let Ok(mut spares) = self.spares.0.lock() {
            spares.extend(self.memory.take());
        }
    }
}
