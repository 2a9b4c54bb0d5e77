//! Two ways to make a net: in any order, or state by state with no second copy.

use super::net::Properties;
use super::{Arc, Fst, NOT_FINAL, StateId, Sym, Weight};

/// Takes states and arcs in any order. The start, state 0, is there from the beginning.
#[derive(Clone, Debug)]
pub(crate) struct Builder {
    arcs: Vec<(StateId, Arc)>,
    finals: Vec<Weight>,
}

impl Default for Builder {
    fn default() -> Self {
        Self::with_states(1)
    }
}

impl Builder {
    /// With the states 0 to `count - 1`, and at least the start.
    #[inline]
    pub(crate) fn with_states(count: usize) -> Self {
        Self { arcs: Vec::new(), finals: vec![NOT_FINAL; count.max(1)] }
    }

    pub(crate) fn add_state(&mut self) -> StateId {
        self.finals.push(NOT_FINAL);
        StateId::new(self.finals.len() - 1)
    }

    #[inline]
    pub(crate) fn state_count(&self) -> usize {
        self.finals.len()
    }

    #[inline]
    pub(crate) fn add_arc(&mut self, source: StateId, arc: Arc) {
        self.arcs.push((source, arc));
    }

    pub(crate) fn reserve(&mut self, arcs: usize) {
        self.arcs.reserve(arcs);
    }

    /// Makes `state` final; of several weights the lightest stays.
    pub(crate) fn set_final(&mut self, state: StateId, weight: Weight) {
        let old = &mut self.finals[state];
        *old = old.min(weight);
    }

    /// Copies in `fst`, whose final states lead on to `exit`, and returns the copy's start. Its
    /// wildcards are copied as they are, so it must be [`Fst::extended`] to the whole alphabet.
    pub(crate) fn embed(&mut self, fst: &Fst, exit: StateId) -> StateId {
        let base = StateId::new(self.finals.len());
        for state in fst.states() {
            let copy = self.add_state();
            for arc in fst.arcs(state) {
                self.add_arc(copy, Arc { target: arc.target.after(base), ..*arc });
            }
            if fst.is_final(state) {
                self.add_arc(copy, Arc::epsilon(fst.final_weight(state), exit));
            }
        }
        base
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        2 * (size_of_val(&*self.arcs) + size_of_val(&*self.finals))
    }

    /// The alphabet is the symbols on the arcs and those in `known`. Linear, plus sorting each state.
    pub(crate) fn finish(self, known: &[Sym]) -> Fst {
        let mut ends = vec![0u32; self.finals.len()];
        for &(source, _) in &self.arcs {
            ends[source] += 1;
        }
        if self.arcs.is_sorted_by_key(|&(source, _)| source) {
            let (mut rows, mut rest) =
                (Rows::with_capacity(self.finals.len(), self.arcs.len()), &self.arcs[..]);
            for (&count, &weight) in ends.iter().zip(&self.finals) {
                let row = rest.split_off(..count as usize).unwrap_or_default();
                rows.arcs.extend(row.iter().map(|&(_, arc)| arc));
                rows.end_state(weight);
            }
            return rows.finish(known);
        }
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut sorted = vec![Arc::epsilon(0.0, Fst::START); self.arcs.len()];
        for (source, arc) in self.arcs {
            sorted[ends[source] as usize] = arc;
            ends[source] += 1;
        }
        let mut rows = Rows::with_capacity(self.finals.len(), sorted.len());
        let mut start = 0;
        for (&end, &weight) in ends.iter().zip(&self.finals) {
            rows.arcs.extend_from_slice(&sorted[start..end as usize]);
            rows.end_state(weight);
            start = end as usize;
        }
        rows.finish(known)
    }
}

/// Takes all the arcs of state 0, then all those of state 1, and so on.
#[derive(Debug)]
pub(crate) struct Rows {
    offsets: Vec<u32>,
    arcs: Vec<Arc>,
    finals: Vec<Weight>,
    properties: Properties,
}

