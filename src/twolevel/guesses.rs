//! Ruling out choices of pairs that no word of the lexicon can justify together.
//!
//! [`Lookahead`] asks of each right context alone whether the lexicon can supply it. A reduplicated
//! prefix guesses several letters of the stem before the stem is reached. Each guess is then viable, and
//! their combinations multiply. Here the contexts that a state requires are followed through the lexicon
//! together, with no new rule coming in, which is cheap since all later choices lead to one residual.

use hashbrown::{HashMap, HashSet};

use super::bits::{self, Bits};
use super::letters::{Letter, Letters, SILENT};
use super::lookahead::Lookahead;
use super::residual::{FALSE, Residual, Residuals, TRUE};
use crate::algorithms::ids;
use crate::fst::{Fst, StateId};

/// A state of the lexicon is looked into once the rules have come to it in this many ways.
const CROWDED: usize = 32;
/// The steps that may be spent at first, and those that each choice ruled out earns.
const FIRST_STEPS: usize = 1_000_000;
const STEPS_EARNED: usize = 300;
/// What a choice that stays costs. Where few are ruled out, asking takes longer than it saves.
const STEPS_LOST: usize = 100;

pub(super) struct Guesses<'a> {
    lexicon: &'a Fst,
    letters: &'a Letters,
    lookahead: &'a Lookahead,
    crowded: usize,
    /// By residual: what it requires together, once that is known. [`TRUE`] if it is under two contexts.
    required: Vec<Option<Residual>>,
    /// Whether some way on from the state makes the residual true.
    verdicts: HashMap<(StateId, Residual), bool>,
    /// By right position: the letters with which a match can go on. Filled in as they are needed.
    next_letters: Vec<Bits>,
    steps_left: usize,
}

impl<'a> Guesses<'a> {
    pub(super) fn new(lexicon: &'a Fst, letters: &'a Letters, lookahead: &'a Lookahead) -> Self {
        let (required, verdicts, next_letters) = Default::default();
        Self {
            lexicon,
            letters,
            lookahead,
            crowded: CROWDED,
            required,
            verdicts,
            next_letters,
            steps_left: FIRST_STEPS,
        }
    }

    /// From the second arrival on, or never.
    #[cfg(test)]
    pub(super) fn check(&mut self, is_on: bool) {
        self.crowded = 0;
        self.steps_left *= usize::from(is_on);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.required) + self.verdicts.allocation_size()
    }

    /// Whether [`Self::are_futile`] is worth asking, at a state that has had so many `arrivals`.
    #[inline]
    pub(super) fn is_crowded(&self, arrivals: usize) -> bool {
        arrivals > self.crowded && self.steps_left > 0
    }

    /// True only if no word goes on from `state` so that `residual` holds.
    pub(super) fn are_futile(
        &mut self,
        state: StateId,
        residual: Residual,
        residuals: &mut Residuals,
    ) -> bool {
        self.required.resize(self.required.len().max(residual as usize + 1), None);
        let required = *self.required[residual as usize]
            .get_or_insert_with(|| residuals.required_together(residual).unwrap_or(TRUE));
        let is_futile = required != TRUE && !self.can_be_met((state, required), residuals);
        self.steps_left = match is_futile {
            true => self.steps_left + STEPS_EARNED,
            false => self.steps_left.saturating_sub(STEPS_LOST),
        };
        is_futile
    }

    /// Depth-first search. If it fails, so does every place that it has met.
    fn can_be_met(&mut self, start: (StateId, Residual), residuals: &mut Residuals) -> bool {
        if let Some(&known) = self.verdicts.get(&start) {
            return known;
        }
        let (mut seen, mut pending) = (HashSet::<_>::from([start]), vec![start]);
        while let Some(place @ (state, residual)) = pending.pop() {
            let is_met = match self.verdicts.get(&place) {
                Some(false) => continue,
                Some(true) => true,
                None => {
                    residual == TRUE
                        || self.lexicon.is_final(state) && residuals.holds_before_edge(residual)
                }
            };
            if is_met || self.steps_left == 0 {
                self.verdicts.insert(start, true);
                return true;
            }
            self.steps_left -= 1;
            let possible = self.possible_letters(residual, residuals);
            let arcs = self
                .lexicon
                .arcs(state)
                .iter()
                .map(|arc| (self.letters.letter(arc.lower), arc.target));
            for (letter, target) in arcs.chain([(self.letters.insertion, state)]) {
                let viable = self.lookahead.viable(self.lookahead.at(target)).1;
                let mut visit = |next: Residual| {
                    if next != FALSE && seen.insert((target, next)) {
                        pending.push((target, next));
                    }
                };
                if letter == SILENT {
                    visit(residuals.narrow(residual, viable));
                } else if bits::has(&possible, letter) {
                    for &pair in self.letters.pairs(letter) {
                        visit(residuals.advance(residual, pair, viable, TRUE));
                    }
                }
            }
        }
        self.verdicts.extend(seen.into_iter().map(|place| (place, false)));
        false
    }

    /// The letters with which every part of `required` can go on. Most of a state's arcs read none.
    fn possible_letters(&mut self, required: Residual, residuals: &Residuals) -> Bits {
        let (machine, letters) = (residuals.machine, self.letters);
        self.next_letters.resize(machine.right.len(), Vec::new());
        let mut possible = vec![u64::MAX; letters.len().div_ceil(64)];
        let mut of_part = possible.clone();
        for part in residuals.conjuncts(&required) {
            of_part.fill(0);
            for &choice in residuals.disjuncts(part) {
                let position = choice as usize / 2;
                let Some(next) = self.next_letters.get_mut(position) else {
                    of_part.fill(u64::MAX);
                    break;
                };
                if next.is_empty() {
                    let goes_on = |&pair: &_| {
                        machine.targets(&machine.right[position], pair).next().is_some()
                    };
                    let is_read = |&letter: &Letter| letters.pairs(letter).iter().any(goes_on);
                    *next = bits::collect(letters.len(), ids(letters.len()).filter(is_read));
                }
                bits::unite(&mut of_part, next);
            }
            bits::combine(&mut possible, &of_part, |a, b| a & b);
        }
        possible
    }
}
