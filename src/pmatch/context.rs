//! What must, or must not, stand beside a match.

use std::cell::{Cell, OnceCell};

use serde::{Deserialize, Serialize};

use crate::fst::{Fst, Sym, Symbols};
use crate::runtime::Matching;

/// The columns before those of the letters.
const EDGE: usize = 0;
const OTHER: usize = 1;
const FIRST_LETTER: usize = 2;

/// A deterministic automaton over code points, which reads away from the match.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct TextContext {
    is_negated: bool,
    /// Those that the wildcard does not stand for. Sorted.
    letters: Vec<char>,
    /// For each state, its columns and their targets in order. A final state has none, as it ends the search.
    states: Vec<Option<Vec<(usize, usize)>>>,
}

impl TextContext {
    /// `fst` is a deterministic acceptor. Fails with a symbol on its arcs that is no single code point.
    pub(crate) fn new(fst: &Fst, symbols: &Symbols, is_negated: bool) -> Result<Self, Sym> {
        let letter = |symbol: Sym| symbols.name(symbol).parse::<char>().ok();
        let mut letters = Vec::from_iter(fst.alphabet().iter().copied().filter_map(letter));
        letters.sort_unstable();
        let column = |symbol| match symbol {
            Sym::BOUNDARY => Ok(EDGE),
            Sym::IDENTITY => Ok(OTHER),
            _ => letter(symbol).map(|letter| column_of(&letters, letter)).ok_or(symbol),
        };
        let row = |state| {
            let arcs =
                fst.arcs(state).iter().map(|arc| Ok((column(arc.upper)?, arc.target.index())));
            let mut row = arcs.collect::<Result<Vec<_>, Sym>>()?;
            row.sort_unstable();
            Ok((!fst.is_final(state)).then_some(row))
        };
        let states = fst.states().map(row).collect::<Result<_, Sym>>()?;
        Ok(Self { is_negated, letters, states })
    }

    pub(super) fn is_valid(&self) -> bool {
        let mut arcs = self.states.iter().flatten().flatten();
        !self.states.is_empty() && arcs.all(|&(_, target)| target < self.states.len())
    }

    /// `text` runs from the match to the edge of the chunk. Also says whether its first letter decided.
    fn holds(&self, text: impl Iterator<Item = char>) -> (bool, bool) {
        let columns = text.map(|letter| column_of(&self.letters, letter)).chain([EDGE]);
        let (mut state, mut read) = (&self.states[0], 0);
        for column in columns.take(Matching::MAX_SYMBOLS) {
            let Some(row) = state else { break };
            read += 1;
            let Ok(arc) = row.binary_search_by_key(&column, |&(column, _)| column) else { break };
            state = &self.states[row[arc].1];
        }
        (state.is_none() != self.is_negated, read <= 1)
    }
}

/// A context, and its verdict for each letter of the basic plane that has decided it alone.
pub(super) struct ContextTest<'a> {
    context: &'a TextContext,
    verdicts: OnceCell<Vec<Cell<Option<bool>>>>,
}

impl<'a> ContextTest<'a> {
    pub(super) fn new(context: &'a TextContext) -> Self {
        Self { context, verdicts: OnceCell::new() }
    }

    #[inline]
    pub(super) fn holds(&self, text: impl Iterator<Item = char> + Clone) -> bool {
        let verdicts = self.verdicts.get_or_init(|| vec![Cell::new(None); 1 << 16]);
        let known = text.clone().next().and_then(|letter| verdicts.get(letter as usize));
        known.and_then(Cell::get).unwrap_or_else(|| {
            let (holds, is_decided) = self.context.holds(text);
            known.inspect(|known| known.set(is_decided.then_some(holds)));
            holds
        })
    }
}

#[inline]
fn column_of(letters: &[char], letter: char) -> usize {
    letters.binary_search(&letter).map_or(OTHER, |index| FIRST_LETTER + index)
}
