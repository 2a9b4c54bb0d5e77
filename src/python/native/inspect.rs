//! diff, paradigm, coverage and suggest.

use std::io::{self, Read};
use std::sync::Arc;

use morfa::diff::{DiffOptions, compare};
use morfa::inspect::{Coverage, Paradigm, Paradigms, Tally};
use morfa::models::Suggester;
use morfa::{Analyzer, Error, Transducer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arguments::optional_count;
use crate::job::Job;
use crate::net::Net;
use crate::reading::widen;

/// The difference as JSON.
#[pyfunction]
pub(crate) fn diff(
    py: Python<'_>,
    old: &Net,
    new: &Net,
    limit: Option<i64>,
    ignore_weights: bool,
    effort: f64,
) -> PyResult<String> {
    if effort.is_nan() || effort <= 0.0 {
        return Err(PyValueError::new_err(format!("effort must be above 0, not {effort}")));
    }
    let options = DiffOptions::default().ignore_weights(ignore_weights).effort(effort);
    let options = optional_count("limit", limit)?.into_iter().fold(options, DiffOptions::limit);
    let old = old.transducer(py)?;
    new.with_copy(py, move |new| Ok(compare(&old, &new, &options)?.to_json()))
}

/// The analyses with their forms, and whether there are more.
#[pyfunction]
pub(crate) fn paradigm(
    py: Python<'_>,
    net: &Net,
    lemma: String,
    limit: Option<i64>,
) -> PyResult<(Vec<(String, String)>, bool)> {
    let limit = optional_count("limit", limit)?.unwrap_or(Paradigm::DEFAULT_LIMIT);
    let analyzer = Analyzer::clone(&*net.analyzer(py)?);
    net.paradigms.run(py, &net.budget, move |kept, job| {
        let paradigms = kept.take().map_or_else(|| Paradigms::new(&analyzer, &job.budget), Ok)?;
        let found = kept.insert(paradigms).of(&lemma, limit)?;
        Ok((found.rows, !found.complete))
    })
}

/// Total, known, coverage and ambiguity.
type TallyData = (u64, u64, f64, f64);
/// Tokens, types, the unknown words, and how many tokens were cut short.
type CoverageData = (TallyData, TallyData, Vec<(String, u64)>, u64);

#[pyfunction]
pub(crate) fn coverage(py: Python<'_>, net: &Net, text: String) -> PyResult<CoverageData> {
    let analyzer = Analyzer::clone(&*net.analyzer(py)?);
    Job::new(&net.budget).run(py, move |job| {
        let mut coverage = Coverage::new(&analyzer);
        coverage.read(UntilCancelled(text.as_bytes(), job), None)?;
        let data = |tally: Tally| (tally.total, tally.known, tally.share(), tally.ambiguity());
        let unknown = coverage.unknown().into_iter().map(|(word, count)| (word.to_owned(), count));
        Ok((
            data(coverage.tokens()),
            data(coverage.types()),
            unknown.collect(),
            coverage.truncated(),
        ))
    })
}

struct UntilCancelled<'a>(&'a [u8], &'a Job);

impl Read for UntilCancelled<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.flow().is_break() { Ok(0) } else { self.0.read(buffer) }
    }
}

/// What a typist is taken to do.
struct Mistakes {
    distance: u8,
    transpose: bool,
    model: Option<Arc<Transducer>>,
    max_weight: Option<f32>,
}

impl PartialEq for Mistakes {
    fn eq(&self, other: &Self) -> bool {
        let key = |of: &Self| {
            (of.distance, of.transpose, of.model.as_ref().map(Arc::as_ptr), of.max_weight)
        };
        key(self) == key(other)
    }
}

self_cell::self_cell!(
    /// With the mistakes that it was made for, and its own copy of their model.
    pub(crate) struct Speller {
        owner: (Mistakes, Option<Transducer>),
        #[not_covariant]
        dependent: Suggester,
    }
);

fn speller(words: &Transducer, mistakes: Mistakes, job: &Job) -> Result<Speller, Error> {
    let (words, model) = (job.adopt(words), mistakes.model.as_ref().map(|net| job.adopt(net)));
    Speller::try_new((mistakes, model), |(mistakes, model)| match model {
        Some(model) => Ok(Suggester::by_model(&words, model, mistakes.max_weight)),
        None => Suggester::by_edits(&words, mistakes.distance, mistakes.transpose),
    })
}

/// The words with their costs, and whether the search was cut short.
#[pyfunction]
pub(crate) fn suggest(
    net: &Bound<'_, Net>,
    word: String,
    limit: Option<i64>,
    distance: i64,
    transpose: bool,
    errors: Option<&Net>,
    max_errors: Option<f32>,
) -> PyResult<(Vec<(String, f64)>, bool)> {
    let (py, net, limit) = (net.py(), net.get(), optional_count("limit", limit)?);
    let most = Suggester::MAX_DISTANCE;
    let Some(distance) = u8::try_from(distance).ok().filter(|&distance| distance <= most) else {
        return Err(PyValueError::new_err(format!("distance must be 0 to {most}, not {distance}")));
    };
    if max_errors.is_some_and(|weight| !weight.is_finite() || errors.is_none()) {
        return Err(PyValueError::new_err("max_errors must be a finite number, and needs errors"));
    }
    let model = errors.map(|errors| errors.transducer(py)).transpose()?;
    let mistakes = Mistakes { distance, transpose, model, max_weight: max_errors };
    let words = net.transducer(py)?;
    net.speller.run(py, &net.budget, move |kept, job| {
        let fitting = kept.take().filter(|speller| speller.borrow_owner().0 == mistakes);
        let speller = kept.insert(fitting.map_or_else(|| speller(&words, mistakes, job), Ok)?);
        let found = speller.with_dependent_mut(|_, speller| speller.suggest(&word, limit))?;
        let words = found.words.into_iter().map(|(word, cost)| (word, widen(cost)));
        Ok((words.collect(), found.is_truncated))
    })
}
