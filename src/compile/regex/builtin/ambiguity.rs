//! The inputs that more than one path reads.

use super::{Built, accepted};
use crate::fst::{Arc, Budget, Fst, Interner, NOT_FINAL, Rows, StateId, Sym};

/// How two paths over the same input stand to each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Twins {
    Same,
    /// They parted when the first read nothing, so the second must not begin by doing the same.
    SecondWaits,
    Parted,
}

/// The minimal acceptor of the upper strings of `fst` that have two or more paths.
///
/// `fst` is deterministic over pairs. It is walked twice at once: quadratic at worst.
pub(crate) fn ambiguous_domain(fst: &Fst, budget: &Budget) -> Built {
    let mut states = Interner::starting_with((Fst::START, Fst::START, Twins::Same));
    let mut rows = Rows::default();
    while let Some((first, second, twins)) = states.get(rows.state_count()) {
        let mut step = |symbol: Sym, target: (StateId, StateId, Twins)| {
            rows.push(Arc::new(symbol, symbol, states.intern(target)));
        };
        for one in fst.arcs(first) {
            let symbol = accepted(one.upper);
            if symbol == Sym::EPSILON {
                let after = if twins == Twins::Parted { twins } else { Twins::SecondWaits };
                step(symbol, (one.target, second, after));
                if twins != Twins::Same {
                    continue;
                }
            }
            let arcs = fst.arcs(second);
            let from = arcs.partition_point(|arc| accepted(arc.upper) < symbol);
            for other in arcs[from..].iter().take_while(|arc| accepted(arc.upper) == symbol) {
                let after =
                    if twins == Twins::Same && one == other { twins } else { Twins::Parted };
                step(symbol, (one.target, other.target, after));
            }
        }
        if twins == Twins::Parted {
            for other in fst.arcs(second).iter().take_while(|arc| arc.upper == Sym::EPSILON) {
                step(Sym::EPSILON, (first, other.target, twins));
            }
        }
        let accepts = twins != Twins::Same && fst.is_final(first) && fst.is_final(second);
        rows.end_state(if accepts { 0.0 } else { NOT_FINAL });
        budget.check(rows.bytes() + states.bytes())?;
    }
    rows.finish(fst.alphabet()).minimize(budget)
}
