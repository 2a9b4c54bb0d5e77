//! Looking up one input, or many.
//!
//! Most lookups take less time than letting go of the GIL. So each is first tried with few steps on the
//! caller's thread, and only what runs out of them is done again as a job.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use morfa::{Budget, Direction, LookupOptions, TagSet};
use pyo3::prelude::*;
use pyo3::types::PyList;
use rayon::prelude::*;

use crate::answers::{Answers, to_lists};
use crate::arguments::optional_count;
use crate::inputs::Inputs;
use crate::job::{Job, lock};
use crate::objects::new_results;
use crate::recent::Recent;
use crate::text::KeptTokenizer;

/// A few milliseconds' worth.
const QUICK_STEPS: usize = 100_000;
/// Input of more bytes than this goes to a job at once.
pub(crate) const QUICK_BYTES: usize = 4 << 10;
/// The longest that a signal is kept waiting, to spare a job.
const PATIENCE: Duration = Duration::from_millis(100);
/// So many distinct inputs are worth a thread.
const INPUTS_PER_THREAD: usize = 8_000;
/// A thread takes so many at a time.
const SHARE: usize = 4_000;

/// The keyword arguments of a lookup.
#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub(crate) full: LookupOptions,
    pub(crate) quick: LookupOptions,
}

impl Options {
    #[inline]
    pub(crate) fn new(
        limit: Option<i64>,
        exact: bool,
        ignore_case: bool,
        max_steps: Option<i64>,
    ) -> PyResult<Self> {
        let options = LookupOptions::default().exact(exact).ignore_case(ignore_case);
        let options = optional_count("limit", limit)?.map_or(options, |limit| options.limit(limit));
        let steps = optional_count("max_steps", max_steps)?.unwrap_or(LookupOptions::DEFAULT_STEPS);
        Ok(Self {
            full: options.max_steps(steps),
            quick: options.max_steps(steps.min(QUICK_STEPS)),
        })
    }
}

/// One direction of a net.
pub(crate) struct Lookup {
    /// For the holder of the GIL. A job takes a clone, which shares the net and no lock.
    pub(crate) analyzer: Arc<morfa::Analyzer>,
    pub(crate) budget: Budget,
    pub(crate) tags: Arc<TagSet>,
    pub(crate) direction: Direction,
    /// For the options of the last quick lookup. It is taken out while in use, as making an object may run
    /// any Python code.
    recent: Mutex<Option<Box<Recent>>>,
    /// That of the last short text.
    pub(crate) tokenizer: Mutex<Option<KeptTokenizer>>,
}

impl Lookup {
    pub(crate) fn new(
        analyzer: Arc<morfa::Analyzer>,
        direction: Direction,
        budget: Budget,
    ) -> Self {
        let tags = Arc::new(analyzer.tags().clone());
        Self {
            analyzer,
            budget,
            tags,
            direction,
            recent: Mutex::new(None),
            tokenizer: Mutex::new(None),
        }
    }

    #[inline]
    pub(crate) fn one<'py>(
        &self,
        py: Python<'py>,
        input: &str,
        options: Options,
    ) -> PyResult<Bound<'py, PyList>> {
        if input.len() <= QUICK_BYTES
            && let Some(list) = self.quickly(py, input, options.quick)?
        {
            return Ok(list);
        }
        let mut inputs = Inputs::default();
        inputs.push(input);
        Ok(self.in_job(py, inputs, options.full, None)?.remove(0))
    }

    pub(crate) fn many<'py>(
        &self,
        py: Python<'py>,
        inputs: Inputs,
        options: Options,
        threads: Option<usize>,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        if inputs.distinct.bytes() <= QUICK_BYTES && inputs.numbers.len() <= QUICK_BYTES {
            let one = |&number: &usize| {
                py.check_signals()?;
                self.one(py, inputs.distinct.get(number), options)
            };
            return inputs.numbers.iter().map(one).collect();
        }
        let is_small = inputs.distinct.iter().len() < 2 * INPUTS_PER_THREAD;
        match is_small.then(|| self.on_this_thread(py, &inputs, options.quick)).flatten() {
            Some(answers) => to_lists(py, vec![answers], inputs.numbers.into_iter()),
            None => self.in_job(py, inputs, options.full, threads),
        }
    }

    /// Without the GIL, and without the cost of starting a job. `None` if the steps or the time ran out.
    fn on_this_thread(
        &self,
        py: Python<'_>,
        inputs: &Inputs,
        options: LookupOptions,
    ) -> Option<Answers> {
        // Making and dropping it takes the analyzer's lock, and so needs the GIL.
        let mut searcher = self.analyzer.searcher(self.direction, options);
        let (mut answers, began) = (Answers::new(&self.tags, self.direction), Instant::now());
        let flow = py.detach(|| {
            searcher.look_up_each(&Vec::from_iter(inputs.distinct.iter()), |input, found| {
                let is_late =
                    answers.push(input, found).is_multiple_of(32) && began.elapsed() > PATIENCE;
                if is_late || found.is_truncated() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })
        });
        flow.is_continue().then_some(answers)
    }

    /// `None` if the steps ran out.
    #[inline]
    fn quickly<'py>(
        &self,
        py: Python<'py>,
        input: &str,
        options: LookupOptions,
    ) -> PyResult<Option<Bound<'py, PyList>>> {
        let kept = lock(py, &self.recent).take().filter(|recent| recent.options == options);
        let mut recent = kept.unwrap_or_else(|| {
            Box::new(Recent::new(&self.analyzer, &self.tags, self.direction, options))
        });
        let list = recent.look_up(py, input)?.map(|readings| {
            let list = new_results(py)?;
            readings.iter().try_for_each(|reading| list.append(reading)).map(|()| list)
        });
        *lock(py, &self.recent) = Some(recent);
        list.transpose()
    }

    fn in_job<'py>(
        &self,
        py: Python<'py>,
        mut inputs: Inputs,
        options: LookupOptions,
        threads: Option<usize>,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        let numbers = std::mem::take(&mut inputs.numbers);
        let (analyzer, tags) = (morfa::Analyzer::clone(&self.analyzer), self.tags.clone());
        let (direction, worthwhile) =
            (self.direction, inputs.distinct.iter().len() / INPUTS_PER_THREAD);
        let cores = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads =
            if worthwhile < 2 { 1 } else { threads.unwrap_or_else(cores).min(worthwhile) };
        let budget = self.budget.clone().threads(threads);
        let shares = Job::new(&budget).run(py, move |job| {
            let distinct = Vec::from_iter(inputs.distinct.iter());
            let answer = |share: &[&str]| {
                let mut answers = Answers::new(&tags, direction);
                let _ =
                    analyzer.searcher(direction, options).look_up_each(share, |input, found| {
                        answers.push(input, found);
                        job.flow()
                    });
                answers
            };
            let shares = distinct.par_chunks(SHARE).filter(|_| job.flow().is_continue());
            Ok(shares.map(answer).collect())
        })?;
        to_lists(py, shares, numbers.into_iter())
    }
}
