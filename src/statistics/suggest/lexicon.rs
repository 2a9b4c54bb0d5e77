//! A net's lower side as a deterministic automaton of code points, built only where a search goes
//! and kept for the next search.

use unicode_segmentation::UnicodeSegmentation;

use crate::algorithms::{BellmanFord, Hashed};
use crate::fst::{
    Budget, FlagState, FlagStates, Flags, Fst, NOT_FINAL, OperationError, SliceInterner, StateId,
    Sym, Symbols, Weight,
};
use crate::statistics::splitter::composed;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Letter {
    pub(super) code: char,
    /// Whether it is in NFC, and a grapheme by itself beside any other plain letter.
    pub(super) is_plain: bool,
}

impl Letter {
    fn new(code: char) -> Self {
        let is_plain = code.is_ascii() || {
            let text = format!("a{code}{code}a");
            text.graphemes(true).count() == 4 && composed(&text) == text
        };
        Self { code, is_plain }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    Letter(Letter),
    /// Any letter outside the alphabet.
    Unknown,
}

/// An arc to a node of the deterministic automaton or, with a [`StateId`], to a state of the net.
#[derive(Clone, Copy)]
pub(super) struct Branch<T = u32> {
    pub(super) label: Label,
    pub(super) weight: Weight,
    pub(super) target: T,
}

/// A state of the net, or one inside a multichar symbol.
#[derive(Clone, Copy)]
struct State {
    /// Where its arcs lie in `silent` and in `spelling`.
    silent: (u32, u32),
    spelling: (u32, u32),
    ending: Weight,
}

/// A state, its flag settings, and the bits of its weight beyond what the way here has cost.
type Member = (StateId, FlagState, u32);

pub(super) struct Lexicon {
    states: Vec<State>,
    /// The arcs that read epsilon or a flag.
    silent: Vec<(Sym, Weight, StateId)>,
    spelling: Vec<Branch<StateId>>,
    /// The symbols that are one code point, sorted.
    alphabet: Vec<char>,
    flags: Flags,
    pub(super) has_marks: bool,
    pub(super) has_negative_weight: bool,
    budget: Budget,
    built: Built,
}

/// The part of the deterministic automaton that has been needed so far.
struct Built {
    settings: FlagStates,
    /// By node, before silent arcs are followed.
    members: SliceInterner<Member>,
    /// By node, once expanded: its final weight, and where its branches lie.
    nodes: Vec<Option<(Weight, u32, u32)>>,
    branches: Vec<Branch>,
    /// From a state and its settings to their weight, in the node being expanded.
    closure: BellmanFord<(StateId, FlagState), Hashed<(StateId, FlagState)>>,
    moves: Vec<(Label, StateId, FlagState, Weight)>,
}

impl Built {
    fn new(flags: &Flags) -> Self {
        let mut members = SliceInterner::default();
        members.intern(&[(Fst::START, FlagState::NEUTRAL, 0)]);
        let (closure, moves) = (BellmanFord::new(), Vec::new());
        let settings = flags.states();
        Self { settings, members, nodes: vec![None], branches: Vec::new(), closure, moves }
    }

    fn bytes(&self) -> usize {
        let scratch = 32 * self.closure.reached().len() + size_of_val(&*self.moves);
        self.members.bytes() + self.settings.bytes() + size_of_val(&*self.branches) + scratch
    }
}

impl Lexicon {
    pub(super) const START: u32 = 0;

    pub(super) fn new(fst: &Fst, symbols: &Symbols, budget: &Budget) -> Self {
        let (mut labels, mut alphabet) = (vec![Vec::new(); symbols.len()], Vec::new());
        labels[Sym::UNKNOWN.index()].push(Label::Unknown);
        labels[Sym::IDENTITY.index()].push(Label::Unknown);
        for &symbol in fst.alphabet().iter().filter(|symbol| !symbol.is_flag()) {
            let name = symbols.name(symbol);
            labels[symbol.index()].extend(name.chars().map(Letter::new).map(Label::Letter));
            alphabet.extend(name.parse::<char>());
        }
        alphabet.sort_unstable();

        let (mut states, mut silent, mut spelling) = (Vec::new(), Vec::new(), Vec::new());
        // The one arc of each state inside a symbol.
        let mut inner: Vec<Branch<StateId>> = Vec::new();
        for state in fst.states() {
            let firsts = (silent.len() as u32, spelling.len() as u32);
            for arc in fst.arcs(state) {
                let mut target = arc.target;
                if let Some((&label, rest)) = labels[arc.lower.index()].split_first() {
                    for &label in rest.iter().rev() {
                        inner.push(Branch { label, weight: 0.0, target });
                        target = StateId::new(fst.state_count() + inner.len() - 1);
                    }
                    spelling.push(Branch { label, weight: arc.weight, target });
                } else if arc.lower == Sym::EPSILON || arc.lower.is_flag() {
                    silent.push((arc.lower, arc.weight, target));
                }
            }
            let (silent, spelling) =
                ((firsts.0, silent.len() as u32), (firsts.1, spelling.len() as u32));
            states.push(State { silent, spelling, ending: fst.final_weight(state) });
        }
        for branch in inner {
            let at = spelling.len() as u32;
            states.push(State { silent: (0, 0), spelling: (at, at + 1), ending: NOT_FINAL });
            spelling.push(branch);
        }
        let is_mark =
            |branch: &Branch<StateId>| matches!(branch.label, Label::Letter(l) if !l.is_plain);
        let endings = states.iter().map(|state| state.ending);
        let mut weights = fst.all_arcs().iter().map(|arc| arc.weight).chain(endings);
        let flags = Flags::new(fst.alphabet(), symbols);
        Self {
            has_marks: spelling.iter().any(is_mark),
            has_negative_weight: weights.any(|weight| weight < 0.0),
            built: Built::new(&flags),
            budget: budget.clone(),
            states,
            silent,
            spelling,
            alphabet,
            flags,
        }
    }

