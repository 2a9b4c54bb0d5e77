//! Choosing the order in which to compose a chain of nets.
//!
//! Every choice rests on sizes alone, so it is the same on every run.

use std::borrow::Cow;
use std::sync::Arc;

use crate::fst::{Budget, FlagMode, Fst, OperationError, Sym};

/// The most rules in one pass over a net.
const BATCH: usize = 64;
/// How many times larger than the net a pass may grow before it is tried again with fewer rules.
const GROWTH: usize = 8;
/// The same for a pass that is only hoped to stay small.
const HOPEFUL_GROWTH: usize = 3;
/// A hope that fails costs a few passes, so it must stand to save more.
const MIN_PASSES_SAVED: usize = 8;
/// So many states cost nothing to speak of, whatever the net's size.
const SMALL: usize = 16_384;

/// Starts from the first net with a closed alphabet, as a rule the lexicon, and works outwards: rules
/// composed only with one another can grow far beyond anything that the lexicon needs.
///
/// The result is minimal, unless it `is_last` and would have grown manifold by that.
pub(super) fn compose_all(
    mut factors: Vec<Arc<Fst>>,
    flags: FlagMode,
    is_last: bool,
    budget: &Budget,
) -> Result<Arc<Fst>, OperationError> {
    let pivot = factors.iter().position(|fst| !fst.has_wildcards()).unwrap_or(0);
    // Where flags pass, composition is associative only among nets that have none.
    let free = flags == FlagMode::Ordinary || !factors[..pivot].iter().any(|fst| fst.has_flags());
    let pivot = if free { pivot } else { 0 };
    let is_associative = flags == FlagMode::Ordinary
        || factors.iter().enumerate().all(|(at, fst)| at == pivot || !fst.has_flags());
    let after = factors.split_off(pivot + 1);
    let mut net = factors.remove(pivot);
    // Erasing from the upper side can multiply a net as it is determinized, so that is left to the last.
    let erases = |fst: &Arc<Fst>| fst.all_arcs().iter().any(|arc| arc.upper == Sym::EPSILON);
    let postponed =
        factors.iter().rposition(erases).filter(|_| is_associative).map_or(0, |last| last + 1);
    let nearer = factors.split_off(postponed);
    net = apply_above(nearer, net, flags, false, budget)?;
    net = apply_rules(net, &after.iter().map(|fst| &**fst).collect::<Vec<_>>(), flags, budget)?;
    apply_above(factors, net, flags, is_last, budget)
}

fn apply_above(
    factors: Vec<Arc<Fst>>,
    mut net: Arc<Fst>,
    flags: FlagMode,
    is_last: bool,
    budget: &Budget,
) -> Result<Arc<Fst>, OperationError> {
    for (position, group) in
        group_small(factors, net.arc_count(), flags, budget)?.iter().enumerate().rev()
    {
        let product = group.compose(&net, flags, budget)?;
        net = Arc::new(if is_last && position == 0 {
            minimal_if_small(product, budget)?
        } else {
            product.minimize(budget)?
        });
    }
    Ok(net)
}

/// Lookup needs no deterministic net, though other operations do.
fn minimal_if_small(net: Fst, budget: &Budget) -> Result<Fst, OperationError> {
    const ALWAYS_SMALL: usize = 16 << 20;
    let bytes = budget.bytes.min(ALWAYS_SMALL + 4 * size_of_val(net.all_arcs()));
    let deterministic = match net.determinize(&Budget { bytes, ..budget.clone() }) {
        Err(OperationError::TooLarge { .. }) => return Ok(net.trim()),
        Err(cause) => return Err(cause),
        Ok(Cow::Owned(deterministic)) => deterministic,
        Ok(Cow::Borrowed(_)) => net,
    };
    deterministic.minimize(budget)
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
///
/// Rules that remember much, as those of vowel harmony do, could each multiply the net. As a rule they
/// remember the same thing, so they are tried together first. Each failure doubles the passes for which
/// the worst is assumed, so that little is lost on rules that do multiply.
fn apply_rules(
    mut net: Arc<Fst>,
    mut rules: &[&Fst],
    flags: FlagMode,
    budget: &Budget,
) -> Result<Arc<Fst>, OperationError> {
    let (mut batch, mut cautious_passes, mut penalty) = (BATCH, 0usize, 2);
    let mut has_paid = false;
    while !rules.is_empty() {
        let fitting =
            rules.iter().take(batch).take_while(|rule| rule.fits_pipeline(flags)).count().max(1);
        let safe = safe_count(&rules[..fitting]);
        let starts = std::iter::successors(Some(0), |&done| {
            (done < fitting).then(|| done + safe_count(&rules[done..fitting]))
        });
        let is_worth_a_try =
            cautious_passes == 0 && (has_paid || starts.count() > MIN_PASSES_SAVED);
        let count = if is_worth_a_try { fitting } else { safe };
        let most_states =
            if count > safe { HOPEFUL_GROWTH } else { GROWTH } * net.state_count() + SMALL;
        let product = match &rules[..count] {
            [rule] => net.compose(rule, flags, budget)?,
            several => match net.compose_through(several, flags, most_states, budget) {
                Ok(Some(product)) => product,
                Ok(None) | Err(OperationError::TooLarge { .. }) if count > safe => {
                    (cautious_passes, penalty) = (penalty, 2 * penalty);
                    continue;
                }
                Ok(None) | Err(OperationError::TooLarge { .. }) => {
                    batch = count / 2;
                    continue;
                }
                Err(cause) => return Err(cause),
            },
        };
        if 4 * product.state_count() < GROWTH * net.state_count() + SMALL {
            batch = (batch * 2).min(BATCH);
        }
        (rules, cautious_passes) = (&rules[count..], cautious_passes.saturating_sub(1));
        has_paid |= count > safe;
        drop(net);
        net = Arc::new(product.minimize(budget)?);
    }
    Ok(net)
}

/// How many of the rules may go in one pass if each multiplies the net as far as it can. At least one.
fn safe_count(rules: &[&Fst]) -> usize {
    let mut copies: usize = 1;
    let is_safe = |rule: &&&Fst| {
        copies = copies.saturating_mul(rule.lasting_states());
        copies <= GROWTH
    };
    rules.iter().take_while(is_safe).count().max(1)
}
