//! A lexicon with its names resolved and its forms split into symbols.

use std::ops::Range;

use hashbrown::HashMap;

use crate::fst::{Side, Sym, Weight};
use crate::source::Span;

/// An upper and a lower symbol, never both epsilon.
pub(crate) type Pair = (Sym, Sym);

/// Every entry, with its symbols and its place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lexicon {
    pub(crate) sublexicons: Vec<Sublexicon>,
    pub(crate) root: usize,
    /// In reading order.
    pub(crate) entries: Vec<Entry>,
    /// The entries' pairs, in as many pools as the text had parts.
    pub(crate) pools: Vec<Vec<Pair>>,
    /// The declared symbols, in reading order.
    pub(crate) declared: Vec<(Sym, Span)>,
    /// The symbols of the spelled-out forms, in order of first use.
    pub(crate) used: Vec<Sym>,
    /// By [`Sym::index`] and side, the first entry that spells it out.
    pub(crate) first_uses: Vec<[Option<u32>; 2]>,
    /// Only if it was expanded from lexd's patterns: what the flags that were made for it stand for.
    /// An entry with an empty span is then a mere link, which nobody wrote.
    pub(crate) patterns: Option<HashMap<Sym, FlagMeaning>>,
}

/// Why a flag that was made for a pattern would fail.
#[derive(Clone, Debug)]
pub(crate) enum FlagMeaning {
    /// Two mentions of this lexicon take different rows.
    Agreement(String),
    /// The entry does not pass the filter that holds at this mention.
    Filter { filter: String, mention: Span },
}

/// The entries under one `LEXICON` name.
#[derive(Clone, Debug)]
pub(crate) struct Sublexicon {
    pub(crate) name: String,
    /// The name in its first heading.
    pub(crate) span: Span,
    /// Its entries: one range for each heading.
    pub(crate) sections: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// From the form to the `;`.
    pub(crate) span: Span,
    pub(crate) weight: Weight,
    pub(crate) next: Continuation,
    pub(crate) stored: Stored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Continuation {
    /// `#`
    End,
    /// A position in [`Lexicon::sublexicons`].
    To(u32),
    /// A name that no lexicon has, so that the entry is part of no word.
    Undefined,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stored {
    Pairs { pool: u32, start: u32, end: u32 },
    Regex(u32),
}

/// What an entry adds to a word.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Body<'a> {
    Pairs(&'a [Pair]),
    /// A `< >` entry: the position of its net among the operands of the lexicon's node.
    Regex(usize),
}

impl Sublexicon {
    /// The positions of its entries in the whole lexicon.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = usize> {
        self.sections.iter().cloned().flatten()
    }
}

impl Entry {
    pub(crate) fn is_regex(&self) -> bool {
        matches!(self.stored, Stored::Regex(_))
    }
}

impl Continuation {
    /// The position of the sub-lexicon that comes next, if one does.
    pub(crate) fn position(self) -> Option<usize> {
        if let Self::To(next) = self { Some(next as usize) } else { None }
    }
}

impl Lexicon {
    /// In the order of their first headings.
    pub(crate) fn sublexicons(&self) -> &[Sublexicon] {
        &self.sublexicons
    }

    /// The position of the sub-lexicon in which words start.
    pub(crate) fn root(&self) -> usize {
        self.root
    }

    pub(crate) fn entries<'a>(&'a self, of: &'a Sublexicon) -> impl Iterator<Item = &'a Entry> {
        of.sections.iter().flat_map(|section| &self.entries[section.clone()])
    }

    #[inline]
    pub(crate) fn body(&self, entry: &Entry) -> Body<'_> {
        match entry.stored {
            Stored::Pairs { pool, start, end } => {
                Body::Pairs(&self.pools[pool as usize][start as usize..end as usize])
            }
            Stored::Regex(operand) => Body::Regex(operand as usize),
        }
    }

    /// The first entry that spells out `symbol` on `side`. `< >` entries are not searched.
    pub(crate) fn first_use(&self, symbol: Sym, side: Side) -> Option<Span> {
        Some(self.entries[self.first_entry_with(symbol, side)?].span)
    }

    pub(crate) fn first_entry_with(&self, symbol: Sym, side: Side) -> Option<usize> {
        self.first_uses.get(symbol.index())?[side as usize].map(|number| number as usize)
    }

    /// Where `symbol` is declared under `Multichar_Symbols`. Linear in the declarations.
    pub(crate) fn declaration(&self, symbol: Sym) -> Option<Span> {
        self.declared.iter().find(|&&(declared, _)| declared == symbol).map(|&(_, span)| span)
    }

    pub(crate) fn declared_symbols(&self) -> impl Iterator<Item = Sym> {
        self.declared.iter().map(|&(symbol, _)| symbol)
    }

    /// Fills in `used` and `first_uses`. Linear in the entries and the pools, however entries share those.
    pub(crate) fn note_first_uses(&mut self, symbol_count: usize) {
        self.first_uses = vec![[None; 2]; symbol_count];
        let mut is_seen = Vec::from_iter(self.pools.iter().map(|pool| vec![false; pool.len()]));
        for (number, entry) in (0..).zip(&self.entries) {
            let Stored::Pairs { pool, start, end } = entry.stored else { continue };
            if start == end || std::mem::replace(&mut is_seen[pool as usize][start as usize], true)
            {
                continue;
            }
            for &(upper, lower) in &self.pools[pool as usize][start as usize..end as usize] {
                for (side, symbol) in [upper, lower]
                    .into_iter()
                    .enumerate()
                    .filter(|(_, symbol)| symbol.is_ordinary())
                {
                    let uses = &mut self.first_uses[symbol.index()];
                    self.used.extend((*uses == [None; 2]).then_some(symbol));
                    uses[side].get_or_insert(number);
                }
            }
        }
    }

    /// foma lets a word end where its continuation is undefined.
    pub(crate) fn end_words_at_undefined_names(&mut self) {
        for entry in self.entries.iter_mut().filter(|entry| entry.next == Continuation::Undefined) {
            entry.next = Continuation::End;
        }
    }

    /// For each sub-lexicon, whether a chain of continuations leads to it from the root.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        let mut reached = vec![false; self.sublexicons.len()];
        reached[self.root] = true;
        let entries = |index: usize| self.entries(&self.sublexicons[index]);
        spread(self.root, &mut reached, |index| {
            entries(index).filter_map(|entry| entry.next.position())
        });
        reached
    }
}

/// Marks all that `neighbours` leads to from `start`, and counts what was not yet marked.
pub(crate) fn spread<I: Iterator<Item = usize>>(
    start: usize,
    marked: &mut [bool],
    neighbours: impl Fn(usize) -> I,
) -> usize {
    let (mut waiting, mut count) = (vec![start], 0);
    while let Some(index) = waiting.pop() {
        for next in neighbours(index).filter(|&next| !std::mem::replace(&mut marked[next], true)) {
            waiting.push(next);
            count += 1;
        }
    }
    count
}
