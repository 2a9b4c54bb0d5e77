//! The cheapest paths through a lattice, with its flags obeyed.

use hashbrown::HashMap;

use super::lattice::{Edge, Lattice, NodeId, ROOT};
use super::{Edit, Passed};
use crate::algorithms::{Dijkstra, Hashed};
use crate::fst::{FlagState, FlagStates, Fst, Side, StateId, Sym};
use crate::lexicon::FlagMeaning;
use crate::source::Span;
use crate::workbench::explain::costs::{self, Cost};
use crate::workbench::explain::strings::{side_of, step};

const MAX_CONFIGURATIONS: usize = 200_000;
const MAX_PATHS: usize = 300;

/// A whole word's way through the lexicon.
pub(in crate::workbench::explain) struct Path {
    pub(in crate::workbench::explain) passed: Vec<Passed>,
    pub(in crate::workbench::explain) upper: Vec<Sym>,
    pub(in crate::workbench::explain) obstacle: Option<Obstacle>,
    pub(in crate::workbench::explain) cost: Cost,
}

/// What keeps a path from being in the lexicon.
pub(in crate::workbench::explain) enum Obstacle {
    /// And the entry that it changes, unless it adds one.
    Edit(Edit, Option<Passed>),
    /// At least one.
    Flags(Vec<FlagFailure>),
}

pub(in crate::workbench::explain) struct FlagFailure {
    pub(in crate::workbench::explain) flag: Sym,
    pub(in crate::workbench::explain) entry: Span,
    /// The flag that last changed the feature, and its entry.
    pub(in crate::workbench::explain) set_by: Option<(Sym, Span)>,
}

/// The one liberty that a path has taken.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Exception {
    None,
    Hypothesis(u32),
    /// The first flag that failed, and its entry.
    Flag(Sym, Option<u32>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    node: NodeId,
    /// In the lower strings that are wanted.
    lower: StateId,
    settings: FlagState,
    exception: Exception,
}

impl<'a> Lattice<'a> {
    /// The cheapest path for each hypothesis and each failing flag, with a lower side in the
    /// deterministic `wanted` and the flags of `side` obeyed. A path that needs no change ends the list.
    ///
    /// Dijkstra's search by cost, then weight, then entries, up to [`costs::MARGIN`] past the first.
    pub(in crate::workbench::explain) fn paths(&self, wanted: &Fst, side: Side) -> Vec<Path> {
        let mut hypotheses: HashMap<NodeId, Vec<u32>> = HashMap::new();
        for (number, hypothesis) in (0..).zip(&self.hypotheses) {
            hypotheses.entry(hypothesis.source).or_default().push(number);
        }
        let is_guess = self.languages[0].has_wildcards();
        let (lower, settings, exception) = (Fst::START, FlagState::NEUTRAL, Exception::None);
        let mut search = Dijkstra::<_, _, Hashed<Configuration>>::new();
        search.relax(Configuration { node: ROOT, lower, settings, exception }, ((0, 0), 0i64, 0));
        let (mut paths, mut came_from) = (Vec::<Path>::new(), HashMap::new());
        let mut states = self.entries.flags.states();
        while let Some((at, (cost, weight, length))) = search.next() {
            let is_dear = paths.first().is_some_and(|best| cost.0 > best.cost.0 + costs::MARGIN);
            if is_dear || came_from.len() > MAX_CONFIGURATIONS || paths.len() == MAX_PATHS {
                break;
            } else if self.is_final(at.node) && wanted.is_final(at.lower) {
                let back =
                    std::iter::successors(came_from.get(&at), |(before, _)| came_from.get(before));
                let mut edges = Vec::from_iter(
                    back.map(|&(before, edge): &(Configuration, _)| (before.node, edge)),
                );
                edges.reverse();
                paths.push(self.path(&edges, at.exception, side, cost));
                if at.exception == Exception::None {
                    break;
                }
            }
            let is_plain = at.exception == Exception::None;
            let plain =
                self.edges[at.node].iter().filter(|edge| is_plain || self.is_live[edge.target]);
            let edited = hypotheses.get(&at.node).filter(|_| is_plain).into_iter().flatten();
            let edited = edited.map(|&number| {
                let hypothesis = &self.hypotheses[number as usize];
                (&hypothesis.edge, Exception::Hypothesis(number), hypothesis.cost)
            });
            for (edge, exception, extra) in
                plain.map(|edge| (edge, at.exception, (0, 0))).chain(edited)
            {
                let taken =
                    self.take(Configuration { exception, ..at }, edge, wanted, side, &mut states);
                let Some((next, mut points)) = taken else { continue };
                if is_guess
                    && edge.entry.is_none_or(|entry| self.entries.is_stem(entry, self.names))
                {
                    points += costs::GUESSED_STEM;
                }
                let own_weight = edge.entry.map_or(0.0, |entry| self.entries.entry(entry).weight);
                let weight = weight.saturating_add((own_weight * 1000.0) as i64);
                let cost = (cost.0 + extra.0 + points, cost.1.max(extra.1));
                if search.relax(next, (cost, weight, length + 1)) {
                    came_from.insert(next, (at, edge));
                }
            }
        }
        paths
    }

