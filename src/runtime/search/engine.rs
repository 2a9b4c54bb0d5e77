//! The search for inputs just as they are spelt: a sweep and a walk, or else a lattice.

use std::iter::once;
use std::sync::Mutex;

use bytemuck::Zeroable;

use super::flags::Settings;
use super::lattice::Lattice;
use super::sweep::{MOST_INPUTS, MOST_NODES, NONE, Sweep};
use super::tables::Machine;
use super::walk::{MOST_SETTINGS, Paths, Walk};
use super::{Effort, best_first, tape};
use crate::runtime::{LookupOptions, Results};

/// What a walk may take: far more than real words need, and little time beside that of the
/// search that takes over.
const FAST_STEPS: usize = 30_000;
/// A batch aims at this many nodes, which is enough to keep the processor busy and fits its cache.
const BATCH_NODES: usize = MOST_NODES / 5;

#[derive(Zeroable)]
struct Memory {
    batch: Sweep,
    /// For second tries, which come while a batch is being read out.
    single: Sweep,
    walk: Walk,
}

/// The memory of engines that are gone, so that making one for a single word costs little.
#[derive(Default)]
pub(super) struct Spares(Mutex<Vec<(Box<Memory>, Settings)>>);

pub(super) struct Engine<'a> {
    pub(super) machine: Machine<'a>,
    options: LookupOptions,
    pub(super) fast_steps: usize,
    /// How many inputs are likely to make a good batch.
    batch_size: usize,
    has_batch: bool,
    /// Missing only while the engine is dropped.
    memory: Option<(Box<Memory>, Settings)>,
}

impl<'a> Engine<'a> {
    pub(super) fn new(machine: Machine<'a>, options: LookupOptions) -> Self {
        let spare = machine.tables.spares.0.lock().ok().and_then(|mut spares| spares.pop());
        let fresh = || (bytemuck::zeroed_box(), Settings::new(&machine.tables.flags));
        let (memory, fast_steps) =
            (Some(spare.unwrap_or_else(fresh)), FAST_STEPS.min(options.max_steps));
        Self { machine, options, fast_steps, batch_size: 16, has_batch: false, memory }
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
    pub(super) fn prepare<'i, const PREFIX: bool>(
        &mut self,
        inputs: impl Iterator<Item = &'i str>,
        count: usize,
    ) {
        let Some((memory, _)) = &mut self.memory else { return };
        self.has_batch = memory.batch.run::<PREFIX>(&self.machine, inputs);
        self.batch_size =
            (BATCH_NODES * (count + 1) / memory.batch.node_count).clamp(2, MOST_INPUTS);
    }

    /// Fills `results`. False if `input`, which may have a `number` in the batch, is known to have none.
    #[inline]
    pub(super) fn finds(
        &mut self,
        input: &str,
        number: Option<u16>,
        results: &mut Results,
    ) -> bool {
        results.clear();
        if !self.search_fast(input, number, results) {
            self.search_lattice(input, results);
        }
        results.settle();
        let found = !results.is_empty() || results.is_truncated();
        if let Some(limit) = self.options.limit {
            results.keep_first(limit);
        }
        found
    }

    #[inline]
    fn search_fast(&mut self, input: &str, number: Option<u16>, results: &mut Results) -> bool {
        let Self { machine, memory: Some((memory, settings)), fast_steps, .. } = self else {
            return false;
        };
        let Memory { batch, single, walk } = &mut **memory;
        let (sweep, number) = match number.filter(|_| self.has_batch) {
            Some(number) => (batch, number),
            None if single.run::<false>(machine, once(input)) => (single, 0),
            None => return false,
        };
        let paths = Paths { machine, sweep, root: sweep.inputs[number].root, input };
        walk.run(&paths, settings, *fast_steps, results)
    }

    #[cold]
    fn search_lattice(&mut self, input: &str, results: &mut Results) {
        if let Some((_, settings)) = &mut self.memory
            && settings.size() > MOST_SETTINGS
        {
            *settings = Settings::new(&self.machine.tables.flags);
        }
        results.clear();
        if input.len() > (self.options.max_steps / 8).min(i32::MAX as usize) {
            return results.mark_truncated();
        }
        let mut effort = Effort(self.options.max_steps);
        let lattice = Lattice::new(&self.machine, input, &mut effort);
        best_first::run(&lattice, self.options.limit, &mut effort, results);
    }

    /// False if no path begins with `prefix`, which may have a `number` in the batch. Flags are not
    /// checked, and a prefix too long for a sweep begins nothing.
    pub(super) fn may_begin(&mut self, prefix: &str, number: Option<u16>) -> bool {
        let Some((memory, _)) = &mut self.memory else { return false };
        match number.filter(|_| self.has_batch) {
            Some(number) => memory.batch.inputs[number].root != NONE,
            None if prefix.len() + tape::GAP > tape::PLACES => false,
            None => {
                !memory.single.run::<true>(&self.machine, once(prefix))
                    || memory.single.inputs[0].root != NONE
            }
        }
    }
}

impl Drop for Engine<'_> {
    fn drop(&mut self) {
        if let Ok(mut spares) = self.machine.tables.spares.0.lock() {
            spares.extend(self.memory.take());
        }
    }
}
