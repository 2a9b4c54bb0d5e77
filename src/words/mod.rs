//! Listing the strings of a net, lazily and with its flags obeyed.
//!
//! Both listings take any net: cyclic, ambiguous, not trimmed. They give each word once, and end
//! when there are no more.

mod count;
mod random;
mod shortest;
mod space;
mod spelling;
mod subsets;
mod survey;
#[cfg(test)]
mod tests;

pub use count::PathCount;
pub(crate) use count::count_paths;

use crate::fst::{Budget, Fst, OperationError, Side, Symbols};

/// What to list.
#[derive(Clone, Copy, Debug)]
pub struct Listing {
    /// The sides to spell out. Paths that differ only on another side are one word.
    pub(crate) shown: &'static [Side],
    /// The sides whose flags must pass, each apart from the other, as lookup from that side would.
    pub(crate) obeyed: &'static [Side],
    pub(crate) show_flags: bool,
}

impl Listing {
    /// The analyses from which something is generated.
    pub const UPPER: Self = Self::of(&[Side::Upper]);
    /// The written words that have an analysis.
    pub const LOWER: Self = Self::of(&[Side::Lower]);
    /// The pairs that hold in both directions.
    pub const PAIRS: Self = Self::of(&[Side::Upper, Side::Lower]);

    /// Writes out the flag diacritics too.
    #[must_use]
    pub fn show_flags(self, show_flags: bool) -> Self {
        Self { show_flags, ..self }
    }

    /// The sides that are spelt out.
    pub fn sides(self) -> &'static [Side] {
        self.shown
    }

    const fn of(sides: &'static [Side]) -> Self {
        Self { shown: sides, obeyed: sides, show_flags: false }
    }
}

/// A string of a net. A side that is not listed is empty. A wildcard is spelled `?`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Word {
    /// The analysis.
    pub upper: String,
    /// The written word.
    pub lower: String,
}

impl Word {
    /// Stands for the word in sets, where a collision of 128 bits is not to be feared.
    fn fingerprint(&self, salt: u32) -> u128 {
        use xxhash_rust::xxh3::xxh3_128_with_seed as hash;
        let upper = hash(self.upper.as_bytes(), salt.into());
        upper ^ hash(self.lower.as_bytes(), upper as u64).rotate_left(64)
    }
}

/// Every word, by number of characters (of both sides together, for pairs), then by symbols' names.
///
/// Setting out is linear in the net. Memory does not grow with the words given: a word can come
/// twice only after millions of the same length, and only if two paths spell it in different symbols.
/// An `Err` is the last item: an interruption, or more combinations of flags than `budget` holds.
pub(crate) fn shortest_first<'a>(
    fst: &'a Fst,
    symbols: &'a Symbols,
    listing: Listing,
    budget: &Budget,
) -> impl Iterator<Item = Result<Word, OperationError>> + use<'a> {
    let mut search = shortest::Search::new(space::Space::new(fst, symbols, listing, budget));
    until_refused(move || search.next_word())
}

/// Distinct words in an order fixed by `seed`: random walks, with each arc as likely as the next.
///
/// Remembers 16 bytes of each word given. Errors are as in [`shortest_first`].
pub(crate) fn random<'a>(
    fst: &'a Fst,
    symbols: &'a Symbols,
    listing: Listing,
    seed: u64,
    budget: &Budget,
) -> impl Iterator<Item = Result<Word, OperationError>> + use<'a> {
    let mut sample = random::Sample::new(space::Space::new(fst, symbols, listing, budget), seed);
    until_refused(move || sample.next_word())
}

fn until_refused(
    mut next: impl FnMut() -> Result<Option<Word>, OperationError>,
) -> impl Iterator<Item = Result<Word, OperationError>> {
    let mut refused = false;
    std::iter::from_fn(move || {
        let item = if refused { None } else { next().transpose() };
        refused = !matches!(item, Some(Ok(_)));
        item
    })
}
