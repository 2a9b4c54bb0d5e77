//! Whether, and where, a transducer changes its input.

use super::{Built, accepted};
use crate::fst::{
    Arc, Budget, FlagMode, Fst, Interner, NOT_FINAL, OperationError, Rows, Side, SliceInterner, Sym,
};

/// The symbols that one side of a path has and the other has yet to repeat.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Lead(Side, u32);

struct Leads(SliceInterner<Sym>);

impl Leads {
    const NONE: Lead = Lead(Side::Upper, 0);

    fn new() -> Self {
        let mut strings = SliceInterner::default();
        strings.intern(&[]);
        Self(strings)
    }

    /// The lead after `arc`, or `None` if the two sides can now differ.
    fn after(&mut self, lead: Lead, arc: &Arc) -> Option<Lead> {
        if arc.upper.is_wildcard() || arc.lower.is_wildcard() {
            return (arc.upper == Sym::IDENTITY && lead == Self::NONE).then_some(lead);
        }
        let Lead(side, string) = lead;
        let mut ahead = self.0.get(string).to_vec();
        ahead.extend(Some(arc.on(side)).filter(|&symbol| symbol != Sym::EPSILON));
        let (side, rest) = match (arc.on(side.other()), ahead.split_first()) {
            (Sym::EPSILON, _) => (side, &ahead[..]),
            (symbol, Some((&first, rest))) => (side, (symbol == first).then_some(rest)?),
            (symbol, None) => (side.other(), &[symbol][..]),
        };
        Some(if rest.is_empty() { Self::NONE } else { Lead(side, self.0.intern(rest)) })
    }
}

/// Whether each path has one string on both sides. `fst` is trimmed.
///
/// In an identity every way to a state leaves the same lead, so each arc is followed once.
pub(crate) fn is_identity(fst: &Fst, budget: &Budget) -> Result<bool, OperationError> {
    let (mut leads, mut lead_at) = (Leads::new(), vec![None; fst.state_count()]);
    let mut waiting = vec![(Fst::START, Leads::NONE)];
    lead_at[0] = Some(Leads::NONE);
    while let Some((state, lead)) = waiting.pop() {
        if fst.is_final(state) && lead != Leads::NONE {
            return Ok(false);
        }
        for arc in fst.arcs(state) {
            let Some(next) = leads.after(lead, arc) else { return Ok(false) };
            match lead_at[arc.target].replace(next) {
                None => waiting.push((arc.target, next)),
                Some(earlier) if earlier != next => return Ok(false),
                Some(_) => {}
            }
        }
        budget.check(leads.0.bytes())?;
    }
    Ok(true)
}

/// Whether each upper string has at most one lower string: any two that it has are the same.
pub(crate) fn is_functional(fst: &Fst, budget: &Budget) -> Result<bool, OperationError> {
    is_identity(&fst.invert().compose(fst, FlagMode::Ordinary, budget)?.trim(), budget)
}

/// The upper strings that map to some other string.
///
/// That need not be a regular language, so a path is taken to change its input once it has come
/// into a cycle with two different leads. On a net without cycles the result is exact.
pub(super) fn changed_inputs(fst: &Fst, budget: &Budget) -> Built {
    let components = fst.components(|_| true);
    let (mut leads, mut lead_at) = (Leads::new(), vec![Leads::NONE; fst.state_count()]);
    let mut states = Interner::starting_with((Fst::START, Some(Leads::NONE)));
    let mut rows = Rows::default();
    while let Some((state, lead)) = states.get(rows.state_count()) {
        for arc in fst.arcs(state) {
            let target = arc.target.index();
            let next = lead.and_then(|lead| leads.after(lead, arc)).filter(|&next| {
                if lead_at[target] == Leads::NONE {
                    lead_at[target] = next;
                }
                let on_cycle = components.cyclic[components.of_node[target] as usize];
                !on_cycle || next == Leads::NONE || next == lead_at[target]
            });
            let symbol = accepted(arc.upper);
            rows.push(Arc::new(symbol, symbol, states.intern((arc.target, next))));
        }
        let accepts = fst.is_final(state) && lead != Some(Leads::NONE);
        rows.end_state(if accepts { 0.0 } else { NOT_FINAL });
        budget.check(rows.bytes() + states.bytes() + leads.0.bytes())?;
    }
    Ok(rows.finish(fst.alphabet()))
}
