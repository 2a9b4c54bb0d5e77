//! How arcs read in a listing.

use super::{Listing, Word};
use crate::algorithms::IndirectSort;
use crate::fst::{Arc, Fst, Side, Sym, Symbols};

/// What an arc spells on the upper and lower side, as ranks of texts in alphabetical order.
pub(super) type Label = [u32; 2];
pub(super) const SILENT: Label = [0, 0];

pub(super) struct Spelling<'a> {
    shown: [bool; 2],
    /// By symbol index.
    ranks: Vec<u32>,
    /// By rank: the text, and its length in characters.
    texts: Vec<(&'a str, u64)>,
}

impl<'a> Spelling<'a> {
    pub(super) fn new(fst: &Fst, symbols: &'a Symbols, listing: Listing) -> Self {
        let text = |symbol: Sym| match symbol {
            _ if symbol.is_wildcard() => "?",
            _ if symbol.is_flag() && !listing.show_flags => "",
            _ => symbols.name(symbol),
        };
        let mut all = vec![Sym::EPSILON, Sym::UNKNOWN, Sym::IDENTITY, Sym::BOUNDARY];
        all.extend(fst.alphabet());
        all.indirect_sort_by_key(|&symbol| text(symbol));
        let mut ranks = vec![0; symbols.len()];
        let mut texts = Vec::new();
        for alike in all.chunk_by(|&a, &b| text(a) == text(b)) {
            alike.iter().for_each(|symbol| ranks[symbol.index()] = texts.len() as u32);
            texts.push((text(alike[0]), text(alike[0]).chars().count() as u64));
        }
        let shown = [Side::Upper, Side::Lower].map(|side| listing.shown.contains(&side));
        Self { shown, ranks, texts }
    }

    pub(super) fn label(&self, arc: &Arc) -> Label {
        let rank = |shown, symbol: Sym| if shown { self.ranks[symbol.index()] } else { 0 };
        [rank(self.shown[0], arc.upper), rank(self.shown[1], arc.lower)]
    }

    pub(super) fn length(&self, label: Label) -> u64 {
        label.iter().map(|&rank| self.texts[rank as usize].1).sum()
    }

    /// Whether `label` has one character on each side shown. Two different runs of such labels
    /// never spell the same word.
    pub(super) fn is_plain(&self, label: Label) -> bool {
        label.map(|rank| self.texts[rank as usize].1) == self.shown.map(u64::from)
    }

    pub(super) fn push(&self, [upper, lower]: Label, word: &mut Word) {
        word.upper += self.texts[upper as usize].0;
        word.lower += self.texts[lower as usize].0;
    }

    /// Undoes [`Self::push`].
    pub(super) fn pop(&self, [upper, lower]: Label, word: &mut Word) {
        word.upper.truncate(word.upper.len() - self.texts[upper as usize].0.len());
        word.lower.truncate(word.lower.len() - self.texts[lower as usize].0.len());
    }
}
