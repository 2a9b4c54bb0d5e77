//! The entries that fit an upper and a lower language, as a graph.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::{Edit, Entries, Names};
use crate::algorithms::{IndirectSort, Interner, id_type};
use crate::fst::{Arc, Builder, Fst, Side, StateId, Sym};
use crate::lexicon::{Body, Continuation};
use crate::workbench::explain::costs::Cost;
use crate::workbench::explain::strings::{Pair, side_of, step};

/// Exploring stops at this many edges. Only a language that is nearly any string has more.
const MAX_EDGES: usize = 400_000;

/// So many hypotheses go through the rules together.
const BATCH: usize = 3_000;

id_type!(pub(super) NodeId);

pub(super) const ROOT: NodeId = NodeId::new(0);

/// The states of the upper and the lower language.
pub(super) type Position = [StateId; 2];

/// The way through one entry.
pub(super) struct Edge<'a> {
    /// `None` for an entry that is yet to be written.
    pub(super) entry: Option<u32>,
    pub(super) pairs: Cow<'a, [Pair]>,
    pub(super) target: NodeId,
}

/// An edge that the lexicon would have after an edit.
pub(super) struct Hypothesis<'a> {
    pub(super) source: NodeId,
    pub(super) edge: Edge<'a>,
    pub(super) edit: Edit,
    pub(super) cost: Cost,
}

/// Flags are on its edges, and not yet obeyed.
pub(in crate::workbench::explain) struct Lattice<'a> {
    pub(super) entries: &'a Entries,
    pub(super) names: Names<'a>,
    /// Deterministic, and without flags.
    pub(super) languages: [&'a Fst; 2],
    pub(super) nodes: Interner<(Continuation, Position), NodeId>,
    /// For each node that has been explored.
    pub(super) edges: Vec<Vec<Edge<'a>>>,
    /// The nodes below this number are those that the root leads to with no edit.
    pub(super) reached: usize,
    /// By node: whether it leads to the end of a word with no edit.
    pub(super) is_live: Vec<bool>,
    pub(super) hypotheses: Vec<Hypothesis<'a>>,
    waiting: Vec<Hypothesis<'a>>,
    edge_count: usize,
}

impl<'a> Lattice<'a> {
    /// Linear in the entries that begin as the more telling of the languages goes on, at each node.
    pub(in crate::workbench::explain) fn new(
        entries: &'a Entries,
        names: Names<'a>,
        languages: [&'a Fst; 2],
    ) -> Self {
        let root = (Continuation::To(entries.lexicon.root() as u32), [Fst::START; 2]);
        let (edges, is_live, hypotheses, waiting) = Default::default();
        let nodes = Interner::starting_with(root);
        let (reached, edge_count) = (0, 0);
        let mut lattice = Self {
            entries,
            names,
            languages,
            nodes,
            edges,
            reached,
            is_live,
            hypotheses,
            waiting,
            edge_count,
        };
        lattice.explore();
        lattice.reached = lattice.nodes.len();
        lattice
    }

    /// Whether some path spells a whole word, flags aside.
    pub(in crate::workbench::explain) fn has_word(&self) -> bool {
        self.is_live[ROOT]
    }

    pub(super) fn node(&self, node: NodeId) -> (Continuation, Position) {
        self.nodes.keys()[node]
    }

    pub(super) fn is_final(&self, node: NodeId) -> bool {
        let (next, [upper, lower]) = self.node(node);
        let [uppers, lowers] = self.languages;
        next == Continuation::End && uppers.is_final(upper) && lowers.is_final(lower)
    }

    /// Each node that needs no edit and is at the head of a sub-lexicon.
    pub(super) fn reached_sublexicons(&self) -> Vec<(NodeId, u32, Position)> {
        let heads = self.nodes.keys()[..self.reached].iter().enumerate();
        let head = |(node, &(next, at)): (usize, &(Continuation, Position))| {
            Some((NodeId::new(node), next.position()? as u32, at))
        };
        heads.filter_map(head).collect()
    }

    /// Gives every new node its edges, and finds again which are live.
    pub(super) fn explore(&mut self) {
        let is_open = self.languages[0].has_wildcards();
        let side = if is_open { Side::Lower } else { Side::Upper };
        while let Some((next, at)) = self.nodes.get(self.edges.len()) {
            let mut edges = Vec::new();
            let sublexicon = next.position().filter(|_| self.edge_count < MAX_EDGES);
            let numbers = sublexicon.map(|number| self.beginning(number as u32, side, at));
            for number in numbers.unwrap_or_default() {
                let entry = self.entries.entry(number);
                let ways = match self.entries.lexicon.body(entry) {
                    Body::Pairs(pairs) => {
                        Vec::from_iter(self.cross(at, pairs).map(|after| (after, pairs.into())))
                    }
                    Body::Regex(regex) => self.cross_regex(&self.entries.regexes[regex], at),
                };
                for (after, pairs) in ways {
                    let target = self.nodes.intern((entry.next, after));
                    edges.push(Edge { entry: Some(number), pairs, target });
                }
            }
            self.edge_count += edges.len();
            self.edges.push(edges);
        }
        self.find_live_nodes();
    }

    fn find_live_nodes(&mut self) {
        let mut sources = vec![Vec::new(); self.edges.len()];
        for (source, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|edge| sources[edge.target].push(source));
        }
        self.is_live = (0..sources.len()).map(|node| self.is_final(NodeId::new(node))).collect();
        let mut pending = Vec::from_iter((0..sources.len()).filter(|&node| self.is_live[node]));
        while let Some(node) = pending.pop() {
            let is_new = |&source: &usize| !std::mem::replace(&mut self.is_live[source], true);
            pending.extend(sources[node].iter().copied().filter(is_new));
        }
    }

