//! The immutable compiled image, and lookup in it.

use std::path::Path;

use crate::fst::{Fst, Symbols};
use crate::source::Error;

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
