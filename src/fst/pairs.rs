//! Numbering the states of a product in which one operand is walked.

use hashbrown::HashMap;

use super::{Fst, StateId};

const NONE: u32 = u32::MAX;

/// Pairs of a walked state and a partner. Most states meet few partners, which need no hashing.
pub(super) struct Pairs<'a> {
    walked: &'a Fst,
    order: Vec<(StateId, u32)>,
    near: Vec<[(u32, StateId); 4]>,
    far: HashMap<u64, StateId>,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(walked: &'a Fst) -> Self {
        let near = vec![[(NONE, Fst::START); 4]; walked.state_count()];
        Self { walked, order: Vec::with_capacity(near.len()), near, far: HashMap::new() }
    }

    #[inline]
    pub(super) fn number(&mut self, state: StateId, partner: u32) -> StateId {
        let next = StateId::new(self.order.len());
        let number =
            match self.near[state].iter_mut().find(|slot| slot.0 == partner || slot.0 == NONE) {
                Some(slot) if slot.0 == partner => return slot.1,
                Some(slot) => {
                    *slot = (partner, next);
                    next
                }
                None => *self
                    .far
                    .entry(u64::from(state.bits()) << 32 | u64::from(partner))
                    .or_insert(next),
            };
        if number == next {
            self.order.push((state, partner));
        }
        number
    }

    /// The pair whose turn it is.
    #[inline]
    pub(super) fn get(&self, number: usize) -> Option<(StateId, u32)> {
        self.walked.prefetch(|turns| self.order.get(number + turns).map(|pair| pair.0), &self.near);
        self.order.get(number).copied()
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.order.len()
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        8 * self.order.len() + 20 * self.far.capacity()
    }
}
