//! Ruling out choices of pairs that no word of the lexicon can justify together.
//!
//! [`Lookahead`] asks of each right context alone whether the lexicon can supply it. A reduplicated
//! prefix guesses several letters of the stem before the stem is reached. Each guess is then viable, and
//! their combinations multiply. Here the contexts that a state requires are followed through the lexicon
//! together, with no new rule coming in, which is cheap since all later choices lead to one residual.

use hashbrown::{HashMap, HashSet};

use super::letters::{Letter, Letters, SILENT};
use super::lookahead::Lookahead;
use super::residual::{FALSE, Residual, Residuals, TRUE};
use crate::fst::{Fst, StateId};

/// A state of the lexicon is looked into once the rules have come to it in this many further ways.
const CROWDED: u8 = 32;
/// The steps that may be spent at first, and those that each choice ruled out earns.
const FIRST_STEPS: usize = 200_000;
const STEPS_EARNED: usize = 300;

pub(super) struct Guesses<'a> {
    lexicon: &'a Fst,
    letters: &'a Letters,
    lookahead: &'a Lookahead,
    arrivals: Vec<u8>,
    /// By residual: what it requires together, once that is known. [`TRUE`] if it is under two contexts.
    required: Vec<Option<Residual>>,
    /// Whether some way on from the state makes the residual true.
    verdicts: HashMap<(StateId, Residual), bool>,
    derivatives: HashMap<(Residual, Letter), Box<[Residual]>>,
    steps_left: usize,
}

impl<'a> Guesses<'a> {
    pub(super) fn new(lexicon: &'a Fst, letters: &'a Letters, lookahead: &'a Lookahead) -> Self {
        let (required, verdicts, derivatives) = Default::default();
        let arrivals = vec![0; lexicon.state_count()];
        Self {
            lexicon,
            letters,
            lookahead,
            arrivals,
            required,
            verdicts,
            derivatives,
            steps_left: FIRST_STEPS,
        }
    }

    /// From the first arrival on, or never.
    #[cfg(test)]
    pub(super) fn check(&mut self, is_on: bool) {
        self.arrivals.fill(CROWDED);
        self.steps_left *= usize::from(is_on);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.required)
            + self.verdicts.allocation_size()
            + self.derivatives.allocation_size()
    }

    /// Counts an arrival at `state`, and tells whether [`Self::are_futile`] is worth asking.
    #[inline]
    pub(super) fn is_crowded(&mut self, state: StateId) -> bool {
        self.arrivals[state] = self.arrivals[state].saturating_add(1);
        self.arrivals[state] > CROWDED && self.steps_left > 0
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
        self.steps_left =
            (self.steps_left + usize::from(is_futile) * STEPS_EARNED).saturating_sub(1);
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
            let arcs = self
                .lexicon
                .arcs(state)
                .iter()
                .map(|arc| (self.letters.letter(arc.lower), arc.target));
            for (letter, target) in arcs.chain([(self.letters.insertion, state)]) {
                let viable = self.lookahead.viable(self.lookahead.at(target)).1;
                let derivatives = self.derivatives.entry((residual, letter)).or_insert_with(|| {
                    if letter == SILENT {
                        return [residual].into();
                    }
                    let mut all = Vec::from_iter(
                        self.letters
                            .pairs(letter)
                            .iter()
                            .map(|&pair| residuals.derive(residual, pair)),
                    );
                    all.sort_unstable();
                    all.dedup();
                    all.retain(|&derivative| derivative != FALSE);
                    all.into()
                });
                let next = derivatives
                    .iter()
                    .map(|&derivative| (target, residuals.narrow(derivative, viable)));
                pending.extend(next.filter(|&next| next.1 != FALSE && seen.insert(next)));
            }
        }
        self.verdicts.extend(seen.into_iter().map(|place| (place, false)));
        false
    }
}
