//! The automata of all contexts side by side. Their states are called positions.

use hashbrown::HashMap;

use super::alphabet::PairId;
use super::bits::{self, Bits};
use super::fragment::Fragment;
use crate::algorithms::id_type;
use crate::fst::{SliceInterner, postorder};

pub(crate) type Position = u32;

id_type! {
    /// A set of pairs, kept in [`Machine::sets`].
    pub(crate) SetId
}

/// Among the right positions: a match is complete, whatever follows.
pub(crate) const MATCHED: Position = 0;

/// Among the left positions: a match may begin anywhere, so this one is never left. It is not
/// stored in sets of positions.
pub(crate) const BEGIN: Position = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) target: Position,
    pub(crate) pairs: SetId,
}

/// Contexts that share their right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Context {
    /// The position that is active just after any of the left sides.
    pub(crate) left: Position,
    /// Where the right side starts.
    pub(crate) right: Position,
}

/// Where a rule applies.
#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Anywhere(Vec<Context>),
    /// Where the first holds and the second does not.
    Except(ConditionId, ConditionId),
}

id_type! {
    pub(crate) ConditionId
}

/// The edges by which a left side is completed, or `None` if it matches the empty string.
pub(crate) type Endings = Option<Vec<(Position, SetId)>>;

#[derive(Clone)]
pub(crate) struct Machine {
    pub(crate) sets: SliceInterner<u64, SetId>,
    /// The edges of each left position.
    pub(crate) left: Vec<Vec<Edge>>,
    pub(crate) right: Vec<Vec<Edge>>,
    /// For centres that are strings. An edge to [`MATCHED`] ends one.
    pub(crate) centre: Vec<Vec<Edge>>,
    pub(crate) conditions: Vec<Condition>,
    /// Right positions by their edges, so that contexts which end alike share their tails.
    tails: HashMap<Vec<Edge>, Position>,
}

/// In a key of [`Machine::tails`], the position itself.
const ITSELF: Position = Position::MAX;

impl Default for Machine {
    fn default() -> Self {
        let (left, right, centre) = (vec![Vec::new()], vec![Vec::new()], vec![Vec::new()]);
        Self {
            sets: SliceInterner::default(),
            left,
            right,
            centre,
            conditions: Vec::new(),
            tails: HashMap::new(),
        }
    }
}

