//! Choosing the order in which to compose a chain of nets.
//!
//! Every choice rests on sizes alone, so it is the same on every run.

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

/// A reversed rule that was too large to determinize would have the product guess its state at every
/// step. Then the mirror images are composed, since `A .o. B` is `[A.r .o. B.r].r`.
///
/// The result is minimal, unless it is such a mirror image, or it `is_last` and would have grown manifold by that.
pub(super) fn compose_all(
    factors: Vec<Arc<Fst>>,
    flags: FlagMode,
    is_last: bool,
    budget: &Budget,
) -> Result<Arc<Fst>, OperationError> {
    // Flags that pass each other would do so in the other order.
    let is_symmetric =
        flags == FlagMode::Ordinary || factors.iter().filter(|fst| fst.has_flags()).count() < 2;
    if is_symmetric && let Some(mirrored) = mirror_images(&factors) {
        let product = compose_outwards(mirrored, flags, false, budget)?;
        return Ok(Arc::new(product.reverse()));
    }
    compose_outwards(factors, flags, is_last, budget)
}

/// `None` unless some factor is far from deterministic, and all those are deterministic backwards.
fn mirror_images(factors: &[Arc<Fst>]) -> Option<Vec<Arc<Fst>>> {
    let mut mirrors = Vec::new();
    for fst in factors {
        let mirror = (!fst.has_distinct_labels()).then(|| fst.reverse());
        if mirror.as_ref().is_some_and(|mirror| !mirror.has_distinct_labels()) {
            return None;
        }
        mirrors.push(mirror);
    }
    mirrors.iter().any(Option::is_some).then(|| {
        let mirror = |(mirror, fst): (Option<Fst>, &Arc<Fst>)| {
            Arc::new(mirror.unwrap_or_else(|| fst.reverse()))
        };
        mirrors.into_iter().zip(factors).map(mirror).collect()
    })
}

/// Starts from the first net with a closed alphabet, as a rule the lexicon, and works outwards: rules
/// composed only with one another can grow far beyond anything that the lexicon needs.
fn compose_outwards(
    factors: Vec<Arc<Fst>>,
    flags: FlagMode,
    is_last: bool,
    budget: &Budget,
) -> Result<Arc<Fst>, OperationError> {
    let deterministic = |fst: Arc<Fst>| match fst.is_deterministic() {
        true => Ok(fst),
        false => Arc::unwrap_or_clone(fst).minimal_if_small(budget).map(Arc::new),
    };
    let mut factors = factors.into_iter().map(deterministic).collect::<Result<Vec<_>, _>>()?;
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
    let rules = Vec::from_iter(after.iter().map(|fst| &**fst));
    net = apply_rules(net, &rules, flags, is_last && factors.is_empty(), budget)?;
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
            product.minimal_if_small(budget)?
        } else {
            product.minimize(budget)?
        });
    }
    Ok(net)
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
    is_last: bool,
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
        let may_stay_as_it_is = is_last && !net.is_deterministic();
        drop(net);
        net = Arc::new(match may_stay_as_it_is {
            true => product.minimal_if_small(budget)?,
            false => product.minimize(budget)?,
        });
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
