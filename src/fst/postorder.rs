//! The order in which a depth-first search leaves the states.

use super::{Fst, StateId};

/// The states that state 0 reaches, each after its successors unless a cycle forbids it. Linear.
pub(crate) fn postorder<I: Iterator<Item = StateId>>(
    states: usize,
    successors: impl Fn(StateId) -> I,
) -> Vec<StateId> {
    let mut seen = vec![false; states];
    seen[0] = true;
    let mut path = vec![(Fst::START, successors(Fst::START))];
    let mut order = Vec::with_capacity(states);
    while let Some((state, rest)) = path.last_mut() {
        match rest.find(|&next| !std::mem::replace(&mut seen[next], true)) {
            Some(next) => path.push((next, successors(next))),
            None => {
                order.push(*state);
                path.pop();
            }
        }
    }
    order
}
