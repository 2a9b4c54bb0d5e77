//! An image's symbols, numbered in the order of their names.

use crate::symbols::Flag;

/// The symbols that come before the named ones.
const RESERVED_TEXT: [&str; 5] = ["", "", "", ".#.", "@_MARKER_@"];

const EPSILON: u32 = 0;
pub(crate) const UNKNOWN: u32 = 1;
pub(crate) const IDENTITY: u32 = 2;

pub(crate) struct Alphabet {
    text: String,
    /// Where each name begins, and last their total.
    bounds: Vec<usize>,
}

impl Alphabet {
    pub(crate) fn new<'a>(sorted_names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut alphabet = Self { text: String::new(), bounds: vec![0] };
        for name in RESERVED_TEXT.into_iter().chain(sorted_names) {
            alphabet.text += name;
            alphabet.bounds.push(alphabet.text.len());
        }
        alphabet
    }

    /// The number of symbols, the reserved ones included.
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn named(&self) -> std::ops::Range<u32> {
        RESERVED_TEXT.len() as u32..self.len() as u32
    }

    pub(crate) fn name(&self, symbol: u32) -> &str {
        &self.text[self.bounds[symbol as usize]..self.bounds[symbol as usize + 1]]
    }

    pub(crate) fn flag(&self, symbol: u32) -> Option<Flag<'_>> {
        Flag::parse(self.name(symbol))
    }

    /// Whether an arc with this input reads nothing.
    pub(crate) fn is_free(&self, symbol: u32) -> bool {
        symbol == EPSILON || self.flag(symbol).is_some()
    }

    /// What an arc with this output writes. For a wildcard that is up to the search.
    pub(crate) fn written(&self, symbol: u32) -> &str {
        if self.is_free(symbol) { "" } else { self.name(symbol) }
    }
}