    /// The entries of a sub-lexicon that may begin as the language of `side` goes on, in reading order.
    pub(super) fn beginning(&self, sublexicon: u32, side: Side, at: Position) -> Vec<u32> {
        let (language, state) = (self.languages[side as usize], at[side as usize]);
        let fits = |first| first == Sym::EPSILON || step(language, state, first).is_some();
        let groups = self.entries.index(sublexicon, side).iter().filter(|group| fits(*group.0));
        let mut numbers: Vec<u32> = groups.flat_map(|group| group.1).copied().collect();
        numbers.sort_unstable();
        numbers
    }

    pub(super) fn read(&self, side: Side, state: StateId, symbol: Sym) -> Option<StateId> {
        match symbol == Sym::EPSILON || symbol.is_flag() {
            true => Some(state),
            false => step(self.languages[side as usize], state, symbol),
        }
    }

    pub(super) fn cross(&self, at: Position, pairs: &[Pair]) -> Option<Position> {
        pairs.iter().try_fold(at, |[upper, lower], pair| {
            Some([self.read(Side::Upper, upper, pair.0)?, self.read(Side::Lower, lower, pair.1)?])
        })
    }

    /// The shortest ways through a `< >` entry that differ in where they end, or in their last flag.
    fn cross_regex(&self, regex: &Fst, start: Position) -> Vec<(Position, Cow<'a, [Pair]>)> {
        let matched = |symbol: Sym, side: usize, at: Position| -> Vec<Sym> {
            if !symbol.is_wildcard() {
                return vec![symbol];
            }
            let arcs = self.languages[side].arcs(at[side]).iter();
            arcs.map(|arc| arc.upper).filter(|&symbol| !regex.knows(symbol)).collect()
        };
        let (mut ends, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = std::collections::VecDeque::from([(Fst::START, start, Vec::new())]);
        while let Some((state, at, pairs)) = pending.pop_front() {
            let last_flag = pairs.iter().rfind(|pair: &&Pair| pair.0.max(pair.1).is_flag());
            if !seen.insert((state, at, last_flag.copied())) {
                continue;
            }
            for arc in regex.arcs(state) {
                // With any analysis allowed, a copied letter is one of the lower language's.
                let side =
                    usize::from(arc.upper == Sym::IDENTITY && self.languages[0].has_wildcards());
                for upper in matched(arc.upper, side, at) {
                    let is_copy = arc.lower == Sym::IDENTITY;
                    for lower in if is_copy { vec![upper] } else { matched(arc.lower, 1, at) } {
                        let pair = [(upper, lower)];
                        let way = |after| (arc.target, after, [&pairs[..], &pair].concat());
                        pending.extend(self.cross(at, &pair).map(way));
                    }
                }
            }
            ends.extend(regex.is_final(state).then(|| (at, pairs.into())));
        }
        ends
    }

    /// Moves the hypotheses that lead to the end of a word into line, to be tried in batches.
    pub(super) fn queue_hypotheses(&mut self) {
        self.explore();
        self.waiting = std::mem::take(&mut self.hypotheses);
        self.waiting.retain(|hypothesis| self.is_live[hypothesis.edge.target]);
        self.waiting.indirect_sort_by_key(|hypothesis| hypothesis.cost);
        self.next_batch();
    }

    /// Replaces the hypotheses by the cheapest of those not yet tried, and tells whether there were any.
    pub(in crate::workbench::explain) fn next_batch(&mut self) -> bool {
        self.hypotheses = self.waiting.drain(..BATCH.min(self.waiting.len())).collect();
        !self.hypotheses.is_empty()
    }

    /// One side of the paths that take at most one hypothesis, as a trimmed acceptor.
    pub(in crate::workbench::explain) fn strings(&self, side: Side) -> Fst {
        let mut builder = Builder::with_states(2 * self.edges.len());
        let state =
            |node: NodeId, is_edited| StateId::new(2 * node.index() + usize::from(is_edited));
        let mut add = |mut source: StateId, edge: &Edge<'_>, is_edited| {
            for symbol in side_of(&edge.pairs, side) {
                let symbol = if symbol.is_wildcard() { Sym::IDENTITY } else { symbol };
                let target = builder.add_state();
                builder.add_arc(source, Arc::new(symbol, symbol, target));
                source = target;
            }
            builder.add_arc(source, Arc::epsilon(0.0, state(edge.target, is_edited)));
        };
        for (node, edges) in self.edges.iter().enumerate() {
            let node = NodeId::new(node);
            for edge in edges {
                if node.index() < self.reached {
                    add(state(node, false), edge, false);
                }
                if self.is_live[edge.target] && !self.hypotheses.is_empty() {
                    add(state(node, true), edge, true);
                }
            }
        }
        for hypothesis in &self.hypotheses {
            add(state(hypothesis.source, false), &hypothesis.edge, true);
        }
        for node in (0..self.edges.len()).map(NodeId::new).filter(|&node| self.is_final(node)) {
            builder.set_final(state(node, false), 0.0);
            builder.set_final(state(node, true), 0.0);
        }
        builder.finish(&[]).trim()
    }
}