    /// Where `edge` leads, and what its failing flags cost. No flag may fail beside an edit.
    fn take(
        &self,
        mut at: Configuration,
        edge: &Edge<'_>,
        wanted: &Fst,
        side: Side,
        states: &mut FlagStates,
    ) -> Option<(Configuration, u32)> {
        let feature = |flag| self.names.symbols.flag(flag).map(|flag| flag.feature);
        let mut points = 0;
        for &(upper, lower) in edge.pairs.iter() {
            if lower != Sym::EPSILON && (!lower.is_flag() || wanted.knows(lower)) {
                at.lower = step(wanted, at.lower, lower)?;
            }
            let symbol = if side == Side::Upper { upper } else { lower };
            match (self.entries.flags.pass(symbol, at.settings, states), at.exception) {
                (Some(after), _) => at.settings = after,
                (None, Exception::Hypothesis(_)) => return None,
                // One wrong setting fails every test of its feature.
                (None, Exception::Flag(first, _)) if feature(first) == feature(symbol) => {
                    points += 1
                }
                (None, Exception::Flag(..)) => points += costs::FLAG,
                (None, Exception::None) => {
                    at.exception = Exception::Flag(symbol, edge.entry);
                    let meaning = self
                        .entries
                        .lexicon
                        .patterns
                        .as_ref()
                        .and_then(|meanings| meanings.get(&symbol));
                    points += if let Some(FlagMeaning::Filter { .. }) = meaning {
                        costs::TAG
                    } else {
                        costs::FLAG
                    };
                }
            }
        }
        Some((Configuration { node: edge.target, ..at }, points))
    }

    pub(super) fn passed(&self, source: NodeId, edge: &Edge<'_>) -> Option<Passed> {
        let passed = self.entries.passed(self.node(source).0.position()? as u32, edge.entry?);
        Some(passed).filter(|passed| !passed.entry.range().is_empty())
    }

    fn path(
        &self,
        edges: &[(NodeId, &Edge<'a>)],
        exception: Exception,
        side: Side,
        cost: Cost,
    ) -> Path {
        let obstacle = match exception {
            Exception::None => None,
            Exception::Hypothesis(number) => {
                let hypothesis = &self.hypotheses[number as usize];
                Some(Obstacle::Edit(
                    hypothesis.edit.clone(),
                    self.passed(hypothesis.source, &hypothesis.edge),
                ))
            }
            Exception::Flag(..) => Some(Obstacle::Flags(self.failures(edges, side))),
        };
        Path {
            passed: edges.iter().filter_map(|&(source, edge)| self.passed(source, edge)).collect(),
            upper: edges.iter().flat_map(|(_, edge)| side_of(&edge.pairs, Side::Upper)).collect(),
            obstacle,
            cost,
        }
    }

    fn failures(&self, edges: &[(NodeId, &Edge<'a>)], side: Side) -> Vec<FlagFailure> {
        let (mut states, mut settings) = (self.entries.flags.states(), FlagState::NEUTRAL);
        let (mut setters, mut failures) = (HashMap::new(), Vec::new());
        for (_, edge) in edges {
            let Some(entry) = edge.entry.map(|number| self.entries.entry(number).span) else {
                continue;
            };
            for flag in side_of(&edge.pairs, side) {
                let Some(parts) = self.names.symbols.flag(flag) else { continue };
                match self.entries.flags.pass(flag, settings, &mut states) {
                    Some(after) if after == settings => {}
                    Some(after) => {
                        settings = after;
                        setters.insert(parts.feature, (flag, entry));
                    }
                    None => {
                        let set_by = setters.get(parts.feature).copied();
                        failures.push(FlagFailure { flag, entry, set_by });
                    }
                }
            }
        }
        failures
    }
}