impl Machine {
    #[inline]
    pub(crate) fn targets<'a>(
        &'a self,
        edges: &'a [Edge],
        pair: PairId,
    ) -> impl Iterator<Item = Position> {
        edges
            .iter()
            .filter(move |edge| bits::has(self.sets.get(edge.pairs), pair))
            .map(|edge| edge.target)
    }

    /// Adds to `next` the left positions that `pair` leads to from `active`.
    #[inline]
    pub(crate) fn advance(
        &self,
        active: impl Iterator<Item = Position>,
        pair: PairId,
        next: &mut [u64],
    ) {
        for position in active {
            self.targets(&self.left[position as usize], pair)
                .for_each(|target| bits::insert(next, target));
        }
    }

    /// The left positions that are active after `pair`, given those that were before it.
    pub(crate) fn after(&self, active: &[u64], pair: PairId) -> Bits {
        let mut next = bits::empty(self.left.len());
        self.advance(bits::members(active).chain([BEGIN]), pair, &mut next);
        next
    }

    pub(super) fn add_condition(&mut self, condition: Condition) -> ConditionId {
        self.conditions.push(condition);
        ConditionId::new(self.conditions.len() - 1)
    }

    /// Every context that bears on one of `conditions`.
    pub(crate) fn contexts(&self, conditions: &[ConditionId]) -> Vec<Context> {
        let mut pending: std::collections::BTreeSet<_> = conditions.iter().copied().collect();
        let mut contexts = Vec::new();
        while let Some(condition) = pending.pop_last() {
            match &self.conditions[condition] {
                Condition::Anywhere(list) => contexts.extend(list),
                Condition::Except(first, second) => pending.extend([first, second]),
            }
        }
        contexts
    }

    /// An edge that stays at `position` on the pairs that a rule overlooks, if there are any.
    fn stay(&mut self, position: Position, overlooked: &[u64]) -> Option<Edge> {
        bits::members::<PairId>(overlooked)
            .next()
            .map(|_| Edge { target: position, pairs: self.sets.intern(overlooked) })
    }

    pub(super) fn add_left(&mut self, fragment: &Fragment, overlooked: &[u64]) -> Endings {
        if fragment.finals[0] {
            return None;
        }
        let mut positions = vec![BEGIN; fragment.edges.len()];
        for (position, edges) in positions.iter_mut().zip(&fragment.edges).skip(1) {
            if !edges.is_empty() {
                *position = self.left.len() as Position;
                let stay = self.stay(*position, overlooked);
                self.left.push(stay.into_iter().collect());
            }
        }
        let mut endings = Vec::new();
        for (&source, edges) in positions.iter().zip(&fragment.edges) {
            for (state, pairs) in edges {
                let (target, pairs) = (positions[*state], self.sets.intern(pairs));
                if target != BEGIN {
                    self.left[source as usize].push(Edge { target, pairs });
                }
                if fragment.finals[*state] {
                    endings.push((source, pairs));
                }
            }
        }
        Some(endings)
    }

    /// A position that is active just after any of these left sides.
    pub(super) fn join_left(&mut self, sides: &[&Endings], overlooked: &[u64]) -> Position {
        if sides.iter().any(|endings| endings.is_none()) {
            return BEGIN;
        }
        let target = self.left.len() as Position;
        let stay = self.stay(target, overlooked);
        self.left.push(stay.into_iter().collect());
        for &(source, pairs) in sides.iter().flat_map(|endings| endings.iter().flatten()) {
            self.left[source as usize].push(Edge { target, pairs });
        }
        target
    }

    /// Returns the start. A state that lies on no cycle but its own loop is shared if it can be.
    pub(super) fn add_right(&mut self, fragment: &Fragment, overlooked: &[u64]) -> Position {
        let edges = |state: crate::fst::StateId| {
            if fragment.finals[state] { &[][..] } else { &fragment.edges[state] }
        };
        let mut positions: Vec<_> =
            fragment.finals.iter().map(|&done| done.then_some(MATCHED)).collect();
        for state in postorder(positions.len(), |state| edges(state).iter().map(|edge| edge.0)) {
            if fragment.finals[state] {
                continue;
            }
            let mut row: Vec<Edge> = self.stay(ITSELF, overlooked).into_iter().collect();
            for (next, pairs) in edges(state) {
                let target = match *next == state {
                    true => ITSELF,
                    false => *positions[*next].get_or_insert_with(|| self.new_right()),
                };
                row.push(Edge { target, pairs: self.sets.intern(pairs) });
            }
            row.sort_unstable();
            let shared = self.tails.get(&row).copied();
            let position =
                *positions[state].get_or_insert_with(|| shared.unwrap_or_else(|| self.new_right()));
            let place = |edge: &Edge| Edge {
                target: if edge.target == ITSELF { position } else { edge.target },
                ..*edge
            };
            self.right[position as usize] = row.iter().map(place).collect();
            self.tails.entry(row).or_insert(position);
        }
        positions[0].unwrap_or(MATCHED)
    }

    fn new_right(&mut self) -> Position {
        self.right.push(Vec::new());
        self.right.len() as Position - 1
    }

    /// Returns the start, from which only the strings that are not empty lead to [`MATCHED`].
    pub(super) fn add_centre(&mut self, fragment: &Fragment, overlooked: &[u64]) -> Position {
        let base = self.centre.len() as Position;
        for edges in &fragment.edges {
            let mut row: Vec<Edge> =
                self.stay(self.centre.len() as Position, overlooked).into_iter().collect();
            for (state, pairs) in edges {
                let pairs = self.sets.intern(pairs);
                row.extend(fragment.finals[*state].then_some(Edge { target: MATCHED, pairs }));
                row.extend(
                    (!fragment.edges[*state].is_empty())
                        .then_some(Edge { target: base + state.bits(), pairs }),
                );
            }
            self.centre.push(row);
        }
        base
    }
}
