//! Warning that another tool's net is stored the other way up, as the command does.

use std::ffi::CString;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use morfa::stream::{Notice, Stream};
use morfa::{Direction, LookupOptions};
use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;

use crate::job::Job;
use crate::lookup::Lookup;

/// How many of the first words are tried.
const SAMPLE: usize = 100;

pub(crate) struct SideCheck {
    words_left: AtomicUsize,
    is_inverted: bool,
}

impl SideCheck {
    pub(crate) fn new(is_foreign: bool, is_inverted: bool) -> Self {
        Self { words_left: AtomicUsize::new(if is_foreign { SAMPLE } else { 0 }), is_inverted }
    }

    #[inline]
    pub(crate) fn is_pending(&self) -> bool {
        self.words_left.load(Relaxed) > 0
    }

    /// The first of some inputs, while any are wanted.
    pub(crate) fn sample<'a>(&self, inputs: impl Iterator<Item = &'a str>) -> Vec<String> {
        inputs.take(self.words_left.load(Relaxed)).map(str::to_owned).collect()
    }

    /// One word that `is_found` settles the matter.
    #[cold]
    pub(crate) fn consider(
        &self,
        py: Python<'_>,
        lookup: &Lookup,
        sample: Vec<String>,
        is_found: bool,
    ) -> PyResult<()> {
        let left = self.words_left.load(Relaxed).saturating_sub(sample.len());
        self.words_left.store(if is_found { 0 } else { left }, Relaxed);
        if is_found || sample.is_empty() {
            return Ok(());
        }
        let (nets, direction) = ([morfa::Analyzer::clone(&lookup.analyzer)], lookup.direction);
        let job = Job::new(&lookup.budget.clone().threads(1));
        let Some(word) = job.run(py, move |_| on_other_side(&nets, direction, &sample))? else {
            return Ok(());
        };
        self.words_left.store(0, Relaxed);
        let advice = match self.is_inverted {
            true => "try without `invert=True`",
            false => "if it is stored inverted, as HFST's analyzers are, add `invert=True`",
        };
        let text = format!("{word:?} is found only on the net's other side: {advice}");
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &CString::new(text)?, 1)
    }
}

fn on_other_side(
    nets: &[morfa::Analyzer],
    direction: Direction,
    sample: &[String],
) -> Result<Option<String>, morfa::Error> {
    let no_search = LookupOptions::default().limit(1).max_steps(1);
    let stream = Stream::new(nets, direction).options(no_search).check_side(true);
    let (inputs, mut found) = (Vec::from_iter(sample.iter().map(String::as_str)), None);
    stream.answer_each(&inputs, &mut std::io::sink(), &mut |notice| {
        if let Notice::OtherSide(word) = notice {
            found = Some(word.to_owned());
        }
    })?;
    Ok(found)
}
