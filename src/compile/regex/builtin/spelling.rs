//! Nets that are about how strings are spelt.

use super::Built;
use super::rewiring::states_of;
use crate::algorithms::IndirectSort;
use crate::fst::{Arc, Budget, Fst, Rows, StateId, Sym, Symbols};

/// At most `most` insertions, deletions and substitutions of any symbols, each weighing 1.
pub(crate) fn levenshtein(most: u64, budget: &Budget) -> Built {
    const BYTES_PER_EDIT: usize = 32 * size_of::<Arc>();
    budget.check(usize::try_from(most).unwrap_or(usize::MAX).saturating_mul(BYTES_PER_EDIT))?;
    let (any, none) = (Sym::UNKNOWN, Sym::EPSILON);
    let mut rows = Rows::default();
    for made in 0..=most {
        let state = StateId::new(made as usize);
        rows.push(Arc::new(Sym::IDENTITY, Sym::IDENTITY, state));
        if made < most {
            for (upper, lower) in [(none, any), (any, none), (any, any)] {
                rows.push(Arc { upper, lower, weight: 1.0, target: state + 1 });
            }
        }
        rows.end_state(0.0);
    }
    Ok(rows.finish(&[]))
}

/// Splits each multichar symbol, other than a flag diacritic, into its letters. Linear in the result.
pub(super) fn letter_machine(fst: &Fst, symbols: &mut Symbols) -> Fst {
    let mut spellings = vec![Vec::new(); symbols.len()];
    for &symbol in fst.alphabet().iter().filter(|symbol| !symbol.is_flag()) {
        let name = symbols.name(symbol).to_owned();
        spellings[symbol.index()] =
            name.chars().map(|letter| symbols.intern_char(letter)).collect();
    }
    let letter = |symbol: Sym, index: usize| match &spellings[symbol.index()][..] {
        [] if index == 0 => symbol,
        letters => letters.get(index).copied().unwrap_or(Sym::EPSILON),
    };
    let mut builder = states_of(fst);
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let length = spellings[arc.upper.index()].len().max(spellings[arc.lower.index()].len());
            let (mut source, mut weight) = (state, arc.weight);
            for index in 0..length.max(1) {
                let target = if index + 1 < length { builder.add_state() } else { arc.target };
                let (upper, lower) = (letter(arc.upper, index), letter(arc.lower, index));
                builder.add_arc(source, Arc { upper, lower, weight, target });
                (source, weight) = (target, 0.0);
            }
        }
    }
    let is_whole = |symbol: &&Sym| spellings[symbol.index()].len() < 2;
    builder.finish(&fst.alphabet().iter().filter(is_whole).copied().collect::<Vec<_>>())
}

/// Gives the arcs of each state different lower symbols, so that a lower string names a path.
pub(super) fn lower_unique(fst: &Fst, keep_epsilons: bool, symbols: &mut Symbols) -> Fst {
    let widest = fst.states().map(|state| fst.arcs(state).len()).max().unwrap_or(0);
    let mut names: Vec<Sym> = fst.alphabet().iter().copied().filter(|s| !s.is_flag()).collect();
    names.indirect_sort_by(|&a, &b| symbols.name(a).cmp(symbols.name(b)));
    names.extend((names.len()..widest).map(|number| symbols.intern(&format!("@_ARC_{number}_@"))));
    let mut rows = Rows::default();
    for state in fst.states() {
        for (arc, &name) in fst.arcs(state).iter().zip(&names) {
            let upper = if arc.upper == Sym::IDENTITY { Sym::UNKNOWN } else { arc.upper };
            let lower = if keep_epsilons && arc.lower == Sym::EPSILON { arc.lower } else { name };
            rows.push(Arc { upper, lower, ..*arc });
        }
        rows.end_state(fst.final_weight(state));
    }
    rows.finish(fst.alphabet())
}
