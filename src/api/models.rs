//! Weighted models: scores, suggestions, learned weights, n-grams and tagging.
//!
//! A weight is a cost, which stands for the probability e^-weight.
//!
//! ```
//! use morfa::models::Suggester;
//!
//! let words = morfa::Transducer::regex("{receive} | {relieve} | {cat}")?;
//! let suggestions = Suggester::by_edits(&words, 1, true)?.suggest("recieve", None)?;
//! assert_eq!(suggestions.words, [("receive".into(), 1.0), ("relieve".into(), 1.0)]);
//! # Ok::<(), morfa::Error>(())
//! ```

use super::Transducer;
use crate::fst::{Budget, Fst, Net, OperationError};
use crate::report::{Error, Message};
pub use crate::statistics::Corpus;
pub use crate::statistics::ngram::NgramOptions;
use crate::statistics::paths::{self, Boolean, Log, Probability, Tropical, Weights};
pub use crate::statistics::ranking::Training;
pub use crate::statistics::score::WeightedPath;
use crate::statistics::score::{self, Paths};
pub use crate::statistics::suggest::Suggestions;
use crate::statistics::suggest::{self, ErrorModel, Mistakes};
pub use crate::statistics::tagger::{Accuracy, Tagged, Tagger, TaggerModel};
use crate::statistics::{ngram, ranking, tagger};

/// How the weights of several paths are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semiring {
    /// The lightest path counts.
    Tropical,
    /// All paths count: -ln of the sum of e^-weight.
    Log,
    /// The same sum, worked out in probabilities where those are not too small.
    Probability,
    /// Any path weighs 0.
    Boolean,
}

impl Semiring {
    /// As a weight.
    fn sum(self, paths: &Paths<'_>) -> Result<f64, OperationError> {
        /// Beyond this weight either way, a probability no longer fits in 64 bits.
        const MAX_WEIGHT: f64 = 600.0;
        match self {
            Self::Tropical => paths.sum().map(Tropical::weight),
            Self::Log => paths.sum().map(Log::weight),
            Self::Probability => match paths.sum().map(Probability::weight) {
                Ok(weight) if weight.abs() < MAX_WEIGHT => Ok(weight),
                _ => Self::Log.sum(paths),
            },
            Self::Boolean => paths.sum().map(Boolean::weight),
        }
    }
}

/// Weighs strings of a net's lower side.
pub struct Scorer<'a> {
    transducer: &'a Transducer,
    scorer: score::Scorer<'a>,
    by_words: bool,
}

impl<'a> Scorer<'a> {
    /// With `by_words`, or if the net is an n-gram model of words, strings are split at white space.
    pub fn new(transducer: &'a Transducer, by_words: bool) -> Self {
        Self {
            transducer,
            scorer: score::Scorer::new(&transducer.net, by_words, &transducer.budget),
            by_words,
        }
    }

    /// The weight of all the paths that read `text`, or with `None` of the whole net. It is infinite if
    /// there is no path.
    pub fn weight(&self, text: Option<&str>, semiring: Semiring) -> Result<f64, Error> {
        self.over_paths(text, |paths| semiring.sum(paths))
    }

    /// The `count` lightest of those paths.
    pub fn best_paths(&self, text: Option<&str>, count: usize) -> Result<Vec<WeightedPath>, Error> {
        self.over_paths(text, |paths| paths.best(count))
    }

    fn over_paths<T>(
        &self,
        text: Option<&str>,
        measure: impl FnOnce(&Paths<'_>) -> Result<T, OperationError>,
    ) -> Result<T, Error> {
        if let Some(text) = text {
            let measured = self.scorer.paths_of(text).and_then(|paths| measure(&paths));
            return measured.map_err(|cause| cause.during(&format!("score `{text:.60}`")));
        }
        let Transducer { net: Net { fst, symbols }, budget } = self.transducer;
        let net = Net {
            fst: fst.eliminate_flags(None, symbols, budget)?.trim(),
            symbols: symbols.clone(),
        };
        measure(&score::Scorer::new(&net, self.by_words, budget).all_paths())
            .map_err(|cause| cause.during("score the net"))
    }
}

/// The same paths with their weights moved towards the start. With `normalize` the net's total weight
/// is dropped, so that the best path weighs 0 or all paths add up to a probability of 1.
pub fn push_weights(
    transducer: &Transducer,
    semiring: Semiring,
    normalize: bool,
) -> Result<Transducer, Error> {
    let fst = &transducer.net.fst;
    let pushed = match semiring {
        Semiring::Tropical => paths::push::<Tropical>(fst, normalize),
        // The same sums, and logarithms cannot underflow.
        Semiring::Log | Semiring::Probability => paths::push::<Log>(fst, normalize),
        Semiring::Boolean => {
            return Err(Error::new("the Boolean semiring has no weights to push")
                .with_help("choose `tropical`, `log` or `probability`"));
        }
    };
    Ok(transducer.with_fst(pushed.map_err(|cause| cause.during("push the net's weights"))?))
}

/// Finds the words of a grammar that a misspelt one may stand for.
pub struct Suggester<'a>(suggest::Suggester<'a>);

