//! Short paths that show what a net does, for use in messages.

use super::{Arc, Fst, Predecessors, Side, StateId, Sym, Symbols};

/// For each state of a trimmed net, a shortest way to it and a shortest way on to a final state.
pub(crate) struct Witnesses<'a> {
    fst: &'a Fst,
    /// The states in breadth-first order.
    order: Vec<StateId>,
    /// The state that each was first reached from.
    parents: Vec<StateId>,
    /// How many arcs lie between each state and a final one.
    distances: Vec<u32>,
}

impl<'a> Witnesses<'a> {
    /// Two breadth-first searches. Linear.
    pub(crate) fn of(fst: &'a Fst) -> Self {
        let (mut order, mut parents) = (vec![Fst::START], vec![StateId::NONE; fst.state_count()]);
        parents[Fst::START] = Fst::START;
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            done += 1;
            for arc in fst.arcs(state) {
                if parents[arc.target] == StateId::NONE {
                    parents[arc.target] = state;
                    order.push(arc.target);
                }
            }
        }
        let predecessors = Predecessors::of(fst);
        let mut distances = vec![u32::MAX; fst.state_count()];
        let mut queue: Vec<StateId> = fst.states().filter(|&state| fst.is_final(state)).collect();
        queue.iter().for_each(|&state| distances[state] = 0);
        done = 0;
        while let Some(&state) = queue.get(done) {
            done += 1;
            for &source in predecessors.get(state) {
                if distances[source] == u32::MAX {
                    distances[source] = distances[state] + 1;
                    queue.push(source);
                }
            }
        }
        Self { fst, order, parents, distances }
    }

    /// A shortest whole path that takes the arcs `middle` from the state `from` on.
    pub(crate) fn around(&self, from: StateId, middle: &[Arc]) -> Vec<Arc> {
        let (mut path, mut state) = (Vec::new(), from);
        while state != Fst::START {
            let parent = self.parents[state];
            path.extend(self.fst.arcs(parent).iter().rfind(|arc| arc.target == state));
            state = parent;
        }
        path.reverse();
        path.extend(middle);
        state = middle.last().map_or(from, |arc| arc.target);
        let distance = |state: StateId| self.distances[state];
        while let Some(&arc) =
            self.fst.arcs(state).iter().rfind(|arc| distance(arc.target) < distance(state))
        {
            path.push(arc);
            state = arc.target;
        }
        path
    }

    /// A shortest path of all, and then one through each arc, those near the start first.
    pub(crate) fn paths(&self) -> impl Iterator<Item = Vec<Arc>> {
        let through = move |&state: &StateId| {
            self.fst.arcs(state).iter().rev().map(move |&arc| self.around(state, &[arc]))
        };
        let shortest = (!self.fst.is_empty()).then(|| self.around(Fst::START, &[]));
        shortest.into_iter().chain(self.order.iter().flat_map(through))
    }
}

impl Symbols {
    /// One side of a path as a reader would write it: with no flags, and `?` for a wildcard.
    pub(crate) fn spell(&self, path: &[Arc], side: Side) -> String {
        let name = |symbol: Sym| match symbol {
            _ if symbol.is_flag() => "",
            _ if symbol.is_wildcard() => "?",
            _ => self.name(symbol),
        };
        path.iter().map(|arc| name(arc.on(side))).collect()
    }
}
