//! Where the longest path through a lexicon stops.

use std::cmp::Reverse;

use super::Passed;
use super::lattice::{Lattice, NodeId};
use crate::algorithms::{IndirectSort, ids};
use crate::fst::{Arc, Side, StateId, Sym};
use crate::source::Span;
use crate::workbench::explain::strings::{lightest_path, side_of, visible};

const NEAREST: usize = 3;

pub(in crate::workbench::explain) struct DeadEnd {
    pub(in crate::workbench::explain) passed: Vec<Passed>,
    pub(in crate::workbench::explain) rest: Vec<Sym>,
    /// The lexicons in which the path could go on, that of the nearest entry first.
    pub(in crate::workbench::explain) lexicons: Vec<(String, Span)>,
    /// Of their entries, those that come nearest to `rest`.
    pub(in crate::workbench::explain) nearest: Vec<Passed>,
}

impl Lattice<'_> {
    /// What is left of the upper string at one of its states. Where earlier steps offer several
    /// spellings, the one of fewest letters is the plainest.
    pub(super) fn rest(&self, state: StateId) -> Vec<Sym> {
        let language = self.languages[0];
        let by_letters = language.rewritten(language.alphabet().to_vec(), |arc, rows| {
            rows.push(Arc {
                weight: self.names.symbols.name(arc.upper).chars().count() as f32,
                ..arc
            });
        });
        side_of(&lightest_path(&by_letters, state).unwrap_or_default(), Side::Upper)
    }

    fn furthest_state(&self) -> StateId {
        let mut states =
            Vec::from_iter(self.nodes.keys()[..self.reached].iter().map(|node| node.1[0]));
        states.sort_unstable();
        states.dedup();
        states.into_iter().min_by_key(|&state| self.rest(state).len()).unwrap_or_default()
    }

    /// The least that a path leaves of the upper string.
    pub(super) fn shortest_rest(&self) -> Vec<Sym> {
        self.rest(self.furthest_state())
    }

    pub(in crate::workbench::explain) fn dead_end(&self) -> DeadEnd {
        let (state, entries) = (self.furthest_state(), self.entries);
        let unread = self.rest(state);
        let rest = self.names.text(&unread);
        let mut heads = self.reached_sublexicons();
        heads.retain(|head| head.2[0] == state);
        let mut near = Vec::new();
        for &(node, sublexicon, _) in &heads {
            for number in entries.numbers(sublexicon) {
                let text =
                    self.names.text(&Vec::from_iter(visible(entries.pairs(number), Side::Upper)));
                let shared = text.chars().zip(rest.chars()).take_while(|(a, b)| a == b).count();
                near.extend((!text.is_empty()).then_some((
                    Reverse(shared),
                    text.len(),
                    number,
                    sublexicon,
                    node,
                )));
            }
        }
        let best = near.iter().map(|each| each.0).min();
        near.retain(|each| Some(each.0) == best);
        near.indirect_sort();
        let first_there = || ids(self.reached).find(|&node| self.node(node).1[0] == state);
        let end = near.first().map(|nearest| nearest.4).or_else(first_there);
        heads.indirect_sort_by_key(|head| Some(head.0) != end);
        let mut lexicons = Vec::new();
        for head in
            heads.iter().filter(|head| !entries.is_lexd() || entries.is_lexd_lexicon(head.1))
        {
            lexicons.extend(
                Some(entries.heading(head.1)).filter(|heading| !lexicons.contains(heading)),
            );
        }
        DeadEnd {
            passed: self.way_to(end.unwrap_or_default()),
            rest: unread,
            lexicons,
            nearest: near.iter().take(NEAREST).map(|each| entries.passed(each.3, each.2)).collect(),
        }
    }

    /// Nodes are numbered breadth first, so the first edge into each is on a shortest way.
    fn way_to(&self, mut node: NodeId) -> Vec<Passed> {
        let mut passed = Vec::new();
        while let Some((source, edge)) = ids::<NodeId>(node.index()).find_map(|source| {
            Some((source, self.edges[source].iter().find(|edge| edge.target == node)?))
        }) {
            passed.extend(self.passed(source, edge));
            node = source;
        }
        passed.reverse();
        passed
    }
}
