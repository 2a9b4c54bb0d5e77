//! Learning weights that rank a grammar's analyses.
//!
//! Each state chooses among its arcs and its ending with some probability. Expectation maximization
//! finds the probabilities that make the corpus likeliest; where a line's path is known, that is
//! plain counting.

mod examples;
mod expectation;
mod unfold;

use rayon::prelude::*;

use super::Corpus;
use super::choices::Choices;
use super::lattice::Reader;
use super::paths::{Tropical, push};
use crate::fst::{Budget, Net};
use crate::report::{Error, Message, Severity};
use crate::source::Diagnostic;
use examples::Example;
use expectation::{Evidence, expect};

/// How to learn weights. By default a line of the corpus is a word, perhaps with its analysis and a
/// count, apart by tabs.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Training {
    pub(super) is_text: bool,
    pub(super) rounds: usize,
    pub(super) smoothing: f64,
}

impl Default for Training {
    fn default() -> Self {
        Self { is_text: false, rounds: 20, smoothing: 0.1 }
    }
}

impl Training {
    /// Reads the corpus as running text.
    pub fn text(self, is_text: bool) -> Self {
        Self { is_text, ..self }
    }

    /// The most rounds, of which there is at least one. The default is 20.
    pub fn iterations(self, rounds: usize) -> Self {
        Self { rounds, ..self }
    }

    /// What to add to the count of every arc, above 0 and at most 1e9. The default is 0.1.
    pub fn smoothing(self, smoothing: f64) -> Self {
        Self { smoothing, ..self }
    }
}

pub(crate) struct Ranked {
    pub(crate) net: Net,
    /// The corpus's log likelihood at the start of each round.
    pub(crate) likelihoods: Vec<f64>,
    /// About the lines that the grammar does not cover.
    pub(crate) warning: Option<Message>,
}

/// A round that gains less than this share of the log likelihood is the last.
const MIN_GAIN: f64 = 1e-7;
/// However heavy the grammar made an arc, it keeps a probability that can be stored.
const MAX_PRIOR_WEIGHT: f64 = 200.0;

/// The same relation with learned weights. The grammar's own, if any, decide how smoothing is shared.
///
/// A round is linear in the net and in the lattices of the distinct lines.
pub(crate) fn learn(
    mut net: Net,
    corpus: &Corpus,
    training: Training,
    budget: &Budget,
) -> Result<Ranked, Error> {
    if !(training.smoothing > 0.0 && training.smoothing <= 1e9) {
        return Err(Error::new("the smoothing must be above 0, and at most 1e9"));
    }
    let examples = examples::read(corpus, training.is_text)?;
    if net.fst.is_weighted() {
        // A weight can sway a choice only if it stands where the paths part.
        net.fst = push::<Tropical>(&net.fst, true)?;
    }
    let reader = Reader::new(&net);
    let found: Vec<_> = examples.par_iter().map(|each| each.evidence(&reader, budget)).collect();
    let (mut evidence, mut uncovered) = (Vec::<Evidence>::new(), Vec::new());
    for (example, found) in examples.iter().zip(found) {
        let blame =
            |why| Diagnostic::error(example.span, format!("cannot follow {example}: {why}"));
        match found.map_err(|why| corpus.sources().error([blame(why)]))? {
            Some(found) => evidence.push(found),
            None => uncovered.push(example),
        }
    }
    let warning = report_uncovered(&uncovered, examples.len(), corpus)?;

    let choices = &reader.choices;
    let prior: Vec<f64> = (choices.weights().into_iter())
        .map(|weight| if weight.is_finite() { (-weight.min(MAX_PRIOR_WEIGHT)).exp() } else { 0.0 })
        .collect();
    let mut weights = normalized(choices, prior.clone());
    let mut likelihoods: Vec<f64> = Vec::new();
    // Smoothing waits until the end, so that no round can lower the likelihood.
    let counts = loop {
        let (counts, likelihood) = expect(&evidence, &weights)?;
        let gain = likelihoods.last().map_or(f64::INFINITY, |last| likelihood - last);
        likelihoods.push(likelihood);
        if likelihoods.len() >= training.rounds || gain <= MIN_GAIN * likelihood.abs() {
            break counts;
        }
        weights = normalized(choices, counts);
    };
    let smoothed = counts.iter().zip(prior).map(|(count, prior)| {
        count + if prior > 0.0 { (training.smoothing * prior).max(1e-200) } else { 0.0 }
    });
    let weights = normalized(choices, smoothed.collect());
    let fst = unfold::along_known_paths(choices, &weights, &evidence, budget)?;
    Ok(Ranked { net: Net { fst, symbols: net.symbols }, likelihoods, warning })
}

/// From counts to weights whose probabilities sum to 1 at each state that has any count.
fn normalized(choices: &Choices<'_>, mut counts: Vec<f64>) -> Vec<f64> {
    for state in choices.fst.states() {
        let row = &mut counts[choices.at(state)];
        let total: f64 = row.iter().sum();
        for count in row {
            *count = if *count > 0.0 { total.ln() - count.ln() } else { f64::INFINITY };
        }
    }
    counts
}

/// An error if nothing is left to learn from.
fn report_uncovered(
    uncovered: &[&Example<'_>],
    total: usize,
    corpus: &Corpus,
) -> Result<Option<Message>, Error> {
    let Some(first) = uncovered.first() else { return Ok(None) };
    if uncovered.len() == total {
        let text = format!("the grammar has nothing of the corpus, which begins with {first}");
        let help = "a line is WORD or WORD<TAB>ANALYSIS; for running text add `text = true`";
        return Err(corpus.sources().error([Diagnostic::error(first.span, text).help(help)]));
    }
    let count = uncovered.len();
    let text =
        format!("the grammar lacks {first}; left out {count} of {total} distinct entries like it");
    let mut warning = Diagnostic::error(first.span, text);
    warning.severity = Severity::Warning;
    Ok(Some(corpus.sources().message(warning)))
}
