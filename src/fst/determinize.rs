//! Determinization by the subset construction (Rabin and Scott 1959).

use std::borrow::Cow;

use super::{Arc, Budget, Fst, NOT_FINAL, OperationError, Rows, SliceInterner, StateId, Sym};

impl Fst {
    /// An equivalent net with no epsilon arcs and, at each state, one arc for each pair and weight.
    ///
    /// The weight counts as part of the label, so this always ends, which Mohri's weighted
    /// determinization (1997) need not. Exponential at worst; a state that stands alone is copied with no hashing or sorting.
    pub(crate) fn determinize(&self, budget: &Budget) -> Result<Cow<'_, Self>, OperationError> {
        if !self.properties.nondeterministic {
            return Ok(Cow::Borrowed(self));
        }
        if self.is_weighted()
            && self.all_arcs().iter().any(|arc| arc.label() == 0 && arc.weight != 0.0)
        {
            let plain = self.remove_epsilons(budget)?;
            return Ok(Cow::Owned(plain.determinize(budget)?.into_owned()));
        }
        let mut subsets = Subsets::new(self);
        subsets.number(&[Arc::epsilon(0.0, Self::START)]);
        let mut rows = Rows::with_capacity(self.state_count(), self.arc_count());
        let mut gathered = Vec::new();
        while let Some(&subset) = subsets.order.get(rows.state_count()) {
            let ahead = |turns| match subsets.order.get(rows.state_count() + turns) {
                Some(&Subset::One(state)) => Some(state),
                _ => None,
            };
            self.prefetch(ahead, &subsets.of_state);
            let mut final_weight = NOT_FINAL;
            let arcs = match subset {
                Subset::One(state) => {
                    final_weight = self.final_weight(state);
                    self.split_epsilons(state).1
                }
                Subset::Many(set) => {
                    gathered.clear();
                    for &state in subsets.sets.get(set) {
                        final_weight = final_weight.min(self.final_weight(state));
                        gathered.extend_from_slice(self.split_epsilons(state).1);
                    }
                    gathered.sort_by_key(|arc| (arc.label(), arc.weight.to_bits()));
                    &gathered
                }
            };
            for alike in arcs.chunk_by(|a, b| a.label() == b.label() && a.weight == b.weight) {
                let target = subsets.number(alike);
                if target != DEAD_END {
                    rows.push(Arc { target, ..alike[0] });
                }
            }
            rows.end_state(final_weight);
            budget.check(rows.bytes() + subsets.sets.bytes())?;
        }
        Ok(Cow::Owned(rows.finish_over(self.alphabet().to_vec())))
    }
}

/// A set closed under epsilon arcs, less the states that do nothing but lead on by them.
#[derive(Clone, Copy)]
enum Subset {
    One(StateId),
    Many(u32),
}

const UNSEEN: StateId = StateId::NONE;
/// The number of a state from which no final one can be reached. Such states would multiply the subsets.
const DEAD_END: StateId = StateId::new(UNSEEN.index() - 1);

struct Subsets<'a> {
    fst: &'a Fst,
    /// An unweighted acceptor with wildcards, and no boundary or marker.
    plain_acceptor: bool,
    order: Vec<Subset>,
    /// The number of each old state's closure.
    of_state: Vec<StateId>,
    sets: SliceInterner<StateId>,
    of_set: Vec<StateId>,
    /// A state is in the closure at hand if its stamp is `generation`.
    stamps: Vec<u64>,
    generation: u64,
    pending: Vec<StateId>,
    members: Vec<StateId>,
}

impl<'a> Subsets<'a> {
    fn new(fst: &'a Fst) -> Self {
        Self {
            fst,
            plain_acceptor: fst.has_wildcards()
                && fst.is_acceptor()
                && !fst.is_weighted()
                && !fst
                    .all_arcs()
                    .iter()
                    .any(|arc| [Sym::BOUNDARY, Sym::MARKER].contains(&arc.upper)),
            order: Vec::new(),
            of_state: fst
                .live_states()
                .into_iter()
                .map(|live| if live { UNSEEN } else { DEAD_END })
                .collect(),
            sets: SliceInterner::default(),
            of_set: Vec::new(),
            stamps: vec![0; fst.state_count()],
            generation: 0,
            pending: Vec::new(),
            members: Vec::new(),
        }
    }

    /// The new state for the closure of these arcs' targets.
    #[inline]
    fn number(&mut self, arcs: &[Arc]) -> StateId {
        let [Arc { target, .. }] = *arcs else { return self.number_closure(arcs) };
        if self.of_state[target] == UNSEEN {
            self.of_state[target] = if self.fst.split_epsilons(target).0.is_empty() {
                self.order.push(Subset::One(target));
                StateId::new(self.order.len() - 1)
            } else {
                self.number_closure(arcs)
            };
        }
        self.of_state[target]
    }

    /// Such a state makes the rest of its subset pointless. Without this, `?* A ?* | ?* B ?*` would
    /// go on tracking every partial match after the first whole one.
    #[inline]
    fn accepts_everything(&self, state: StateId) -> bool {
        let arcs = self.fst.arcs(state);
        self.plain_acceptor
            && arcs.len() == self.fst.alphabet().len() + 1
            && self.fst.is_final(state)
            && arcs[0].upper == Sym::IDENTITY
            && arcs.iter().all(|arc| arc.target == state)
    }

    fn number_closure(&mut self, arcs: &[Arc]) -> StateId {
        self.generation += 1;
        self.members.clear();
        self.pending.extend(arcs.iter().rev().map(|arc| arc.target));
        while let Some(state) = self.pending.pop() {
            if self.of_state[state] != DEAD_END
                && std::mem::replace(&mut self.stamps[state], self.generation) != self.generation
            {
                let (epsilons, others) = self.fst.split_epsilons(state);
                self.pending.extend(epsilons.iter().map(|arc| arc.target));
                if !others.is_empty() || self.fst.is_final(state) {
                    self.members.push(state);
                }
            }
        }
        if self.members.is_empty() {
            return DEAD_END;
        } else if let Some(&state) =
            self.members.iter().find(|&&state| self.accepts_everything(state))
        {
            self.members.clear();
            self.members.push(state);
        }
        let (number, subset) = if let [state] = self.members[..] {
            (&mut self.of_state[state], Subset::One(state))
        } else {
            self.members.sort_unstable();
            let set = self.sets.intern(&self.members);
            self.of_set.resize(self.sets.len(), UNSEEN);
            (&mut self.of_set[set as usize], Subset::Many(set))
        };
        if *number == UNSEEN {
            *number = StateId::new(self.order.len());
            self.order.push(subset);
        }
        *number
    }
}
