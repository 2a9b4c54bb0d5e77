//! A lexicon's lower symbols, in the classes that the rules tell apart.

use super::alphabet::{EDGE, OTHER, PairId};
use super::rules::Rules;
use crate::algorithms::{IndirectSort, id_type};
use crate::fst::{Fst, SliceInterner, Sym};

id_type! {
    /// A class of lexical symbols whose pairs behave alike, one for one.
    pub(super) Letter
}

/// Epsilon, and the flags that the rules skip.
pub(super) const SILENT: Letter = Letter::new(u32::MAX as usize);

pub(super) struct Letters {
    /// By [`Sym::index`]: the symbol's letter, and where its surface symbols start.
    symbols: Vec<(Letter, u32)>,
    surfaces: Vec<Sym>,
    /// For each letter, the representatives of its pairs.
    pairs: SliceInterner<PairId, Letter>,
    /// The pairs with nothing on the lexical side, as if they belonged to a symbol.
    pub(super) insertion: Letter,
    pub(super) edge: Letter,
}

impl Letters {
    pub(super) fn of(lexicon: &Fst, rules: &Rules) -> Self {
        let (symbols, surfaces, pairs) = Default::default();
        let mut letters = Self { symbols, surfaces, pairs, insertion: SILENT, edge: SILENT };
        let reserved = [Sym::UNKNOWN, Sym::IDENTITY, Sym::BOUNDARY, Sym::MARKER];
        let all = || lexicon.alphabet().iter().chain(&reserved).copied();
        letters.symbols = vec![(SILENT, 0); all().map(Sym::index).max().unwrap_or(0) + 1];
        letters.insertion = letters.add(Sym::EPSILON, rules.alphabet.declared(Sym::EPSILON), rules);
        letters.edge = letters.pairs.intern(&[EDGE]);
        for symbol in all() {
            if let Some(pairs) = rules.alphabet.readings(symbol) {
                let start = letters.surfaces.len() as u32;
                letters.symbols[symbol.index()] = (letters.add(symbol, pairs, rules), start);
            }
        }
        letters
    }

    fn add(&mut self, symbol: Sym, pairs: &[PairId], rules: &Rules) -> Letter {
        let surface = |pair| if pair == OTHER { symbol } else { rules.alphabet.pair(pair).1 };
        let mut pairs: Vec<_> =
            pairs.iter().map(|&pair| (rules.representative[pair], surface(pair))).collect();
        pairs.indirect_sort();
        self.surfaces.extend(pairs.iter().map(|pair| pair.1));
        self.pairs.intern(&pairs.iter().map(|pair| pair.0).collect::<Vec<_>>())
    }

    pub(super) fn len(&self) -> usize {
        self.pairs.len()
    }

    #[inline]
    pub(super) fn letter(&self, symbol: Sym) -> Letter {
        self.symbols[symbol.index()].0
    }

    #[inline]
    pub(super) fn pairs(&self, letter: Letter) -> &[PairId] {
        self.pairs.get(letter)
    }

    /// The surface side of a symbol's pair number `choice`; for epsilon, that of an insertion.
    #[inline]
    pub(super) fn surface(&self, symbol: Sym, choice: u32) -> Sym {
        self.surfaces[(self.symbols[symbol.index()].1 + choice) as usize]
    }
}