impl Default for Rows {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl Rows {
    pub(crate) fn with_capacity(states: usize, arcs: usize) -> Self {
        let mut offsets = Vec::with_capacity(states + 1);
        offsets.push(0);
        let (arcs, finals) = (Vec::with_capacity(arcs), Vec::with_capacity(states));
        Self { offsets, arcs, finals, properties: Properties::default() }
    }

    /// The number of states ended, which is the id of the one being written.
    #[inline]
    pub(crate) fn state_count(&self) -> usize {
        self.finals.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, arc: Arc) {
        self.arcs.push(arc);
    }

    /// Closes the state being written, and sorts its arcs if they came out of order.
    #[inline]
    pub(crate) fn end_state(&mut self, final_weight: Weight) {
        let start = self.offsets[self.finals.len()] as usize;
        if !self.arcs[start..].is_sorted_by(|a, b| a.label() < b.label()) {
            self.sort_row(start);
        }
        self.offsets.push(self.arcs.len() as u32);
        self.finals.push(final_weight + 0.0);
    }

    fn sort_row(&mut self, start: usize) {
        self.arcs[start..].sort_unstable_by_key(Arc::key);
        let mut kept = start + 1;
        for next in start + 1..self.arcs.len() {
            let (last, arc) = (self.arcs[kept - 1], self.arcs[next]);
            if last != arc {
                self.properties.nondeterministic |= last.key() >> 32 == arc.key() >> 32;
                self.arcs[kept] = arc;
                kept += 1;
            }
        }
        self.arcs.truncate(kept);
    }

    /// For states that were written in another order than that of their numbers: `rows` gives the row of each.
    pub(crate) fn renumber(&mut self, rows: &[StateId]) {
        self.arcs.iter_mut().for_each(|arc| arc.target = rows[arc.target]);
        if self.properties.nondeterministic {
            for row in self.offsets.windows(2) {
                self.arcs[row[0] as usize..row[1] as usize].sort_unstable_by_key(Arc::key);
            }
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.arcs) + 2 * size_of_val(&*self.finals)
    }

    /// The alphabet is the symbols on the arcs and those in `known`. Every target must be a state.
    pub(crate) fn finish(self, known: &[Sym]) -> Fst {
        let mut seen = Vec::new();
        let mut alphabet = Vec::new();
        let mut note = |symbol: Sym| {
            if seen.len() <= symbol.index() {
                seen.resize(symbol.index() + 1, false);
            }
            if !std::mem::replace(&mut seen[symbol.index()], true) && symbol.is_ordinary() {
                alphabet.push(symbol);
            }
        };
        known.iter().copied().for_each(&mut note);
        for arc in &self.arcs {
            note(arc.upper);
            note(arc.lower);
        }
        alphabet.sort_unstable();
        self.finish_over(alphabet)
    }

    /// As [`Self::finish`], where `alphabet` is already sorted and complete.
    pub(crate) fn finish_over(mut self, alphabet: Vec<Sym>) -> Fst {
        if self.finals.is_empty() {
            self.end_state(NOT_FINAL);
        }
        let mut properties = self.properties;
        properties.weighted =
            self.finals.iter().any(|&weight| weight != 0.0 && weight != NOT_FINAL);
        for arc in &self.arcs {
            properties.weighted |= arc.weight != 0.0;
            properties.has_identity |= arc.upper == Sym::IDENTITY;
            properties.has_unknown |= (arc.upper == Sym::UNKNOWN) | (arc.lower == Sym::UNKNOWN);
            properties.has_pairs |= arc.upper != arc.lower;
            properties.nondeterministic |= arc.label() == 0;
        }
        properties.has_pairs |= properties.has_unknown;
        Fst { offsets: self.offsets, arcs: self.arcs, finals: self.finals, alphabet, properties }
    }
}
