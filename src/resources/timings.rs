//! Where a compilation's time goes.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::algorithms::IndirectSort;
use crate::source::Span;

/// Told what a compilation starts on, from any thread.
pub(crate) type Progress = Arc<dyn Fn(&str) + Send + Sync>;

#[derive(Clone, Debug)]
pub(crate) struct Timing {
    pub(crate) name: String,
    /// Where the rule is written; `None` for a phase.
    pub(crate) rule: Option<Span>,
    pub(crate) time: Duration,
}

#[derive(Default)]
pub(crate) struct Timings {
    records: Mutex<Vec<Timing>>,
    progress: Option<Progress>,
}

impl Timings {
    pub(crate) fn new(progress: Option<Progress>) -> Self {
        Self { records: Mutex::default(), progress }
    }

    /// Times a phase, such as "parse lexc". Phases of one name add up.
    pub(crate) fn phase<T>(&self, name: &str, work: impl FnOnce() -> T) -> T {
        self.time(name, None, work)
    }

    /// Times the work on one rule or definition.
    pub(crate) fn rule<T>(&self, name: &str, span: Span, work: impl FnOnce() -> T) -> T {
        self.time(name, Some(span), work)
    }

    fn time<T>(&self, name: &str, rule: Option<Span>, work: impl FnOnce() -> T) -> T {
        if let Some(progress) = &self.progress {
            progress(name);
        }
        let start = Instant::now();
        let result = work();
        let timing = Timing { name: name.to_owned(), rule, time: start.elapsed() };
        self.records.lock().unwrap_or_else(PoisonError::into_inner).push(timing);
        result
    }

    /// The phases in the order in which they first ended, then the rules, slowest first.
    pub(crate) fn totals(&self) -> Vec<Timing> {
        let mut totals: Vec<Timing> = Vec::new();
        let mut places = hashbrown::HashMap::new();
        for record in self.records.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            let place = *places.entry((record.name.clone(), record.rule)).or_insert(totals.len());
            match totals.get_mut(place) {
                Some(total) => total.time += record.time,
                None => totals.push(record.clone()),
            }
        }
        totals.indirect_sort_by_key(|total| total.rule.map(|_| std::cmp::Reverse(total.time)));
        totals
    }
}
