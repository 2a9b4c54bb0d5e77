//! The second pass: forms to aligned pairs of symbols, and continuations to positions.

use rayon::prelude::*;

use super::alignment::align_equal_symbols;
use super::outline::Outline;
use super::splitter::Code;
use super::{Continuation, Entry, Lexicon};
use crate::fst::{Side, Sym, Symbols};
use crate::lexicon::Stored;
use crate::source::Sources;
use crate::syntax::lexc::{Form, Part, first_numbers};

/// One part's pairs, before their symbols are interned.
struct Draft {
    pairs: Vec<(Code, Code)>,
    /// The first entry of the part that has each code on each side, in reading order.
    first_uses: Vec<(Code, Side, u32)>,
}

/// Fills in the outline's lexicon. Only the interning of each part's few symbols is sequential.
pub(super) fn read(
    outline: &mut Outline,
    parts: &[Part],
    sources: &Sources,
    symbols: &mut Symbols,
    aligns: bool,
) {
    let mut entries = blank_entries(parts);
    let mut rest = &mut entries[..];
    let shares: Vec<_> =
        parts.iter().filter_map(|part| rest.split_off_mut(..part.entries.len())).collect();
    let tasks = (parts, shares, first_numbers(parts)).into_par_iter().enumerate();
    let drafts: Vec<Draft> = tasks
        .map_init(
            || Drafter::new(outline, aligns),
            |drafter, (pool, (part, share, first))| {
                drafter.draft(part, sources.text(part.file), share, first, pool as u32)
            },
        )
        .collect();

    let lexicon = &mut outline.lexicon;
    let symbol_of = intern(&drafts, lexicon, symbols);
    let interned =
        |(upper, lower): (Code, Code)| (symbol_of[upper.index()], symbol_of[lower.index()]);
    // A code is as large as a symbol, so this reuses the memory.
    lexicon.pools = drafts
        .into_par_iter()
        .map(|draft| draft.pairs.into_iter().map(interned).collect())
        .collect();
    lexicon.entries = entries;
}

/// The entries with neither their pairs nor their continuations.
fn blank_entries(parts: &[Part]) -> Vec<Entry> {
    let mut entries = Vec::with_capacity(parts.iter().map(|part| part.entries.len()).sum());
    let mut operand_count = 0;
    for part in parts {
        entries.extend(part.entries.iter().map(|written| {
            let stored = Stored::Regex(operand_count);
            operand_count += u32::from(matches!(written.form, Form::Regex(_)));
            Entry { span: written.span, weight: written.weight, next: Continuation::End, stored }
        }));
    }
    entries
}

/// Notes where each symbol is first used, and gives the symbols by [`Code::index`].
fn intern(drafts: &[Draft], lexicon: &mut Lexicon, symbols: &mut Symbols) -> Vec<Sym> {
    let mut symbol_of = vec![Sym::EPSILON];
    for &(code, side, number) in drafts.iter().flat_map(|draft| &draft.first_uses) {
        symbol_of.resize(symbol_of.len().max(code.index() + 1), Sym::EPSILON);
        let symbol = &mut symbol_of[code.index()];
        if *symbol == Sym::EPSILON {
            *symbol = match (code.as_letter(), code.as_declared()) {
                (Some(letter), _) => symbols.intern_char(letter),
                (_, Some(index)) => lexicon.declared[index].0,
                _ => continue,
            };
            lexicon.used.push(*symbol);
            lexicon.first_uses.resize(symbols.len(), [None; 2]);
        }
        lexicon.first_uses[symbol.index()][side as usize].get_or_insert(number);
    }
    symbol_of
}

/// Buffers that serve one part after another.
struct Drafter<'a> {
    outline: &'a Outline,
    /// Whether equal symbols are paired, wherever they stand.
    aligns: bool,
    pairs: Vec<(Code, Code)>,
    first_uses: Vec<(Code, Side, u32)>,
    /// By [`Code::index`] and side: whether it is among `first_uses`.
    seen: Vec<[bool; 2]>,
}

impl<'a> Drafter<'a> {
    fn new(outline: &'a Outline, aligns: bool) -> Self {
        Self { outline, aligns, pairs: Vec::new(), first_uses: Vec::new(), seen: Vec::new() }
    }

    /// Completes `entries`, which are those of `part` and are numbered from `first`.
    fn draft(
        &mut self,
        part: &Part,
        text: &str,
        entries: &mut [Entry],
        first: usize,
        pool: u32,
    ) -> Draft {
        let mut recent = ("", Continuation::Undefined);
        for ((written, entry), number) in part.entries.iter().zip(entries).zip(first..) {
            let name = &text[written.continuation.range()];
            if name != recent.0 {
                recent = (name, self.resolve(name));
            }
            entry.next = recent.1;
            let start = self.pairs.len() as u32;
            match written.form {
                Form::Regex(_) => continue,
                Form::Absent => {}
                Form::Same(side) => self.align(&text[side.range()], None, number),
                Form::Pair { upper, lower } => {
                    let (upper, lower) = (&text[upper.range()], &text[lower.range()]);
                    self.align(upper, Some(lower).filter(|&lower| lower != upper), number);
                }
            }
            entry.stored = Stored::Pairs { pool, start, end: self.pairs.len() as u32 };
        }
        self.first_uses.iter().for_each(|(code, ..)| self.seen[code.index()] = [false; 2]);
        let draft =
            Draft { pairs: self.pairs.clone(), first_uses: std::mem::take(&mut self.first_uses) };
        self.pairs.clear();
        draft
    }

    fn resolve(&self, name: &str) -> Continuation {
        match self.outline.by_name.get(name) {
            Some(&index) => Continuation::To(index),
            None if name == "#" => Continuation::End,
            None => Continuation::Undefined,
        }
    }

    /// Pairs the sides' symbols from the left. With no `lower`, the upper side is both.
    #[inline]
    fn align(&mut self, upper: &str, lower: Option<&str>, number: usize) {
        let (splitter, pairs) = (&self.outline.splitter, &mut self.pairs);
        let start = pairs.len();
        if let Some(lower) = lower {
            splitter.split(upper, number, |code, _| pairs.push((code, Code::EPSILON)));
            let mut slot = start;
            splitter.split(lower, number, |code, _| {
                match pairs.get_mut(slot) {
                    Some(pair) => pair.1 = code,
                    None => pairs.push((Code::EPSILON, code)),
                }
                slot += 1;
            });
            if self.aligns {
                align_equal_symbols(pairs, start, Code::EPSILON);
            }
        } else {
            splitter.split(upper, number, |code, _| pairs.push((code, code)));
        }
        let mut kept = start;
        for index in start..self.pairs.len() {
            let pair = self.pairs[index];
            self.pairs[kept] = pair;
            kept += usize::from(pair != (Code::EPSILON, Code::EPSILON));
            for (code, side) in [(pair.0, Side::Upper), (pair.1, Side::Lower)] {
                if !self.seen.get(code.index()).is_some_and(|seen| seen[side as usize]) {
                    self.note_first_use(code, side, number);
                }
            }
        }
        self.pairs.truncate(kept);
    }

    #[cold]
    fn note_first_use(&mut self, code: Code, side: Side, number: usize) {
        self.seen.resize(self.seen.len().max(code.index() + 1), [false; 2]);
        self.seen[code.index()][side as usize] = true;
        self.first_uses.push((code, side, number as u32));
    }
}
