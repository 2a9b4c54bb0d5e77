//! The states of the product, and the order in which they get their arcs.
//!
//! All the states that wait at one state of the lexicon are taken together, in sweeps through the
//! lexicon from its start. They share arcs, viable sets and targets, which so stay in the processor's
//! cache. Breadth first, a product of millions of states waits for memory at every step.

use hashbrown::HashMap;

use super::bits::{self, Bits};
use super::lookahead::{Lookahead, ViableSet};
use super::runner::RuleState;
use crate::fst::{Fst, StateId};

/// What is kept for a state of the lexicon, side by side for the sake of the cache.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Slot {
    viable_set: ViableSet,
    /// Its place in a sweep.
    rank: u32,
    /// The first state of the rules met here, and its number. Most have no second, and need no hashing.
    first: Option<(RuleState, StateId)>,
    /// One more than its place in [`Agenda::others`], or 0.
    others: u32,
    /// The head of its list of waiting states.
    waiting: StateId,
}

pub(super) struct Agenda<'a> {
    slots: Vec<Slot>,
    /// The further states at a state of the lexicon. [`StateId::NONE`] is for one that was turned down.
    others: Vec<HashMap<RuleState, StateId>>,
    /// By number, in the order found.
    states: Vec<(StateId, RuleState)>,
    /// By number: the next in its list while it waits, and then its turn.
    links: Vec<StateId>,
    turns: usize,
    postorder: &'a [StateId],
    /// The ranks at which states wait.
    busy: Bits,
    rank: usize,
}

impl<'a> Agenda<'a> {
    pub(super) fn new(lexicon: &Fst, lookahead: &'a Lookahead) -> Self {
        let slot = |state| Slot {
            viable_set: lookahead.at(state),
            rank: 0,
            first: None,
            others: 0,
            waiting: StateId::NONE,
        };
        let mut slots: Vec<Slot> = lexicon.states().map(slot).collect();
        let postorder = &lookahead.postorder;
        (0..).zip(postorder.iter().rev()).for_each(|(rank, &state)| slots[state].rank = rank);
        let (others, states, links) = Default::default();
        let busy = bits::empty(postorder.len());
        Self { slots, others, states, links, turns: 0, postorder, busy, rank: 0 }
    }

    #[inline]
    pub(super) fn viable_set(&self, state: StateId) -> ViableSet {
        self.slots[state].viable_set
    }

    pub(super) fn states(&self) -> &[(StateId, RuleState)] {
        &self.states
    }

    pub(super) fn bytes(&self) -> usize {
        self.states.len() * 36
    }

    /// The number of a state. A new one waits for its turn, unless `is_futile` turns it down. That is
    /// told how many have come to this state of the lexicon before.
    #[inline]
    pub(super) fn number(
        &mut self,
        state: StateId,
        rule_state: RuleState,
        is_futile: impl FnOnce(usize) -> bool,
    ) -> Option<StateId> {
        let (slot, number) = (&mut self.slots[state], StateId::new(self.states.len()));
        match slot.first {
            Some((first, known)) if first == rule_state => return Some(known),
            None => slot.first = Some((rule_state, number)),
            Some(_) => {
                if slot.others == 0 {
                    self.others.push(HashMap::new());
                    slot.others = self.others.len() as u32;
                }
                let others = &mut self.others[slot.others as usize - 1];
                let earlier = others.len() + 1;
                let is_new = || if is_futile(earlier) { StateId::NONE } else { number };
                match *others.entry(rule_state).or_insert_with(is_new) {
                    StateId::NONE => return None,
                    known if known != number => return Some(known),
                    _ => {}
                }
            }
        }
        self.states.push((state, rule_state));
        self.links.push(std::mem::replace(&mut slot.waiting, number));
        bits::insert(&mut self.busy, slot.rank);
        Some(number)
    }

    /// The number of the state whose turn it is.
    #[inline]
    pub(super) fn next(&mut self) -> Option<StateId> {
        if self.turns == self.states.len() {
            return None;
        }
        let mut word = self.rank / 64;
        let mut ahead = self.busy[word] >> (self.rank % 64) << (self.rank % 64);
        while ahead == 0 {
            word = (word + 1) % self.busy.len();
            ahead = self.busy[word];
        }
        self.rank = 64 * word + ahead.trailing_zeros() as usize;
        let slot = &mut self.slots[self.postorder[self.postorder.len() - 1 - self.rank]];
        let number = slot.waiting;
        slot.waiting = std::mem::replace(&mut self.links[number], StateId::new(self.turns));
        self.busy[word] &= !(u64::from(slot.waiting == StateId::NONE) << (self.rank % 64));
        self.turns += 1;
        Some(number)
    }

    /// Each state's turn, by its number, once all have had one. No state can be numbered after this.
    pub(super) fn take_turns(&mut self) -> Vec<StateId> {
        self.others = Vec::new();
        std::mem::take(&mut self.links)
    }
}
