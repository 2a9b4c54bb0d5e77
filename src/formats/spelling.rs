//! The names that foma and HFST give to the reserved symbols, and the numbering of a net's symbols.

use super::Problem;
use crate::algorithms::IndirectSort;
use crate::fst::{Arc, Fst, StateId, Sym, Symbols};

/// The first three have these numbers in foma's and HFST's files too.
const RESERVED: [(Sym, &str); 4] = [
    (Sym::EPSILON, "@_EPSILON_SYMBOL_@"),
    (Sym::UNKNOWN, "@_UNKNOWN_SYMBOL_@"),
    (Sym::IDENTITY, "@_IDENTITY_SYMBOL_@"),
    (Sym::BOUNDARY, ".#."),
];

pub(super) const DEFAULT_SYMBOL: &str = "@_DEFAULT_SYMBOL_@";

pub(super) fn symbol(name: &str, symbols: &mut Symbols) -> Sym {
    match RESERVED.iter().find(|&&(_, reserved)| reserved == name) {
        Some(&(symbol, _)) => symbol,
        None => symbols.intern(name),
    }
}

pub(super) fn name(symbol: Sym, symbols: &Symbols) -> &str {
    RESERVED.get(symbol.index()).map_or_else(|| symbols.name(symbol), |&(_, name)| name)
}

pub(super) fn unwritable(name: &str, reason: &str) -> Problem {
    let shown: String = name.chars().take(40).flat_map(char::escape_debug).collect();
    format!("the symbol `{shown}` {reason}")
}

/// Which symbols stand on the given sides of some arc, by [`Sym::index`].
pub(super) fn used<const N: usize>(
    fst: &Fst,
    symbols: &Symbols,
    sides: impl Fn(&Arc) -> [Sym; N],
) -> Vec<bool> {
    let mut used = vec![false; symbols.len()];
    for symbol in fst.all_arcs().iter().flat_map(sides) {
        used[symbol.index()] = true;
    }
    used
}

/// What becomes of the symbols on no arc of a net with no wildcards, whose meaning they would narrow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unused {
    /// They would change how a lookup program splits words.
    Dropped,
    /// As HFST keeps them. GiellaLT makes the filters for one net from the alphabet of another.
    Kept,
}

/// The symbols of a file, in the order of their numbers there.
pub(super) struct Numbering {
    pub(super) order: Vec<Sym>,
    numbers: Vec<u32>,
}

/// An arc in a file's numbers.
#[derive(Clone, Copy)]
pub(super) struct Numbered {
    pub(super) input: u32,
    pub(super) output: u32,
    pub(super) weight: f32,
    pub(super) target: StateId,
}

impl Numbered {
    #[inline]
    fn label(&self) -> u64 {
        u64::from(self.input) << 32 | u64::from(self.output)
    }
}

impl Numbering {
    /// Epsilon, unknown and identity, then the rest by name.
    pub(super) fn of(fst: &Fst, symbols: &Symbols, unused: Unused) -> Result<Self, Problem> {
        let used = used(fst, symbols, |arc| [arc.upper, arc.lower]);
        let mut rest = fst.alphabet().to_vec();
        let is_kept = |symbol: Sym| {
            let name = symbols.name(symbol);
            unused == Unused::Kept
                && !name.starts_with("@_")
                && !name.contains('\0')
                && name != ".#."
        };
        rest.retain(|&symbol| used[symbol.index()] || fst.has_wildcards() || is_kept(symbol));
        for name in rest.iter().map(|&symbol| symbols.name(symbol)) {
            if name == DEFAULT_SYMBOL || RESERVED.iter().any(|&(_, reserved)| reserved == name) {
                return Err(unwritable(name, "has a special meaning there"));
            } else if name.contains('\0') {
                return Err(unwritable(name, "holds a zero byte"));
            }
        }
        rest.extend(used[Sym::BOUNDARY.index()].then_some(Sym::BOUNDARY));
        rest.indirect_sort_by_key(|&symbol| name(symbol, symbols));
        let order = [Sym::EPSILON, Sym::UNKNOWN, Sym::IDENTITY].into_iter().chain(rest).collect();
        Ok(Self::in_order(order, symbols))
    }

    pub(super) fn in_order(order: Vec<Sym>, symbols: &Symbols) -> Self {
        let mut numbers = vec![0; symbols.len()];
        for (number, symbol) in order.iter().enumerate() {
            numbers[symbol.index()] = number as u32;
        }
        Self { order, numbers }
    }

    /// Fills `row` with `arcs`, renumbered and sorted by their new numbers.
    pub(super) fn row(&self, arcs: &[Arc], row: &mut Vec<Numbered>) {
        row.clear();
        row.extend(arcs.iter().map(|arc| Numbered {
            input: self.numbers[arc.upper.index()],
            output: self.numbers[arc.lower.index()],
            weight: arc.weight,
            target: arc.target,
        }));
        if row.len() > 1 {
            row.sort_by_key(Numbered::label);
        }
    }
}
