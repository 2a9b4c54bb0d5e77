//! An image's symbols, numbered in the order of their names.

use crate::fst::{Flag, Sym};

/// The symbols that come before the named ones.
pub(super) const RESERVED: [Sym; 5] =
    [Sym::EPSILON, Sym::UNKNOWN, Sym::IDENTITY, Sym::BOUNDARY, Sym::MARKER];
const RESERVED_TEXT: [&str; 5] = ["", "", "", ".#.", "@_MARKER_@"];

const EPSILON: u32 = 0;
pub(in crate::runtime) const UNKNOWN: u32 = 1;
pub(in crate::runtime) const IDENTITY: u32 = 2;

pub(in crate::runtime) struct Alphabet {
    text: String,
    /// Where each name begins, and last their total.
    bounds: Vec<usize>,
}

impl Alphabet {
    pub(super) fn new<'a>(sorted_names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut alphabet = Self { text: String::new(), bounds: vec![0] };
        for name in RESERVED_TEXT.into_iter().chain(sorted_names) {
            alphabet.text += name;
            alphabet.bounds.push(alphabet.text.len());
        }
        alphabet
    }

    /// The number of symbols, the reserved ones included.
    pub(in crate::runtime) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(in crate::runtime) fn named(&self) -> std::ops::Range<u32> {
        RESERVED.len() as u32..self.len() as u32
    }

    pub(in crate::runtime) fn name(&self, symbol: u32) -> &str {
        &self.text[self.bounds[symbol as usize]..self.bounds[symbol as usize + 1]]
    }

    pub(in crate::runtime) fn flag(&self, symbol: u32) -> Option<Flag<'_>> {
        Flag::parse(self.name(symbol))
    }

    /// Whether an arc with this input reads nothing.
    pub(super) fn is_free(&self, symbol: u32) -> bool {
        symbol == EPSILON || self.flag(symbol).is_some()
    }

    /// What an arc with this output writes. For a wildcard that is up to the search.
    pub(in crate::runtime) fn written(&self, symbol: u32) -> &str {
        if self.is_free(symbol) { "" } else { self.name(symbol) }
    }
}
