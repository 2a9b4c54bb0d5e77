//! Splitting a string into the symbols of a net's lower side.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::algorithms::LongestMatch;
use crate::fst::{Net, Sym};

/// In the alphabet of a net whose symbols are whole words, though on no arc.
pub(super) const WORDS_MARK: &str = "@_WORDS_@";

#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    /// [`Sym::UNKNOWN`] if it is outside the alphabet.
    pub(super) symbol: Sym,
    pub(super) text: &'t str,
}

pub(super) struct Splitter<'a> {
    net: &'a Net,
    /// By symbol: whether some arc reads it.
    pub(super) is_read: Vec<bool>,
    /// The names of those symbols.
    names: LongestMatch,
    pub(super) by_words: bool,
}

impl<'a> Splitter<'a> {
    pub(super) fn new(net: &'a Net) -> Self {
        let mut is_read = vec![false; net.symbols.len()];
        for arc in net.fst.all_arcs() {
            is_read[arc.lower.index()] = arc.lower.is_ordinary() && !arc.lower.is_flag();
        }
        let read = net.fst.alphabet().iter().filter(|symbol| is_read[symbol.index()]);
        let names = LongestMatch::new(read.map(|&symbol| net.symbols.name(symbol)));
        let by_words = net.symbols.get(WORDS_MARK).is_some_and(|mark| net.fst.knows(mark));
        Self { net, is_read, names, by_words }
    }

    /// As lookup does: the longest match, else one code point. A net of words is split at spaces.
    pub(super) fn split<'t>(&self, text: &'t str) -> Vec<Token<'t>> {
        if self.by_words {
            return text.split_whitespace().map(|word| self.token(word)).collect();
        }
        self.names.split(text).map(|name| self.token(name)).collect()
    }

    pub(super) fn token<'t>(&self, text: &'t str) -> Token<'t> {
        let is_letter = |symbol: &Sym| self.net.fst.knows(*symbol) && !symbol.is_flag();
        Token { symbol: self.net.symbols.get(text).filter(is_letter).unwrap_or(Sym::UNKNOWN), text }
    }

    /// `text` and its other Unicode normal forms, those with the fewest unknown symbols first.
    pub(super) fn spellings<'t>(&self, text: &'t str) -> Vec<Cow<'t, str>> {
        let mut spellings = normal_forms(text);
        spellings.sort_by_cached_key(|spelling| {
            self.split(spelling).iter().filter(|token| token.symbol == Sym::UNKNOWN).count()
        });
        spellings
    }
}

/// `text`, then those of its NFC and NFD forms that differ from it.
pub(super) fn normal_forms(text: &str) -> Vec<Cow<'_, str>> {
    let mut forms = vec![Cow::Borrowed(text)];
    if !text.is_ascii() {
        let others: [String; 2] = [text.nfc().collect(), text.nfd().collect()];
        forms.extend(others.into_iter().filter(|form| form != text).map(Cow::Owned));
    }
    forms
}

pub(super) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}