impl<'a> Suggester<'a> {
    /// The greatest distance that [`Self::by_edits`] takes.
    pub const MAX_DISTANCE: u8 = suggest::MAX_EDITS;

    /// Within `distance` graphemes inserted, deleted or replaced, and with `transpose` also swapped.
    pub fn by_edits(grammar: &Transducer, distance: u8, transpose: bool) -> Result<Self, Error> {
        if distance > Self::MAX_DISTANCE {
            return Err(Error::new(format!(
                "the distance {distance} is over the limit of {}",
                Self::MAX_DISTANCE
            )));
        }
        let mistakes = Mistakes::Edits { most: distance, transpose };
        Ok(Self(suggest::Suggester::new(&grammar.net, mistakes, &grammar.budget)))
    }

    /// By a weighted net from the word meant to the word typed. `max_weight` bounds the errors in one
    /// word, and by default is 2 if they can be endless.
    pub fn by_model(grammar: &Transducer, errors: &'a Transducer, max_weight: Option<f32>) -> Self {
        let model = ErrorModel::new(&errors.net, max_weight, &errors.budget);
        Self(suggest::Suggester::new(
            &grammar.net,
            Mistakes::Model(Box::new(model)),
            &grammar.budget,
        ))
    }

    /// The best words, or the `limit` best. The empty string is no misspelling, and has none.
    pub fn suggest(&mut self, word: &str, limit: Option<usize>) -> Result<Suggestions, Error> {
        if word.is_empty() {
            return Ok(Suggestions::default());
        }
        self.0.suggest(word, limit).map_err(|cause| cause.during(&format!("correct `{word:.60}`")))
    }
}

/// A grammar with weights learned from a corpus.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ranked {
    /// The same relation, weighted.
    pub transducer: Transducer,
    /// The corpus's log likelihood at the start of each round.
    pub likelihoods: Vec<f64>,
    /// About the lines that the grammar does not cover.
    pub warnings: Vec<Message>,
}

/// Weights a grammar so that the likeliest analysis comes first, by expectation maximization.
pub fn learn_weights(
    grammar: &Transducer,
    corpus: &Corpus,
    training: Training,
) -> Result<Ranked, Error> {
    let budget = grammar.budget.clone();
    let ranked = budget.run(|| ranking::learn(grammar.net.clone(), corpus, training, &budget))?;
    let (likelihoods, warnings) = (ranked.likelihoods, Vec::from_iter(ranked.warning));
    Ok(Ranked { transducer: Transducer { net: ranked.net, budget }, likelihoods, warnings })
}

/// An interpolated n-gram model of the corpus's lines, as a weighted acceptor.
pub fn learn_ngram(
    corpus: &Corpus,
    options: NgramOptions,
    budget: &Budget,
) -> Result<Transducer, Error> {
    Ok(Transducer { net: ngram::learn(corpus, options, budget)?, budget: budget.clone() })
}

/// Trains a tagger on the FORM and UPOS columns of a CoNLL-U treebank.
pub fn learn_tagger(treebank: &Corpus, budget: &Budget) -> Result<TaggerModel, Error> {
    Ok(TaggerModel::learn(&Vec::from_iter(&tagger::read_treebank(treebank)?), budget)?)
}

/// Cuts a treebank into `folds` runs, at least 2, and tags each with a model of the others. Gives the
/// accuracy on the words that the model had seen, then on the unseen.
pub fn cross_validate(
    treebank: &Corpus,
    folds: usize,
    budget: &Budget,
) -> Result<[Accuracy; 2], Error> {
    if folds < 2 {
        return Err(Error::new("cross-validation needs at least 2 folds"));
    }
    tagger::cross_validate(&tagger::read_treebank(treebank)?, folds, budget)
}

impl TaggerModel {
    /// The acceptor of sequences of hidden states.
    pub fn transitions(&self) -> Transducer {
        self.transducer(&self.transitions)
    }

    /// The transducer from hidden states to words.
    pub fn emissions(&self) -> Transducer {
        self.transducer(&self.emissions)
    }

    fn transducer(&self, fst: &Fst) -> Transducer {
        Transducer {
            net: Net { fst: fst.clone(), symbols: self.symbols.clone() },
            budget: Budget::default(),
        }
    }
}
