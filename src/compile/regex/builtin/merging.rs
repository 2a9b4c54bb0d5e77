//! Merging a filler into a template, as a Semitic root goes into its pattern.

use std::collections::BTreeMap;

use super::Built;
use crate::fst::{Arc, Budget, Fst, Interner, Refusal, Rows, Sym, joint_alphabet};

/// Where the template has the name of a list, and the filler's next symbol is in that list, the
/// symbol takes the name's place. The filler must be used up. Linear in the reachable product.
pub(super) fn merge(
    template: &Fst,
    filler: &Fst,
    lists: &BTreeMap<Sym, Vec<Sym>>,
    budget: &Budget,
) -> Built {
    if !template.is_acceptor() || !filler.is_acceptor() {
        return Err(Refusal::Undefined("a merge takes languages, with no pairs in them"));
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
                rows.push(Arc { target, weight: arc.weight + fill.weight, ..*fill });
            }
        }
        rows.end_state(template.final_weight(slot) + filler.final_weight(next));
        budget.check(rows.bytes() + states.bytes())?;
    }
    Ok(rows.finish(&alphabet))
}
