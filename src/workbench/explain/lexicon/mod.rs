//! Paths through a lexicon's entries, as they stand and with one of them changed.
//!
//! A `lattice` holds the entries that fit an upper and a lower language. `edits` adds the changes
//! that would let it go further, each at one of the `costs`. The `search` obeys the flags, and gives
//! the cheapest path through each change.

mod dead_end;
mod edits;
mod lattice;
mod near_matches;
mod search;
mod spellings;
mod usage;

use std::cell::OnceCell;
use std::sync::Arc;

use hashbrown::HashMap;

pub(super) use self::dead_end::DeadEnd;
pub(super) use self::edits::{Edit, Editor};
pub(super) use self::lattice::Lattice;
pub(super) use self::search::{FlagFailure, Obstacle, Path};
use super::strings::{Pair, visible};
use crate::fst::{Flags, Fst, Side, Sym, Symbols};
use crate::lexicon::{Body, Entry, Lexicon};
use crate::source::Span;
use crate::symbols::TagSet;

/// An entry on a path.
#[derive(Clone, PartialEq)]
pub(super) struct Passed {
    pub(super) lexicon: String,
    pub(super) entry: Span,
}

impl Passed {
    pub(super) fn is_pattern_line(&self) -> bool {
        self.lexicon == "PATTERNS" || self.lexicon.starts_with("PATTERN ")
    }
}

/// Entries by the first letter or tag on one side. Those with none, and `< >` entries, are under epsilon.
type Index = HashMap<Sym, Vec<u32>>;

/// A lexicon, made ready for searching.
pub(super) struct Entries {
    pub(super) lexicon: Arc<Lexicon>,
    regexes: Vec<Arc<Fst>>,
    flags: Flags,
    /// By sub-lexicon and side.
    indexes: Vec<[OnceCell<Index>; 2]>,
    usage: OnceCell<usage::Usage>,
}

/// What the names of symbols say.
#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    pub(super) symbols: &'a Symbols,
    pub(super) tags: &'a TagSet,
}

impl Names<'_> {
    fn is_tag(self, symbol: Sym) -> bool {
        let name = self.symbols.name(symbol);
        match self.tags.is_empty() {
            true => name.starts_with(['+', '<', '[']),
            false => name.len() > 1 && self.tags.contains(name),
        }
    }

    fn text(self, string: &[Sym]) -> String {
        string.iter().map(|&symbol| self.symbols.name(symbol)).collect()
    }
}

impl Entries {
    /// `regexes` are the nets of its `< >` entries.
    pub(super) fn new(lexicon: Arc<Lexicon>, regexes: Vec<Arc<Fst>>, symbols: &Symbols) -> Self {
        let mut alphabet = lexicon.used.clone();
        alphabet.extend(regexes.iter().flat_map(|regex| regex.alphabet()));
        let indexes = lexicon.sublexicons().iter().map(|_| Default::default()).collect();
        let flags = Flags::new(&alphabet, symbols);
        Self { lexicon, regexes, flags, indexes, usage: OnceCell::new() }
    }

    fn entry(&self, number: u32) -> &Entry {
        &self.lexicon.entries[number as usize]
    }

    /// None for a `< >` entry.
    fn pairs(&self, number: u32) -> &[Pair] {
        match self.lexicon.body(self.entry(number)) {
            Body::Pairs(pairs) => pairs,
            Body::Regex(_) => &[],
        }
    }

    fn numbers(&self, sublexicon: u32) -> impl Iterator<Item = u32> {
        self.lexicon.sublexicons()[sublexicon as usize].numbers().map(|number| number as u32)
    }

    fn index(&self, sublexicon: u32, side: Side) -> &Index {
        self.indexes[sublexicon as usize][side as usize].get_or_init(|| {
            let mut index = Index::new();
            for number in self.numbers(sublexicon) {
                let first = visible(self.pairs(number), side).next().unwrap_or(Sym::EPSILON);
                index.entry(first).or_default().push(number);
            }
            index
        })
    }

    fn is_lexd(&self) -> bool {
        self.lexicon.patterns.is_some()
    }

    /// Whether a sub-lexicon of lexd's holds entries, and not links or a pattern's line.
    fn is_lexd_lexicon(&self, sublexicon: u32) -> bool {
        self.numbers(sublexicon).any(|number| self.writes(number))
    }

    /// Whether the entry has a letter or a tag.
    fn writes(&self, number: u32) -> bool {
        let has = |side| visible(self.pairs(number), side).next().is_some();
        self.entry(number).is_regex() || Side::BOTH.into_iter().any(has)
    }

    /// Whether the entry begins a lemma.
    fn is_stem(&self, number: u32, names: Names<'_>) -> bool {
        visible(self.pairs(number), Side::Upper).next().is_some_and(|first| {
            !names.is_tag(first) && !names.symbols.name(first).starts_with(['+', '#'])
        })
    }

    fn passed(&self, sublexicon: u32, number: u32) -> Passed {
        Passed { lexicon: self.name(sublexicon).to_owned(), entry: self.entry(number).span }
    }

    fn name(&self, sublexicon: u32) -> &str {
        &self.lexicon.sublexicons()[sublexicon as usize].name
    }

    fn heading(&self, sublexicon: u32) -> (String, Span) {
        (self.name(sublexicon).to_owned(), self.lexicon.sublexicons()[sublexicon as usize].span)
    }
}
