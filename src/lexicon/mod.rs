//! A lexicon as sub-lexicons of entries, and its transducer. Knows no syntax.

mod automaton;
mod model;

pub(crate) use model::{
    Body, Continuation, Entry, FlagMeaning, Lexicon, Pair, Stored, Sublexicon, spread,
};