    pub(super) fn knows(&self, letter: char) -> bool {
        self.alphabet.binary_search(&letter).is_ok()
    }

    /// The distinct letters of `word` that only a wildcard can read.
    pub(super) fn unknowns(&self, word: &str) -> Vec<Letter> {
        let mut unknowns: Vec<char> = word.chars().filter(|&letter| !self.knows(letter)).collect();
        unknowns.sort_unstable();
        unknowns.dedup();
        unknowns.into_iter().map(Letter::new).collect()
    }

    /// Keeps a long run within its memory. The numbers of nodes mean nothing afterwards.
    pub(super) fn forget_if_large(&mut self) {
        if self.built.bytes() > self.budget.bytes / 8 {
            self.built = Built::new(&self.flags);
        }
    }

    /// The node's final weight, and its branches sorted by label.
    #[inline]
    pub(super) fn expand(&mut self, node: u32) -> Result<(Weight, &[Branch]), OperationError> {
        let (ending, from, to) = match self.built.nodes[node as usize] {
            Some(known) => known,
            None => self.build(node)?,
        };
        Ok((ending, &self.built.branches[from as usize..to as usize]))
    }

    /// The branches of a node that has been expanded.
    pub(super) fn branches(&self, node: u32) -> &[Branch] {
        let (_, from, to) = self.built.nodes[node as usize].unwrap_or_default();
        &self.built.branches[from as usize..to as usize]
    }

    /// One step of weighted subset construction.
    fn build(&mut self, node: u32) -> Result<(Weight, u32, u32), OperationError> {
        let ending = self.gather_moves(node)?;
        let Built { members, nodes, branches, moves, .. } = &mut self.built;
        moves.sort_unstable_by(|a, b| {
            (a.0, a.1, a.2).cmp(&(b.0, b.1, b.2)).then_with(|| a.3.total_cmp(&b.3))
        });
        moves.dedup_by_key(|&mut (label, state, settings, _)| (label, state, settings));
        let (first, mut subset) = (branches.len() as u32, Vec::new());
        for alike in moves.chunk_by(|a, b| a.0 == b.0) {
            let weight = alike.iter().map(|each| each.3).fold(Weight::INFINITY, Weight::min);
            subset.clear();
            subset.extend(alike.iter().map(|each| (each.1, each.2, (each.3 - weight).to_bits())));
            branches.push(Branch { label: alike[0].0, weight, target: members.intern(&subset) });
        }
        nodes.resize(members.len(), None);
        Ok(*nodes[node as usize].insert((ending, first, branches.len() as u32)))
    }

    /// Follows silent arcs by Bellman-Ford, notes each arc that spells, and gives the final weight.
    fn gather_moves(&mut self, node: u32) -> Result<Weight, OperationError> {
        let (built, mut ending) = (&mut self.built, NOT_FINAL);
        built.closure.clear();
        built.moves.clear();
        for &(state, settings, bits) in built.members.get(node) {
            built.closure.relax((state, settings), f32::from_bits(bits));
        }
        while let Some(((state, settings), weight)) = built.closure.next()? {
            let State { silent, spelling, ending: own } = self.states[state];
            ending = ending.min(weight + own);
            for &(symbol, more, target) in &self.silent[silent.0 as usize..silent.1 as usize] {
                if let Some(settings) = self.flags.pass(symbol, settings, &mut built.settings) {
                    built.closure.relax((target, settings), weight + more);
                }
            }
            let spelling = self.spelling[spelling.0 as usize..spelling.1 as usize].iter();
            built.moves.extend(spelling.map(|b| (b.label, b.target, settings, weight + b.weight)));
            self.budget.check(built.bytes())?;
        }
        Ok(ending)
    }
}
