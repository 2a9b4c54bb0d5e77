//! Letting the more specific of two conflicting `<=` rules win.

use hashbrown::HashSet;

use super::alphabet::{Alphabet, EDGE, PairId};
use super::bits::{self, Bits};
use super::machine::{BEGIN, Condition, ConditionId, Edge, Machine};
use super::residual::{FALSE, Residual, Residuals};
use super::rules::{Breach, Constraint, Trigger};
use crate::fst::{Budget, Interner, OperationError, SliceInterner};

/// Takes the `<=` rules of each lexical symbol in order. Where the contexts of one include all those
/// of another, it no longer applies in them; if they are the same, the later rule wins.
///
/// An error comes with the number of the rule at hand.
pub(super) fn resolve(
    machine: &mut Machine,
    constraints: &mut [Constraint],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<(), (usize, OperationError)> {
    let coercions: Vec<(usize, PairId)> = (constraints.iter().enumerate())
        .filter(|(_, constraint)| {
            constraint.breach == Breach::NotApplied && constraint.trigger != Trigger::Gap
        })
        .filter_map(|(index, constraint)| Some((index, constraint.pair?)))
        .collect();
    for (count, &(later, pair)) in coercions.iter().enumerate() {
        for &(earlier, _) in
            coercions[..count].iter().filter(|other| alphabet.same_lexical(pair).contains(&other.1))
        {
            let [(_, old), (rule, new)] =
                [earlier, later].map(|index| constraints[index].conditions[0]);
            let inside = containment(machine, alphabet, [old, new], budget);
            let (loser, [wide, specific]) = match inside.map_err(|cause| (rule, cause))? {
                Some(Inside::Second) => (earlier, [old, new]),
                Some(Inside::First) => (later, [new, old]),
                None => continue,
            };
            let specific = without_shared_exceptions(machine, specific, wide);
            let narrowed = machine.add_condition(Condition::Except(wide, specific));
            constraints[loser].conditions[0].1 = narrowed;
            // An insertion's constraint on gaps comes straight after the one on the other pairs of its lexical symbol.
            if let Some(gap) = constraints
                .get_mut(loser + 1)
                .filter(|next| next.trigger == Trigger::Gap && next.pair.is_some())
            {
                gap.conditions[0].1 = narrowed;
            }
        }
    }
    Ok(())
}

/// `specific` less its last exceptions, as far as `wide` has them too. Taking it from `wide` is the same
/// either way, and nested contexts would otherwise double the formula at each level.
fn without_shared_exceptions(
    machine: &Machine,
    mut specific: ConditionId,
    wide: ConditionId,
) -> ConditionId {
    let split = |condition: ConditionId| match machine.conditions[condition] {
        Condition::Except(rest, exception) => Some((rest, exception)),
        Condition::Anywhere(_) => None,
    };
    let exceptions = Vec::from_iter(
        std::iter::successors(split(wide), |&(rest, _)| split(rest)).map(|each| each.1),
    );
    while let Some((rest, _)) = split(specific).filter(|each| exceptions.contains(&each.1)) {
        specific = rest;
    }
    specific
}

/// Which of two conditions holds somewhere, and only where the other does.
enum Inside {
    First,
    /// Also if they are the same.
    Second,
}

/// Walks every set of left positions, and then every residual, that the two conditions tell apart.
fn containment(
    machine: &Machine,
    alphabet: &Alphabet,
    conditions: [ConditionId; 2],
    budget: &Budget,
) -> Result<Option<Inside>, OperationError> {
    let contexts = machine.contexts(&conditions);
    let relevant = leading_to(machine, contexts.iter().map(|context| context.left));
    let sources = bits::members(&relevant).chain([BEGIN]);
    let left_edges = sources.flat_map(|source| &machine.left[source as usize]);
    let left_pairs = distinct_pairs(
        machine,
        alphabet,
        left_edges.filter(|edge| bits::has(&relevant, edge.target)),
    );
    let mut rights = Interner::<_>::default();
    contexts.iter().for_each(|context| _ = rights.intern(context.right));
    let mut right_edges = Vec::new();
    let mut done = 0;
    while let Some(position) = rights.get(done) {
        right_edges.extend(&machine.right[position as usize]);
        machine.right[position as usize].iter().for_each(|edge| _ = rights.intern(edge.target));
        done += 1;
    }
    let right_pairs = distinct_pairs(machine, alphabet, right_edges.into_iter());

    let after = |active: &[u64], pair| {
        let mut next = machine.after(active, pair);
        bits::combine(&mut next, &relevant, |a, b| a & b);
        next
    };
    let mut residuals = Residuals::new(machine);
    let mut outcomes = HashSet::new();
    let mut lefts = SliceInterner::default();
    lefts.intern(&after(&[], EDGE));
    let mut done = 0;
    while done < lefts.len() {
        let active = lefts.get(done as u32).to_vec();
        outcomes.insert(conditions.map(|condition| residuals.holds(condition, &active)));
        left_pairs.iter().for_each(|&pair| _ = lefts.intern(&after(&active, pair)));
        budget.check(lefts.bytes())?;
        done += 1;
    }
    let mut possible = |wanted: [bool; 2]| {
        let mut pending = Interner::default();
        for outcome in &outcomes {
            let [first, second] =
                [0, 1].map(
                    |side| if wanted[side] { outcome[side] } else { residuals.not(outcome[side]) },
                );
            pending.intern(residuals.both(first, second));
        }
        satisfiable(pending, &mut residuals, &right_pairs, budget)
    };
    Ok(if !possible([true, true])? {
        None
    } else if !possible([false, true])? {
        Some(Inside::Second)
    } else {
        (!possible([true, false])?).then_some(Inside::First)
    })
}

/// One pair of each class that `edges` tell apart, the edge of the word aside.
fn distinct_pairs<'a>(
    machine: &Machine,
    alphabet: &Alphabet,
    edges: impl Iterator<Item = &'a Edge>,
) -> Vec<PairId> {
    let classes = bits::classes(alphabet.len(), edges.map(|edge| machine.sets.get(edge.pairs)));
    let mut seen = HashSet::new();
    alphabet.ids().filter(|&pair| pair != EDGE && seen.insert(classes[pair])).collect()
}

/// The left positions from which one of `goals` can be reached.
fn leading_to(machine: &Machine, goals: impl Iterator<Item = u32>) -> Bits {
    let mut found = bits::collect(machine.left.len(), goals);
    loop {
        let mut grown = false;
        for (position, edges) in machine.left.iter().enumerate().rev() {
            if !bits::has(&found, position as u32)
                && edges.iter().any(|edge| bits::has(&found, edge.target))
            {
                bits::insert(&mut found, position as u32);
                grown = true;
            }
        }
        if !grown {
            return found;
        }
    }
}

/// Whether the rest of some word makes one of the `pending` residuals true.
fn satisfiable(
    mut pending: Interner<Residual>,
    residuals: &mut Residuals,
    pairs: &[PairId],
    budget: &Budget,
) -> Result<bool, OperationError> {
    let mut done = 0;
    while let Some(residual) = pending.get(done) {
        let at_end = residuals.derive(residual, EDGE);
        if residuals.holds_at_end(at_end) {
            return Ok(true);
        } else if residual != FALSE {
            pairs.iter().for_each(|&pair| _ = pending.intern(residuals.derive(residual, pair)));
        }
        budget.check(residuals.bytes())?;
        done += 1;
    }
    Ok(false)
}
