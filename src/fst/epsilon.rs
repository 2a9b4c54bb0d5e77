//! Epsilon removal, with weights.

use std::collections::VecDeque;

use super::{Arc, Budget, Fst, NOT_FINAL, Refusal, Rows, StateId, Weight, times};

impl Fst {
    /// The arcs of `state` with epsilon on both sides, and the others.
    #[inline]
    pub(super) fn split_epsilons(&self, state: StateId) -> (&[Arc], &[Arc]) {
        let arcs = self.arcs(state);
        arcs.split_at(arcs.iter().take_while(|arc| arc.label() == 0).count())
    }

    /// The same relation with no epsilon arcs. A cycle of them must not have a negative weight.
    ///
    /// Runs Bellman-Ford over the epsilon arcs from each state that stays: at worst the number of
    /// states times that search, and near linear where closures are small.
    pub(crate) fn remove_epsilons(&self, budget: &Budget) -> Result<Self, Refusal> {
        let mut closure = Closure::new(self);
        let mut numbers = vec![None; self.state_count()];
        numbers[Self::START as usize] = Some(0);
        let mut order = vec![Self::START];
        let mut rows = Rows::default();
        let mut row = Vec::new();
        while let Some(&state) = order.get(rows.state_count()) {
            let mut final_weight = NOT_FINAL;
            for (member, distance) in closure.of(state)? {
                final_weight = final_weight.min(times(distance, self.final_weight(member)));
                let arcs = self.split_epsilons(member).1.iter();
                row.extend(arcs.map(|arc| Arc { weight: times(distance, arc.weight), ..*arc }));
            }
            row.sort_by(|a, b| {
                (a.label(), a.target)
                    .cmp(&(b.label(), b.target))
                    .then(a.weight.total_cmp(&b.weight))
            });
            row.dedup_by_key(|arc| (arc.label(), arc.target));
            for arc in row.drain(..) {
                let target = *numbers[arc.target as usize].get_or_insert_with(|| {
                    order.push(arc.target);
                    order.len() as StateId - 1
                });
                rows.push(Arc { target, ..arc });
            }
            rows.end_state(final_weight);
            budget.check(rows.bytes())?;
        }
        Ok(rows.finish_over(self.alphabet().to_vec()))
    }
}

struct Closure<'a> {
    fst: &'a Fst,
    /// Infinite outside the closure at hand.
    distances: Vec<Weight>,
    members: Vec<StateId>,
    /// Each state with the number of arcs on its best path so far.
    pending: VecDeque<(StateId, usize)>,
}

impl<'a> Closure<'a> {
    fn new(fst: &'a Fst) -> Self {
        let distances = vec![Weight::INFINITY; fst.state_count()];
        Self { fst, distances, members: Vec::new(), pending: VecDeque::new() }
    }

    fn of(&mut self, start: StateId) -> Result<impl Iterator<Item = (StateId, Weight)>, Refusal> {
        for member in self.members.drain(..) {
            self.distances[member as usize] = Weight::INFINITY;
        }
        self.distances[start as usize] = 0.0;
        self.members.push(start);
        self.pending.push_back((start, 0));
        while let Some((state, length)) = self.pending.pop_front() {
            if length >= self.members.len() {
                return Err(Refusal::Undefined("a loop that reads nothing has a negative weight"));
            }
            for arc in self.fst.split_epsilons(state).0 {
                let distance = times(self.distances[state as usize], arc.weight);
                let known = &mut self.distances[arc.target as usize];
                if distance < *known {
                    if std::mem::replace(known, distance) == Weight::INFINITY {
                        self.members.push(arc.target);
                    }
                    self.pending.push_back((arc.target, length + 1));
                }
            }
        }
        Ok(self.members.iter().map(|&member| (member, self.distances[member as usize])))
    }
}
