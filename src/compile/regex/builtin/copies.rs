//! `_eq`, which keeps the paths whose bracketed parts are copies of each other.

use super::Built;
use crate::fst::{Arc, Budget, Builder, FlagMode, Fst, OperationError, Side, StateId, Sym};

/// Stands in each bracketed part, after what has been compared so far.
const CURSOR: Sym = Sym::MARKER;
const PART_END: Sym = Sym::BOUNDARY;
const MAX_COPY_LENGTH: usize = 1_000;

/// Drops the paths on whose lower side two parts between `left` and `right` differ. Paths whose
/// brackets do not pair up are kept.
///
/// All the cursors of a string advance together, over one and the same symbol, and the string is
/// accepted if they reach their ends together. That takes a composition for each symbol of the
/// longest copy, and so the copies must be finitely many.
pub(super) fn equal_substrings(fst: &Fst, left: &Fst, right: &Fst, budget: &Budget) -> Built {
    let through = |strings: &Fst, change: &Fst| {
        strings.compose(change, FlagMode::Ordinary, budget)?.project(Side::Lower).minimize(budget)
    };
    let plain = Fst::union(&[left, right], budget)?.contains(budget)?.complement(budget)?;
    let [cursor, end] = [CURSOR, PART_END].map(|mark| Fst::path(&[(Sym::EPSILON, mark)]));
    let part = Fst::concatenate(&[left, &cursor, &plain, &end, right, &plain], budget)?;
    let marking =
        Fst::concatenate(&[&plain, &part.repeat(2, None, budget)?], budget)?.minimize(budget)?;
    let ends = Fst::path(&[(CURSOR, Sym::EPSILON), (PART_END, Sym::EPSILON)]);
    let finishing =
        Fst::union(&[&Fst::any(), &ends], budget)?.repeat(0, None, budget)?.minimize(budget)?;

    let mut kept = vec![marking.project(Side::Upper).complement(budget)?];
    let mut compared = through(&fst.project(Side::Lower).unweighted(), &marking)?;
    while !compared.is_empty() {
        if kept.len() > MAX_COPY_LENGTH {
            return Err(OperationError::Undefined(
                "`_eq` would have to copy strings of every length",
            ));
        }
        kept.push(through(&compared, &finishing)?);
        compared = through(&compared, &advance(&compared, budget)?)?;
        // Copies that have no end multiply with each symbol, so stop while stopping is quick.
        budget.check(24 * size_of_val(compared.all_arcs()))?;
    }
    let filter = Fst::union(&kept.iter().collect::<Vec<_>>(), budget)?.minimize(budget)?;
    fst.compose(&filter, FlagMode::Ordinary, budget)
}

/// Moves every cursor past the same one of the symbols that follow a cursor in `strings`.
fn advance(strings: &Fst, budget: &Budget) -> Built {
    let after_cursor = strings.all_arcs().iter().filter(|arc| arc.upper == CURSOR);
    let next = after_cursor.flat_map(|arc| strings.arcs(arc.target)).map(|arc| arc.upper);
    let mut next: Vec<Sym> = next.filter(|symbol| symbol.is_ordinary()).collect();
    next.sort_unstable();
    next.dedup();
    let mut builder = Builder::default();
    let pass_all = |builder: &mut Builder, state: StateId| {
        for &symbol in next.iter().chain(&[Sym::IDENTITY, PART_END]) {
            builder.add_arc(state, Arc::new(symbol, symbol, state));
        }
    };
    pass_all(&mut builder, Fst::START);
    let first = builder.add_state();
    builder.add_arc(Fst::START, Arc::new(CURSOR, Sym::EPSILON, first));
    for &symbol in &next {
        let [before, after, between] = [(); 3].map(|()| builder.add_state());
        builder.add_arc(first, Arc::new(symbol, symbol, after));
        builder.add_arc(before, Arc::new(symbol, symbol, after));
        builder.add_arc(after, Arc::new(Sym::EPSILON, CURSOR, between));
        builder.add_arc(between, Arc::new(CURSOR, Sym::EPSILON, before));
        builder.set_final(between, 0.0);
        pass_all(&mut builder, between);
        budget.check(builder.bytes())?;
    }
    Ok(builder.finish(&[]))
}
