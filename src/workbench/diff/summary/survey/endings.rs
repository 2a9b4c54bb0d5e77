//! The shortest ways to finish a word after its lemma.

use super::{Scope, Texts, UNREACHABLE, Walk};
use crate::fst::{Arc, FlagState, StateId};
use crate::workbench::diff::summary::parts::Phase;
use hashbrown::HashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For one state and setting: the endings kept, and the steps spent on them.
const MAX_ENDINGS: usize = 12;
const MAX_ENDING_STEPS: usize = 3_000;

impl Walk<'_> {
    /// A* search from the end of a lemma, whose estimate is exact but for the flags.
    pub(super) fn shortest_endings(
        &mut self,
        (start, settings): (StateId, FlagState),
    ) -> Vec<Texts> {
        let (survey, mut endings) = (self.survey, Vec::new());
        let parts = survey.parts;
        // Each path's last arc, the path before it, its length, the settings after it, and
        // whether it has left its first part.
        let mut paths = vec![(Arc::epsilon(0.0, start), 0, 0, settings, false)];
        let (mut queue, mut visits) = (BinaryHeap::from([(Reverse(0), 0)]), HashMap::new());
        while let Some((_, path)) =
            queue.pop().filter(|_| paths.len() < MAX_ENDING_STEPS && endings.len() < MAX_ENDINGS)
        {
            let (Arc { target: state, .. }, _, length, settings, has_left) = paths[path];
            let count: &mut usize = visits.entry((state, settings)).or_default();
            *count += 1;
            if *count > MAX_ENDINGS {
                continue;
            } else if parts.net.is_final(state) {
                let back = std::iter::successors(Some(path), |&path| {
                    Some(paths[path].1).filter(|_| path > 0)
                });
                let mut texts = Texts::default();
                Vec::from_iter(back)
                    .into_iter()
                    .rev()
                    .for_each(|path| survey.write(&mut texts, &paths[path].0));
                endings.extend(Some(texts).filter(|texts| !endings.contains(texts)));
            }
            for arc in parts.net.arcs(state) {
                let phase = parts.phase(arc.target);
                let leaves = parts.phase(state).ends_part(phase);
                let (is_satisfied, may_leave) = match self.scope {
                    Scope::SimpleWords => (false, false),
                    Scope::FirstParts(astray) => {
                        (astray[parts.states[state].0], astray[parts.states[state].0])
                    }
                    Scope::TwoParts => (has_left || leaves, !has_left),
                };
                let rest = self.distances[usize::from(is_satisfied)][arc.target];
                let is_allowed = (may_leave || !leaves) && (path > 0 || phase != Phase::Lemma);
                if is_allowed
                    && rest != UNREACHABLE
                    && let Some(settings) = self.pass(arc, settings)
                {
                    queue.push((Reverse(length + 1 + rest), paths.len()));
                    paths.push((*arc, path, length + 1, settings, has_left || leaves));
                }
            }
        }
        endings
    }
}
