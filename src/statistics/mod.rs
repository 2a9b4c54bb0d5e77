//! Weighted models: scores, suggestions, learned weights, n-grams and tagging.
//!
//! A weight is a cost, which stands for the probability e^-weight.

mod choices;
mod corpus;
mod lattice;
pub(crate) mod ngram;
pub(crate) mod paths;
pub(crate) mod ranking;
pub(crate) mod score;
mod splitter;
pub(crate) mod suggest;
pub(crate) mod tagger;
#[cfg(test)]
mod tests;

pub use corpus::Corpus;
