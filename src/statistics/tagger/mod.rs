//! Tagging with a hidden Markov model: an acceptor of hidden states, composed with a
//! transducer from those to words.
//!
//! A hidden state is a tag with one of the commonest words (`ADP/of`), with any other capitalised
//! word (`NOUN/Aa`), or with any of the rest (`NOUN`).

mod classes;
mod conllu;
mod decode;
mod evaluate;
mod file;
mod guesser;
mod readings;
mod train;
mod transitions;

use crate::fst::{Fst, Symbols};
pub(crate) use conllu::{Sentence, read_treebank};
pub use decode::{Tagged, Tagger};
pub use evaluate::Accuracy;
pub(crate) use evaluate::cross_validate;
use guesser::Guesser;

/// A hidden Markov model of parts of speech.
pub struct TaggerModel {
    pub(crate) symbols: Symbols,
    pub(crate) transitions: Fst,
    /// One state, with hidden states above and words below. Those that are not tied to a word also
    /// emit the unknown word, as often as one seen once.
    pub(crate) emissions: Fst,
    guesser: Guesser,
}

/// No common word is spelt so, as those are in lower case.
const CAPITAL: &str = "Aa";

fn is_capitalised(form: &str) -> bool {
    form.starts_with(char::is_uppercase)
}
