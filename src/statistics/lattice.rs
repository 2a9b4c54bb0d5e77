//! The paths of a net that read one string. Unlike lookup, this keeps every path and which arcs it
//! takes, as sums and learning need.

use super::choices::Choices;
use super::paths::{Edge, Graph};
use super::splitter::{Splitter, Token};
use crate::fst::{Arc, Budget, FlagState, Flags, Fst, Interner, Net, OperationError, StateId, Sym};

/// A set of symbols, with neighbours in the alphabet sharing a bit if there are many.
type Letters = u128;
const END: Letters = 1 << 127;
const STRANGER: Letters = 1 << 126;

/// Reads strings on the lower side, and obeys the flags there.
pub(super) struct Reader<'a> {
    net: &'a Net,
    pub(super) choices: Choices<'a>,
    pub(super) splitter: Splitter<'a>,
    flags: Flags,
    /// In the places of each state's choices: what its arcs read and their indexes, sorted.
    inputs: Vec<(Sym, u32)>,
    /// By symbol.
    bits: Vec<Letters>,
    /// By state: what it can read next, after any arcs that read nothing.
    ahead: Vec<Letters>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    state: StateId,
    settings: FlagState,
    /// Tokens of the word.
    read: usize,
    /// Bytes of the analysis.
    written: usize,
}

fn input(arc: &Arc) -> Sym {
    match arc.lower {
        Sym::IDENTITY => Sym::UNKNOWN,
        flag if flag.is_flag() => Sym::EPSILON,
        symbol => symbol,
    }
}

impl<'a> Reader<'a> {
    /// Linear in the net, plus sorting each state.
    pub(super) fn new(net: &'a Net) -> Self {
        let (fst, splitter) = (&net.fst, Splitter::new(net));
        let mut inputs = Vec::with_capacity(fst.arc_count() + fst.state_count());
        for state in fst.states() {
            let first = inputs.len();
            inputs.extend(fst.arcs(state).iter().map(input).zip(0..));
            inputs[first..].sort_unstable();
            inputs.push((Sym::EPSILON, 0));
        }
        let read: Vec<_> = fst.alphabet().iter().filter(|s| splitter.is_read[s.index()]).collect();
        let mut bits = vec![0; net.symbols.len()];
        bits[Sym::UNKNOWN.index()] = STRANGER;
        for (rank, symbol) in read.iter().enumerate() {
            bits[symbol.index()] = 1 << (rank * STRANGER.ilog2() as usize / read.len());
        }
        let (flags, ahead) = (Flags::new(fst.alphabet(), &net.symbols), letters_ahead(fst, &bits));
        Self { net, choices: Choices::new(fst), splitter, flags, inputs, bits, ahead }
    }

    /// The paths that read `word` and, if it is given, write `analysis`. `None` if there is none.
    ///
    /// Linear in the reachable combinations of a state, flag settings and places in the two strings.
    pub(super) fn lattice(
        &self,
        word: &[Token<'_>],
        analysis: Option<&str>,
        budget: &Budget,
    ) -> Result<Option<Graph>, OperationError> {
        let fst = &self.net.fst;
        let start = Node { state: Fst::START, settings: FlagState::NEUTRAL, read: 0, written: 0 };
        let (mut nodes, mut settings) = (Interner::starting_with(start), self.flags.states());
        let (mut offsets, mut edges) = (vec![0], Vec::new());
        while let Some(node) = nodes.get(offsets.len() - 1) {
            let (token, first) = (word.get(node.read), self.choices.at(node.state).start);
            let reading = token.map_or(&[][..], |token| self.reading(node.state, token.symbol));
            for &(symbol, index) in self.reading(node.state, Sym::EPSILON).iter().chain(reading) {
                let arc = &fst.arcs(node.state)[index as usize];
                let read = node.read + usize::from(symbol != Sym::EPSILON);
                let needed = word.get(read).map_or(END, |next| self.bits[next.symbol.index()]);
                let length = |whole: &str| self.written(arc, token, &whole[node.written..]);
                if self.ahead[arc.target] & needed != 0
                    && let Some(length) = analysis.map_or(Some(0), length)
                    && let Some(settings) = self.flags.pass(arc.lower, node.settings, &mut settings)
                {
                    let written = node.written + length;
                    let target = nodes.intern(Node { state: arc.target, settings, read, written });
                    edges.push(Edge { target, choice: first as u32 + index });
                }
            }
            let is_written = node.written == analysis.map_or(0, str::len);
            if token.is_none() && is_written && fst.is_final(node.state) {
                let choice = self.choices.ending(node.state) as u32;
                edges.push(Edge { target: Graph::END, choice });
            }
            offsets.push(edges.len() as u32);
            budget.check(2 * nodes.bytes() + settings.bytes() + 5 * size_of_val(&*edges))?;
        }
        Ok(Graph::new(&offsets, &edges))
    }

    fn reading(&self, state: StateId, symbol: Sym) -> &[(Sym, u32)] {
        let row = &self.inputs[self.choices.at(state).start..self.choices.ending(state)];
        let row = &row[row.partition_point(|entry| entry.0 < symbol)..];
        &row[..row.partition_point(|entry| entry.0 == symbol)]
    }

    /// How many bytes `arc` writes, if `rest` begins with them.
    fn written(&self, arc: &Arc, token: Option<&Token<'_>>, rest: &str) -> Option<usize> {
        let text = match arc.upper {
            Sym::IDENTITY => token?.text,
            Sym::UNKNOWN => {
                let letter = self.splitter.token(&rest[..rest.chars().next()?.len_utf8()]);
                let is_copy = arc.lower == Sym::UNKNOWN && token?.text == letter.text;
                (letter.symbol == Sym::UNKNOWN && !is_copy).then_some(letter.text)?
            }
            flag if flag.is_flag() => "",
            symbol => self.net.symbols.name(symbol),
        };
        rest.starts_with(text).then_some(text.len())
    }
}

fn letters_ahead(fst: &Fst, bits: &[Letters]) -> Vec<Letters> {
    let components = fst.components(|arc| input(arc) == Sym::EPSILON);
    let component = |state: StateId| components.of_node[state] as usize;
    let mut order: Vec<StateId> = fst.states().collect();
    order.sort_unstable_by_key(|&state| component(state));
    let mut ahead = vec![0; components.cyclic.len()];
    for state in order {
        let own = if fst.is_final(state) { END } else { 0 };
        ahead[component(state)] |= fst.arcs(state).iter().fold(own, |set, arc| match input(arc) {
            Sym::EPSILON => set | ahead[component(arc.target)],
            symbol => set | bits[symbol.index()],
        });
    }
    fst.states().map(|state| ahead[component(state)]).collect()
}
