//! The second pass: forms to aligned pairs of symbols, and continuations to positions.

use rayon::prelude::*;

use super::model::{Stored, Usage};
use super::outline::Outline;
use super::splitter::Code;
use super::{Continuation, Entry, Lexicon};
use crate::fst::{Sym, Symbols};
use crate::source::{Sources, Span};
use crate::syntax::lexc::{Form, Part, first_numbers};

/// One part's entries, whose symbols are not yet interned.
struct Draft {
    pairs: Vec<[Code; 2]>,
    /// Where each entry's pairs end, and its continuation.
    entries: Vec<(usize, Continuation)>,
}

/// Fills in the outline's lexicon. Parts are split in parallel, and then interned in order.
pub(super) fn read(
    outline: &mut Outline,
    parts: &[Part],
    sources: &Sources,
    symbols: &mut Symbols,
) {
    let drafts: Vec<Draft> = (parts.par_iter().zip(first_numbers(parts)))
        .map(|(part, first)| draft(outline, part, sources.text(part.file), first))
        .collect();

    let lexicon = &mut outline.lexicon;
    lexicon.entries.reserve_exact(parts.iter().map(|part| part.entries.len()).sum());
    lexicon.pairs.reserve_exact(drafts.iter().map(|draft| draft.pairs.len()).sum());
    let mut interner = Interner::new(lexicon, symbols);
    let mut operand_count = 0;
    for (part, draft) in parts.iter().zip(drafts) {
        let mut done = 0;
        for (written, &(end, next)) in part.entries.iter().zip(&draft.entries) {
            let (number, start) = (lexicon.entries.len() as u32, lexicon.pairs.len() as u32);
            lexicon.pairs.extend(draft.pairs[done..end].iter().map(|&[upper, lower]| {
                (interner.intern(upper, 0, number), interner.intern(lower, 1, number))
            }));
            done = end;
            let stored = if let Form::Regex(_) = written.form {
                operand_count += 1;
                Stored::Regex(operand_count - 1)
            } else {
                Stored::Pairs { start, end: lexicon.pairs.len() as u32 }
            };
            lexicon.entries.push(Entry {
                span: written.span,
                weight: written.weight,
                next,
                stored,
            });
        }
    }
    interner.finish(lexicon);
}

/// `first` is the number of the part's first entry.
fn draft(outline: &Outline, part: &Part, text: &str, first: usize) -> Draft {
    let longest = |form| match form {
        Form::Same(side) => side.range().len(),
        Form::Pair { upper, lower } => upper.range().len().max(lower.range().len()),
        Form::Absent | Form::Regex(_) => 0,
    };
    let mut pairs = Vec::with_capacity(part.entries.iter().map(|entry| longest(entry.form)).sum());
    let mut entries = Vec::with_capacity(part.entries.len());
    let mut recent = ("#", Continuation::End);
    for (entry, number) in part.entries.iter().zip(first..) {
        let codes =
            |side: Span| outline.splitter.split(&text[side.range()], number).map(|found| found.0);
        match entry.form {
            Form::Same(side) => pairs
                .extend(codes(side).filter(|&code| code != Code::EPSILON).map(|code| [code; 2])),
            Form::Pair { upper, lower } => {
                let (mut upper, mut lower) = (codes(upper), codes(lower));
                loop {
                    match [upper.next(), lower.next()] {
                        [None, None] => break,
                        [None | Some(Code::EPSILON), None | Some(Code::EPSILON)] => {}
                        pair => pairs.push(pair.map(|code| code.unwrap_or(Code::EPSILON))),
                    }
                }
            }
            Form::Absent | Form::Regex(_) => {}
        }
        let name = &text[entry.continuation.range()];
        if name != recent.0 {
            recent = (name, outline.resolve(name));
        }
        entries.push((pairs.len(), recent.1));
    }
    Draft { pairs, entries }
}

impl Outline {
    fn resolve(&self, name: &str) -> Continuation {
        match self.by_name.get(name) {
            Some(&index) => Continuation::To(index),
            None if name == "#" => Continuation::End,
            None => Continuation::Undefined,
        }
    }
}

/// Gives each code its symbol, and counts its uses.
struct Interner<'a> {
    symbols: &'a mut Symbols,
    /// By [`Code::index`].
    slots: Vec<(Sym, Usage)>,
    /// The codes in order of first use.
    order: Vec<Code>,
}

impl<'a> Interner<'a> {
    fn new(lexicon: &Lexicon, symbols: &'a mut Symbols) -> Self {
        let mut slots =
            vec![<(Sym, Usage)>::default(); Code::declared(lexicon.declared.len()).index()];
        for (index, &(symbol, _)) in lexicon.declared.iter().enumerate() {
            slots[Code::declared(index).index()].0 = symbol;
        }
        Self { symbols, slots, order: Vec::new() }
    }

    #[inline]
    fn intern(&mut self, code: Code, side: usize, entry: u32) -> Sym {
        match self.slots.get_mut(code.index()) {
            Some((symbol, usage)) if usage.count[side] > 0 => {
                usage.count[side] += 1;
                *symbol
            }
            _ => self.first_use(code, side, entry),
        }
    }

    #[cold]
    fn first_use(&mut self, code: Code, side: usize, entry: u32) -> Sym {
        if self.slots.len() <= code.index() {
            self.slots.resize(code.index() + 1, Default::default());
        }
        let (symbol, usage) = &mut self.slots[code.index()];
        if usage.count == [0, 0] && code != Code::EPSILON {
            self.order.push(code);
        }
        if let Some(letter) = code.as_letter() {
            *symbol = self.symbols.intern_char(letter);
        }
        (usage.count[side], usage.first[side]) = (1, entry);
        *symbol
    }

    fn finish(self, lexicon: &mut Lexicon) {
        lexicon.usage = vec![Usage::default(); self.symbols.len()];
        for code in self.order {
            let (symbol, usage) = self.slots[code.index()];
            lexicon.used.push(symbol);
            lexicon.usage[symbol.index()] = usage;
        }
    }
}
