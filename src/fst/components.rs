//! Strongly connected components.

use super::{Arc, Fst, StateId};

pub(crate) struct Components {
    /// Each state's component. An arc never leads to a higher number.
    pub(crate) of_state: Vec<u32>,
    /// Whether each component holds a cycle.
    pub(crate) cyclic: Vec<bool>,
}

impl Fst {
    /// The components under the arcs that `follow` admits. Tarjan's algorithm, with no recursion: linear.
    pub(crate) fn components(&self, follow: impl Fn(&Arc) -> bool) -> Components {
        const NONE: u32 = u32::MAX;
        let mut of_state = vec![NONE; self.state_count()];
        let mut cyclic = Vec::new();
        // A state's lowest link, as a position in `open`.
        let mut low = vec![NONE; self.state_count()];
        let mut open: Vec<StateId> = Vec::new();
        let mut path: Vec<(StateId, u32, std::slice::Iter<'_, Arc>)> = Vec::new();
        for root in self.states() {
            let mut entering = (low[root as usize] == NONE).then_some(root);
            loop {
                if let Some(state) = entering.take() {
                    low[state as usize] = open.len() as u32;
                    path.push((state, open.len() as u32, self.arcs(state).iter()));
                    open.push(state);
                }
                let Some((state, position, arcs)) = path.last_mut() else { break };
                let (state, position) = (*state, *position);
                let reached = match arcs.find(|arc| follow(arc)) {
                    Some(arc) if low[arc.target as usize] == NONE => {
                        entering = Some(arc.target);
                        continue;
                    }
                    Some(arc) => arc.target,
                    None => {
                        path.pop();
                        if low[state as usize] == position {
                            let looped = self
                                .arcs(state)
                                .iter()
                                .any(|arc| arc.target == state && follow(arc));
                            cyclic.push(looped || open.len() > position as usize + 1);
                            for member in open.drain(position as usize..) {
                                of_state[member as usize] = cyclic.len() as u32 - 1;
                            }
                        }
                        state
                    }
                };
                if let (NONE, Some(&(above, ..))) = (of_state[reached as usize], path.last()) {
                    low[above as usize] = low[above as usize].min(low[reached as usize]);
                }
            }
        }
        Components { of_state, cyclic }
    }
}
