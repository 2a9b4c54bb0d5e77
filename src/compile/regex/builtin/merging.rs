//! Merging a filler into a template, as a Semitic root goes into its pattern.

use std::collections::BTreeMap;

use super::Built;
use crate::fst::{
    Arc, Budget, Builder, Fst, Interner, OperationError, Rows, Side, StateId, Sym, joint_alphabet,
    times,
};

/// Where the template has the name of a list, and the filler's next symbol is in that list, the
/// symbol takes the name's place. The filler must be used up, and no slot is left open that another
/// way of merging fills. Linear in the reachable product, and then a subtraction for each list.
pub(super) fn merge(
    template: &Fst,
    filler: &Fst,
    lists: &BTreeMap<Sym, Vec<Sym>>,
    budget: &Budget,
) -> Built {
    if !template.is_acceptor() || !filler.is_acceptor() {
        return Err(OperationError::Undefined("a merge takes languages, with no pairs in them"));
    }
    let alphabet = joint_alphabet([template, filler]);
    let template = template.extended(&alphabet, budget)?;
    let mut states = Interner::starting_with((Fst::START, Fst::START));
    let mut rows = Rows::default();
    while let Some((slot, next)) = states.get(rows.state_count()) {
        for arc in template.arcs(slot) {
            let members = lists.get(&arc.upper).map_or(&[][..], Vec::as_slice);
            let mut fitting =
                filler.arcs(next).iter().filter(|fill| members.contains(&fill.upper)).peekable();
            if fitting.peek().is_none() {
                rows.push(Arc { target: states.intern((arc.target, next)), ..*arc });
            }
            for fill in fitting {
                let target = states.intern((arc.target, fill.target));
                let weight = times(arc.weight, fill.weight);
                rows.push(Arc { upper: arc.upper, lower: fill.upper, weight, target });
            }
        }
        rows.end_state(times(template.final_weight(slot), filler.final_weight(next)));
        budget.check(rows.bytes() + states.bytes())?;
    }
    // Each slot's name is still on the upper side, above what filled it.
    let all = rows.finish(&alphabet).minimize(budget)?;
    let mut fullest = all.clone();
    for (&slot, members) in lists.iter().filter(|&(&slot, _)| all.knows(slot)) {
        fullest = fullest.subtract(&less_filled(&all, slot, members), budget)?.minimize(budget)?;
    }
    Ok(fullest.project(Side::Lower).prune_alphabet())
}

/// The paths of `merged` with at least one filled `slot` opened again, and the others filled anyhow.
fn less_filled(merged: &Fst, slot: Sym, members: &[Sym]) -> Fst {
    // Each state twice: before a slot has been opened, and after.
    let mut builder = Builder::with_states(2 * merged.state_count());
    let copy = |state: StateId, opened: usize| StateId::new(2 * state.index() + opened);
    for state in merged.states() {
        builder.set_final(copy(state, 1), merged.final_weight(state));
        for (arc, opened) in merged.arcs(state).iter().flat_map(|arc| [(arc, 0), (arc, 1)]) {
            let (source, target) = (copy(state, opened), copy(arc.target, opened));
            if arc.upper != slot || arc.lower == slot {
                builder.add_arc(source, Arc { target, ..*arc });
                continue;
            }
            builder.add_arc(source, Arc::new(slot, slot, copy(arc.target, 1)));
            for &member in members.iter().filter(|&&member| member != slot && merged.knows(member))
            {
                builder.add_arc(source, Arc::new(slot, member, target));
            }
        }
    }
    builder.finish(merged.alphabet())
}
