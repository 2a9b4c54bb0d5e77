//! How many paths a net has.

use std::fmt;

use crate::fst::Fst;

/// How many paths a net has, before its flags are checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathCount {
    /// So many.
    Exactly(u128),
    /// Finitely many, but more than 128 bits can count.
    Countless,
    /// Infinitely many.
    Cyclic,
}

/// Counts the paths of a trimmed net, with no regard to flags, in linear time.
pub(crate) fn count_paths(fst: &Fst) -> PathCount {
    let mut waiting = vec![0u32; fst.state_count()];
    for arc in fst.all_arcs() {
        waiting[arc.target] += 1;
    }
    let mut ready: Vec<_> = fst.states().filter(|&state| waiting[state] == 0).collect();
    let mut ways = vec![0u128; fst.state_count()];
    ways[Fst::START] = 1;
    let (mut total, mut visited) = (0u128, 0);
    while let Some(state) = ready.pop() {
        visited += 1;
        let here = ways[state];
        if fst.is_final(state) {
            total = total.saturating_add(here);
        }
        for arc in fst.arcs(state) {
            let target = arc.target.index();
            ways[target] = ways[target].saturating_add(here);
            waiting[target] -= 1;
            if waiting[target] == 0 {
                ready.push(arc.target);
            }
        }
    }
    match total {
        _ if visited < fst.state_count() => PathCount::Cyclic,
        u128::MAX => PathCount::Countless,
        _ => PathCount::Exactly(total),
    }
}

impl fmt::Display for PathCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(count) => write!(f, "{count}"),
            Self::Countless => f.write_str("more than 10^38"),
            Self::Cyclic => f.write_str("cyclic"),
        }
    }
}
