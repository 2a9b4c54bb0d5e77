//! Judging one string of pairs, rule by rule.

use super::alphabet::{EDGE, OTHER, PairId};
use super::bits::Bits;
use super::machine::ConditionId;
use super::residual::{FALSE, Residuals};
use super::rules::{Breach, Constraint, Rule, Rules, Trigger};
use crate::algorithms::IndirectSort;
use crate::fst::Sym;
use crate::source::Span;

/// Why a string of pairs is not accepted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rejection<'a> {
    /// The index of the offending pair, or of the pair before which an insertion is missing. At the
    /// end of the word it is the string's length.
    pub(crate) position: usize,
    /// The rule and how it is broken, or `None` if the pair is not feasible.
    pub(crate) rule: Option<(&'a Rule, Breach)>,
    /// The pair in the centre of a rule that was not applied.
    pub(crate) wanted: Option<(Sym, Sym)>,
}

impl Rules {
    /// The symbols on either side of a feasible pair, by which a test's text can be split.
    pub(crate) fn symbols(&self) -> Vec<Sym> {
        self.alphabet.symbols()
    }

    /// What `lexical` may be paired with; for epsilon, what may be inserted. A symbol that the rules
    /// never mention pairs with itself.
    pub(crate) fn surfaces(&self, lexical: Sym) -> Vec<Sym> {
        if lexical != Sym::EPSILON && !self.alphabet.mentions(lexical) {
            return vec![lexical];
        }
        self.alphabet.declared(lexical).iter().map(|&pair| self.alphabet.pair(pair).1).collect()
    }

    /// The `=>` conditions on a pair, each with its rule.
    pub(super) fn restrictions(&self, pair: PairId) -> impl Iterator<Item = (&Rule, ConditionId)> {
        self.triggered[pair]
            .iter()
            .map(|&number| &self.constraints[number as usize])
            .filter(|constraint| constraint.breach == Breach::OutOfContext)
            .flat_map(|constraint| &constraint.conditions)
            .map(|&(rule, condition)| (&self.rules[rule], condition))
    }

    /// The rules that allow a pair only in their contexts.
    pub(crate) fn confining(&self, lexical: Sym, surface: Sym) -> impl Iterator<Item = &Rule> {
        let pair = self.alphabet.find(lexical, surface);
        pair.into_iter().flat_map(|pair| self.restrictions(pair)).map(|(rule, _)| rule)
    }

    /// Where a pair is made feasible. For any other pair, where its lexical symbol or the Alphabet begins.
    pub(crate) fn declaration(&self, lexical: Sym, surface: Sym) -> Option<Span> {
        let pair = self.alphabet.find(lexical, surface).or(self
            .alphabet
            .declared(lexical)
            .first()
            .copied());
        let place = |pair| self.alphabet.declarations.get(&pair).copied();
        pair.and_then(place).or_else(|| self.alphabet.ids().find_map(place))
    }

    /// Every breach in a string of lexical and surface symbols, by position and then by rule; none
    /// if it is accepted. If some pairs are not feasible, only they are listed. Quadratic at worst.
    ///
    /// A pair outside all its `=>` contexts breaks each of the rules that share it.
    pub(crate) fn judge(&self, pairs: &[(Sym, Sym)]) -> Vec<Rejection<'_>> {
        let mut seen = vec![(0, EDGE)];
        let mut infeasible = Vec::new();
        for (position, &(lexical, surface)) in pairs.iter().enumerate() {
            match self.alphabet.find(lexical, surface) {
                Some(pair) => seen.push((position, pair)),
                None if lexical != surface || self.alphabet.mentions(lexical) => {
                    infeasible.push(Rejection { position, rule: None, wanted: None });
                }
                None => seen.extend(self.alphabet.readings(lexical).map(|_| (position, OTHER))),
            }
        }
        if !infeasible.is_empty() {
            return infeasible;
        }
        seen.push((pairs.len(), EDGE));
        let (positions, word): (Vec<usize>, Vec<PairId>) = seen.into_iter().unzip();

        let mut residuals = Residuals::new(&self.machine);
        let mut active = super::bits::empty(self.machine.left.len());
        let mut breaches = Vec::new();
        for (index, &pair) in word.iter().enumerate() {
            let gaps = self.gaps.iter().filter(|_| index > 0);
            for constraint in
                gaps.chain(&self.triggered[pair]).map(|&at| &self.constraints[at as usize])
            {
                if !obeyed(constraint, &active, &word[index..], &mut residuals) {
                    breaches.extend(constraint.conditions.iter().map(|&(rule, _)| {
                        (positions[index], rule, constraint.breach, constraint.pair)
                    }));
                }
            }
            active = self.machine.after(&active, pair);
        }
        breaches.indirect_sort();
        breaches.dedup_by_key(|&mut (position, rule, breach, _)| (position, rule, breach));
        let rejection = |(position, rule, breach, pair): (_, usize, _, Option<PairId>)| Rejection {
            wanted: pair
                .filter(|_| breach == Breach::NotApplied)
                .map(|pair| self.alphabet.pair(pair)),
            position,
            rule: Some((&self.rules[rule], breach)),
        };
        breaches.into_iter().map(rejection).collect()
    }
}

/// Whether a constraint that is set off at the start of `rest` is satisfied.
fn obeyed(
    constraint: &Constraint,
    active: &Bits,
    rest: &[PairId],
    residuals: &mut Residuals,
) -> bool {
    let demand = constraint.demand(residuals, active);
    let (mut residual, rest) = match constraint.trigger {
        Trigger::Gap => (demand, rest),
        Trigger::Pairs(_) => (demand, &rest[1..]),
        Trigger::Strings(start) => (residuals.after(start, demand), rest),
    };
    for &pair in rest {
        if residual <= FALSE {
            break;
        }
        residual = residuals.derive(residual, pair);
    }
    residuals.holds_at_end(residual)
}
