//! Symbols, and the table that names them.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Flag;

/// A symbol of a [`Symbols`] table. The reserved ones sort first and flag diacritics last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Sym(u32);

impl Sym {
    pub(crate) const EPSILON: Self = Self(0);
    /// Any symbol outside the net's alphabet. On both sides of an arc: two different ones.
    pub(crate) const UNKNOWN: Self = Self(1);
    /// Any symbol outside the net's alphabet, the same on both sides. Never on one side alone.
    pub(crate) const IDENTITY: Self = Self(2);
    /// The edge of the word, `.#.`. No wildcard matches it.
    pub(crate) const BOUNDARY: Self = Self(3);
    /// A scratch mark for constructions. No wildcard matches it, and no finished net holds it.
    pub(crate) const MARKER: Self = Self(4);

    const RESERVED: [&str; 5] =
        ["", "@_UNKNOWN_SYMBOL_@", "@_IDENTITY_SYMBOL_@", ".#.", "@_MARKER_@"];
    const FLAG_BIT: u32 = 1 << 31;

    /// A dense index, below [`Symbols::len`].
    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 & !Self::FLAG_BIT) as usize
    }

    /// A number that sorts as the symbol does.
    #[inline]
    pub(crate) fn bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub(super) fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    #[inline]
    pub(crate) fn is_flag(self) -> bool {
        self.0 & Self::FLAG_BIT != 0
    }

    #[inline]
    pub(crate) fn is_wildcard(self) -> bool {
        self == Self::UNKNOWN || self == Self::IDENTITY
    }

    /// Whether this is a letter, a multichar symbol or a flag: what alphabets are made of.
    #[inline]
    pub(crate) fn is_ordinary(self) -> bool {
        self > Self::MARKER
    }
}

/// The names of all symbols in one compilation. Nets that share a table combine without renumbering.
#[derive(Clone, Debug)]
pub(crate) struct Symbols {
    names: Vec<Box<str>>,
    by_name: HashTable<Sym>,
    hasher: DefaultHashBuilder,
}

impl Default for Symbols {
    fn default() -> Self {
        let names = Sym::RESERVED.iter().map(|&name| name.into()).collect();
        Self { names, by_name: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }
}

impl Symbols {
    /// The ordinary symbol of this name; the empty name is epsilon. No other name is special.
    pub(crate) fn intern(&mut self, name: &str) -> Sym {
        if let Some(known) = self.get(name) {
            return known;
        }
        let flag_bit = if Flag::parse(name).is_some() { Sym::FLAG_BIT } else { 0 };
        let symbol = Sym(self.names.len() as u32 | flag_bit);
        self.names.push(name.into());
        let hash = |symbol: &Sym| self.hasher.hash_one(&*self.names[symbol.index()]);
        self.by_name.insert_unique(hash(&symbol), symbol, hash);
        symbol
    }

    #[inline]
    pub(crate) fn intern_char(&mut self, letter: char) -> Sym {
        self.intern(letter.encode_utf8(&mut [0; 4]))
    }

    pub(crate) fn get(&self, name: &str) -> Option<Sym> {
        if name.is_empty() {
            return Some(Sym::EPSILON);
        }
        self.by_name.find(self.hasher.hash_one(name), |&symbol| self.name(symbol) == name).copied()
    }

    #[inline]
    pub(crate) fn name(&self, symbol: Sym) -> &str {
        &self.names[symbol.index()]
    }

    #[inline]
    pub(crate) fn flag(&self, symbol: Sym) -> Option<Flag<'_>> {
        symbol.is_flag().then(|| Flag::parse(self.name(symbol)))?
    }

    /// In the order of their numbers.
    #[inline]
    pub(super) fn ordinary_names(&self) -> impl Iterator<Item = &str> {
        self.names[Sym::RESERVED.len()..].iter().map(|name| &**name)
    }

    /// One more than the largest [`Sym::index`].
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }
}
