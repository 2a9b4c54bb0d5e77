//! Letting the more specific of two conflicting `<=` rules win.

use hashbrown::HashSet;

use super::alphabet::{Alphabet, EDGE, PairId};
use super::bits::{self, Bits};
use super::claim::{Claim, Claims, FALSE};
use super::machine::{Condition, ConditionId, Machine};
use super::rules::{Breach, Constraint, Trigger};
use crate::fst::{Budget, Interner, Refusal, SliceInterner};

/// Takes the `<=` rules of each lexical symbol in order. Where the contexts of one include all those
/// of another, it no longer applies in them; if they are the same, the later rule wins.
///
/// A refusal comes with the number of the rule at hand.
pub(super) fn resolve(
    machine: &mut Machine,
    constraints: &mut [Constraint],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<(), (usize, Refusal)> {
    let coercions: Vec<(usize, PairId)> = (constraints.iter().enumerate())
        .filter(|(_, constraint)| {
            constraint.breach == Breach::NotApplied && constraint.trigger != Trigger::Gap
        })
        .filter_map(|(index, constraint)| Some((index, constraint.pair?)))
        .collect();
    for (count, &(later, pair)) in coercions.iter().enumerate() {
        for &(earlier, _) in
            coercions[..count].iter().filter(|other| alphabet.rivals(pair).contains(&other.1))
        {
            let [(_, old), (rule, new)] =
                [earlier, later].map(|index| constraints[index].conditions[0]);
            let overlap = Overlap::of(machine, alphabet, [old, new], budget)
                .map_err(|refusal| (rule, refusal))?;
            let (loser, narrowed) = match overlap {
                Overlap { both: true, only: [_, false] } => (earlier, Condition::Except(old, new)),
                Overlap { both: true, only: [false, _] } => (later, Condition::Except(new, old)),
                _ => continue,
            };
            let narrowed = machine.add_condition(narrowed);
            constraints[loser].conditions[0].1 = narrowed;
            // An insertion's constraint on gaps comes straight after the one on its rivals.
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

/// Whether some place in some word meets both of two conditions, and whether one meets each alone.
struct Overlap {
    both: bool,
    only: [bool; 2],
}

impl Overlap {
    fn of(
        machine: &Machine,
        alphabet: &Alphabet,
        conditions: [ConditionId; 2],
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let relevant =
            leading_to(machine, machine.contexts(&conditions).iter().map(|context| context.left));
        let after = |active: &[u64], pair| {
            let mut next = machine.after(active, pair);
            bits::combine(&mut next, &relevant, |a, b| a & b);
            next
        };
        let mut claims = Claims::new(machine);
        let mut outcomes = HashSet::new();
        let mut lefts = SliceInterner::default();
        lefts.intern(&after(&[], EDGE));
        let mut done = 0;
        while done < lefts.len() {
            let active = lefts.get(done as u32).to_vec();
            outcomes.insert(conditions.map(|condition| claims.holds(condition, &active)));
            alphabet.ids().skip(1).for_each(|pair| drop(lefts.intern(&after(&active, pair))));
            budget.check(lefts.bytes())?;
            done += 1;
        }
        let mut possible = |wanted: [bool; 2]| {
            let mut pending = Interner::default();
            for outcome in &outcomes {
                let [first, second] = [0, 1].map(|side| {
                    if wanted[side] { outcome[side] } else { claims.not(outcome[side]) }
                });
                pending.intern(claims.both(first, second));
            }
            satisfiable(pending, &mut claims, alphabet, budget)
        };
        Ok(Self {
            both: possible([true, true])?,
            only: [possible([true, false])?, possible([false, true])?],
        })
    }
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

/// Whether the rest of some word makes one of the `pending` claims true.
fn satisfiable(
    mut pending: Interner<Claim>,
    claims: &mut Claims,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<bool, Refusal> {
    let mut done = 0;
    while let Some(claim) = pending.get(done) {
        let at_end = claims.derive(claim, EDGE);
        if claims.holds_at_end(at_end) {
            return Ok(true);
        } else if claim != FALSE {
            alphabet
                .ids()
                .skip(1)
                .for_each(|pair| drop(pending.intern(claims.derive(claim, pair))));
        }
        budget.check(claims.bytes())?;
        done += 1;
    }
    Ok(false)
}
