//! The immutable compiled image, and lookup in it.

mod options;
mod results;
pub(crate) mod words;

use std::path::Path;

use crate::fst::{Fst, Symbols};
use crate::source::Error;
pub use options::{Direction, LookupOptions};
pub use results::{Reading, Results};

/// A compiled morphology that analyzes and generates.
pub struct Analyzer {}

impl Analyzer {
    /// Loads and validates a `.morfa` file.
    pub fn load(_path: impl AsRef<Path>) -> Result<Self, Error> {
        todo!()
    }

    /// Validates the content of a `.morfa` file.
    pub fn from_bytes(_bytes: &[u8]) -> Result<Self, Error> {
        todo!()
    }

    /// Writes a `.morfa` file, whole or not at all.
    pub fn save(&self, _path: impl AsRef<Path>) -> Result<(), Error> {
        todo!()
    }

    /// Validates an image that is part of the program, without copying it.
    pub fn from_static(_bytes: &'static [u8]) -> Result<Self, Error> {
        todo!()
    }

    /// The content of the `.morfa` file.
    pub fn as_bytes(&self) -> &[u8] {
        todo!()
    }

    /// The analyses of a written word, with the default options.
    pub fn analyze(&self, word: &str) -> Results {
        self.searcher(Direction::Analyze, LookupOptions::default()).look_up(word).clone()
    }

    /// The written words for an analysis, with the default options.
    pub fn generate(&self, analysis: &str) -> Results {
        self.searcher(Direction::Generate, LookupOptions::default()).look_up(analysis).clone()
    }

    /// For lookups with options, or many of them: a searcher reuses its memory.
    pub fn searcher(&self, _direction: Direction, _options: LookupOptions) -> Searcher<'_> {
        todo!()
    }

    /// Whether a file that begins with `head` claims to be a `.morfa` file.
    pub(crate) fn recognises(_head: &[u8]) -> bool {
        false
    }

    /// `fst` is trimmed, and as a rule minimal.
    pub(crate) fn from_fst(_fst: &Fst, _symbols: &Symbols) -> Result<Self, Error> {
        todo!()
    }

    /// The net that this was made from, with its alignment, flags, weights and alphabet.
    pub(crate) fn to_fst(&self, _symbols: &mut Symbols) -> Result<Fst, Error> {
        todo!()
    }
}

/// Looks up one input after another.
pub struct Searcher<'a>(&'a Analyzer);

impl Searcher<'_> {
    /// The results for `input`, which last until the next lookup.
    pub fn look_up(&mut self, _input: &str) -> &Results {
        todo!()
    }
}
