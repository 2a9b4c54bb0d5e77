//! Minimization.

use std::borrow::Cow;
use std::sync::Arc as Shared;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::refine::{DEAD, alike, equivalent_states, signature};
use super::{Budget, Fst, OperationError, StateId};
use crate::algorithms::widen;

impl Fst {
    /// The smallest trimmed net that is deterministic in pairs and weights.
    ///
    /// After [`Self::determinize`], the states that a cycle leads to are sorted by partition
    /// refinement (Hopcroft 1971). The rest, as a rule all of a lexicon's stems, take one linear hashing
    /// pass, as in Revuz's algorithm for acyclic automata (1992).
    pub(crate) fn minimize(self, budget: &Budget) -> Result<Self, OperationError> {
        if self.properties.minimal {
            return Ok(self);
        }
        let mut fst = self;
        if let Cow::Owned(deterministic) = fst.determinize(budget)? {
            fst = deterministic;
        }
        let (ahead, behind) = fst.split_at_cycles();
        let (mut block_of, mut leaders) = match behind[..] {
            [] => (vec![DEAD; fst.state_count()], Vec::new()),
            _ => equivalent_states(&fst, &behind, budget)?,
        };
        if !ahead.is_empty() {
            fst.place_backwards(&ahead, &mut block_of, &mut leaders);
        }
        let mut minimal = fst.quotient(leaders.len(), &block_of);
        minimal.arcs.shrink_to_fit();
        Ok(minimal.known_minimal())
    }

    /// As [`Self::minimize`], but only trimmed if determinizing makes it several times larger.
    /// Lookup, composition and reversal need no deterministic net, though other operations do.
    pub(crate) fn minimal_if_small(self, budget: &Budget) -> Result<Self, OperationError> {
        const ALWAYS_SMALL: usize = 16 << 20;
        let bytes = budget.bytes.min(ALWAYS_SMALL + 4 * size_of_val(self.all_arcs()));
        let deterministic = match self.determinize(&Budget { bytes, ..budget.clone() }) {
            Err(OperationError::TooLarge { .. }) => return Ok(self.trim()),
            Err(cause) => return Err(cause),
            Ok(Cow::Owned(deterministic)) => deterministic,
            Ok(Cow::Borrowed(_)) => self,
        };
        deterministic.minimize(budget)
    }

    /// As [`Self::minimize`], with no copy of a net that is minimal already.
    pub(crate) fn minimize_shared(
        self: Shared<Self>,
        budget: &Budget,
    ) -> Result<Shared<Self>, OperationError> {
        match self.properties.minimal {
            true => Ok(self),
            false => Shared::unwrap_or_clone(self).minimize(budget).map(Shared::new),
        }
    }

    /// The states that no cycle leads to, in topological order, and the others.
    fn split_at_cycles(&self) -> (Vec<StateId>, Vec<StateId>) {
        let mut incoming = vec![0u32; self.state_count()];
        self.all_arcs().iter().for_each(|arc| incoming[arc.target] += 1);
        let mut ahead: Vec<StateId> = self.states().filter(|&state| incoming[state] == 0).collect();
        let mut done = 0;
        while let Some(&state) = ahead.get(done) {
            self.prefetch(|turns| ahead.get(done + turns).copied(), &incoming);
            done += 1;
            for arc in self.arcs(state) {
                incoming[arc.target] -= 1;
                if incoming[arc.target] == 0 {
                    ahead.push(arc.target);
                }
            }
        }
        (ahead, self.states().filter(|&state| incoming[state] > 0).collect())
    }

    /// Puts each state, last first, in the block whose leader it is like, or in a new one.
    fn place_backwards(
        &self,
        states: &[StateId],
        block_of: &mut [u32],
        leaders: &mut Vec<StateId>,
    ) {
        // Each leader is kept with half of its hash, so that most mismatches read no arcs.
        let rehash = |&(_, half): &(StateId, u32)| widen(half);
        let mut register = HashTable::with_capacity(leaders.len() + states.len());
        for (at, &leader) in leaders.iter().enumerate() {
            self.prefetch(|turns| leaders.get(at + turns).copied(), block_of);
            let half = signature(self, leader, block_of) as u32;
            register.insert_unique(widen(half), (leader, half), rehash);
        }
        for (at, &state) in states.iter().enumerate().rev() {
            self.prefetch(|turns| states.get(at.wrapping_sub(turns)).copied(), block_of);
            if !self.is_final(state)
                && self.arcs(state).iter().all(|arc| block_of[arc.target] == DEAD)
            {
                continue;
            }
            let half = signature(self, state, block_of) as u32;
            let same = |&(leader, other): &(StateId, u32)| {
                other == half && alike(self, leader, state, block_of)
            };
            block_of[state] = match register.entry(widen(half), same, rehash) {
                Entry::Occupied(entry) => block_of[entry.get().0],
                Entry::Vacant(entry) => {
                    entry.insert((state, half));
                    leaders.push(state);
                    leaders.len() as u32 - 1
                }
            };
        }
    }
}
