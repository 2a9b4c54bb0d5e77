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
use crate::source::{Diagnostic, Error, Message, Severity};
use examples::Example;
use expectation::{Evidence, expect};

#[derive(Clone, Copy)]
pub(crate) struct Training {
    /// Whether the corpus is running text, and not one word a line.
    pub(crate) is_text: bool,
    /// At least 1.
    pub(crate) rounds: usize,
    /// What is added to the count of each arc. Above 0.
    pub(crate) smoothing: f64,
}

pub(crate) struct Ranked {
    pub(crate) net: Net,
    /// The corpus's log likelihood at the start of each round.
    pub(crate) likelihoods: Vec<f64>,
    /// About the lines that the grammar does not cover.
    pub(crate) warning: Option<Message>,
}

/// A round that gains less than this share of the log likelihood is the last.
const LEAST_GAIN: f64 = 1e-7;
/// However heavy the grammar made an arc, it keeps a probability that can be stored.
const HEAVIEST_PRIOR: f64 = 200.0;

/// The same relation with learned weights. The grammar's own, if any, decide how smoothing is shared.
///
/// A round is linear in the net and in the lattices of the distinct lines.
pub(crate) fn learn(
    mut net: Net,
    corpus: &Corpus,
    training: Training,
    budget: &Budget,
) -> Result<Ranked, Error> {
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
        .map(|weight| if weight.is_finite() { (-weight.min(HEAVIEST_PRIOR)).exp() } else { 0.0 })
        .collect();
    let mut weights = normalized(choices, prior.clone());
    let mut likelihoods: Vec<f64> = Vec::new();
    // Smoothing waits until the end, so that no round can lower the likelihood.
    let counts = loop {
        let (counts, likelihood) = expect(&evidence, &weights)?;
        let gain = likelihoods.last().map_or(f64::INFINITY, |last| likelihood - last);
        likelihoods.push(likelihood);
        if likelihoods.len() >= training.rounds || gain <= LEAST_GAIN * likelihood.abs() {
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
        let help = "a line is WORD or WORD<TAB>ANALYSIS; for running text add `--text`";
        return Err(corpus.sources().error([Diagnostic::error(first.span, text).help(help)]));
    }
    let count = uncovered.len();
    let text =
        format!("the grammar lacks {first}; left out {count} of {total} distinct entries like it");
    let mut warning = Diagnostic::error(first.span, text);
    warning.severity = Severity::Warning;
    Ok(Some(corpus.sources().message(warning)))
}
