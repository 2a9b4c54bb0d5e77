//! Choosing the order in which to compose a chain of nets.
//!
//! Every choice rests on sizes alone, so it is the same on every run.

use std::sync::Arc;

use crate::fst::{Budget, FlagMode, Fst, OperationError};

/// The most rules in one pass over a net.
const BATCH: usize = 32;
/// How many times larger than the net a pass may grow before it is tried again with fewer rules.
const GROWTH: usize = 8;

/// Starts from the first net with a closed alphabet, as a rule the lexicon, and works outwards: rules
/// composed only with one another can grow far beyond anything that the lexicon needs.
pub(super) fn compose_all(
    mut factors: Vec<Arc<Fst>>,
    flags: FlagMode,
    budget: &Budget,
) -> Result<Arc<Fst>, OperationError> {
    let pivot = factors.iter().position(|fst| !fst.has_wildcards()).unwrap_or(0);
    // Where flags pass, composition is associative only among nets that have none.
    let free = flags == FlagMode::Ordinary || !factors[..pivot].iter().any(|fst| fst.has_flags());
    let pivot = if free { pivot } else { 0 };
    let after = factors.split_off(pivot + 1);
    let mut net = factors.remove(pivot);
    for group in group_small(factors, net.arc_count(), flags, budget)?.iter().rev() {
        net = Arc::new(group.compose(&net, flags, budget)?.minimize(budget)?);
    }
    apply_rules(net, &after.iter().map(|fst| &**fst).collect::<Vec<_>>(), flags, budget)
}

/// Composes neighbours for as long as that is cheaper than a pass over `arcs` arcs.
fn group_small(
    factors: Vec<Arc<Fst>>,
    arcs: usize,
    flags: FlagMode,
    budget: &Budget,
) -> Result<Vec<Arc<Fst>>, OperationError> {
    let allowance =
        Budget { bytes: budget.bytes.min(arcs * size_of::<crate::fst::Arc>()), ..budget.clone() };
    let mut groups: Vec<Arc<Fst>> = Vec::new();
    for next in factors {
        let Some(last) = groups.last_mut() else {
            groups.push(next);
            continue;
        };
        match last.compose(&next, flags, &allowance).and_then(|both| both.minimize(&allowance)) {
            Ok(both) => *last = Arc::new(both),
            Err(OperationError::TooLarge { .. }) => groups.push(next),
            Err(cause) => return Err(cause),
        }
    }
    Ok(groups)
}

/// Takes as many rules in one pass as leave the product near the size of the net.
fn apply_rules(
    mut net: Arc<Fst>,
    mut rules: &[&Fst],
    flags: FlagMode,
    budget: &Budget,
) -> Result<Arc<Fst>, OperationError> {
    let mut batch = BATCH;
    while !rules.is_empty() {
        let mut copies: usize = 1;
        let fits = |rule: &&&Fst| {
            copies = copies.saturating_mul(rule.lasting_states());
            copies <= GROWTH && rule.fits_pipeline(flags)
        };
        let count = rules.iter().take(batch).take_while(fits).count().max(1);
        let most_states = GROWTH * net.state_count() + 4096;
        let product = match &rules[..count] {
            [rule] => net.compose(rule, flags, budget)?,
            several => match net.compose_through(several, flags, most_states, budget) {
                Ok(Some(product)) => product,
                Ok(None) | Err(OperationError::TooLarge { .. }) => {
                    batch = count / 2;
                    continue;
                }
                Err(cause) => return Err(cause),
            },
        };
        if 4 * product.state_count() < most_states {
            batch = (batch * 2).min(BATCH);
        }
        rules = &rules[count..];
        drop(net);
        net = Arc::new(product.minimize(budget)?);
    }
    Ok(net)
}
