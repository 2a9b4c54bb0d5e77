//! The classes of symbols that a set of rules tells apart, and dense automata over them.

use crate::algorithms::IndirectSort;
use crate::fst::compose::Probe;
use crate::fst::{Arc, Budget, FlagMode, Fst, Interner, OperationError, SliceInterner, Sym};

pub(super) type Class = u32;

pub(super) struct Classes {
    /// The reserved symbols and then the alphabet, sorted, each with its class.
    symbols: Vec<(Sym, Class)>,
    /// Each class's symbols. The first stands for them all.
    members: Vec<Vec<Sym>>,
}

impl Classes {
    /// Two symbols share a class if every one of the deterministic `acceptors` treats them alike and
    /// neither is among the `singled_out`. Linear in the acceptors and in their number times the alphabet.
    pub(super) fn new(alphabet: &[Sym], acceptors: &[&Fst], mut singled_out: Vec<Sym>) -> Self {
        singled_out.push(Sym::BOUNDARY);
        singled_out.sort_unstable();
        let all: Vec<Sym> =
            [Sym::IDENTITY, Sym::BOUNDARY].iter().chain(alphabet).copied().collect();
        let mut numbers = Interner::default();
        let alone = |symbol: &Sym| singled_out.binary_search(symbol).is_ok().then_some(*symbol);
        let mut classes: Vec<Class> =
            all.iter().map(|symbol| numbers.intern(alone(symbol))).collect();
        for acceptor in acceptors.iter().filter(|acceptor| acceptor.arc_count() > 0) {
            let mut moves: Vec<_> = acceptor
                .states()
                .flat_map(|state| {
                    acceptor.arcs(state).iter().map(move |arc| (arc.upper, (state, arc.target)))
                })
                .collect();
            moves.indirect_sort_by_key(|&(symbol, _)| symbol);
            let mut columns = SliceInterner::<_>::default();
            let unused = columns.intern(&[]);
            let mut column = Vec::new();
            let mut used = Vec::new();
            for alike in moves.chunk_by(|a, b| a.0 == b.0) {
                column.clear();
                column.extend(alike.iter().map(|&(_, step)| step));
                used.push((alike[0].0, columns.intern(&column)));
            }
            let column_of = |symbol| {
                used.binary_search_by_key(&symbol, |used| used.0)
                    .map_or(unused, |found| used[found].1)
            };
            let mut refined = Interner::default();
            for (class, &symbol) in classes.iter_mut().zip(&all) {
                let known = !symbol.is_ordinary() || acceptor.knows(symbol);
                *class =
                    refined.intern((*class, column_of(if known { symbol } else { Sym::IDENTITY })));
            }
        }
        let symbols: Vec<_> = all.into_iter().zip(classes).collect();
        let mut members = Vec::new();
        for &(symbol, class) in &symbols {
            members.resize(members.len().max(class as usize + 1), Vec::new());
            members[class as usize].push(symbol);
        }
        Self { symbols, members }
    }

    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    /// `None` for epsilon.
    pub(super) fn of(&self, symbol: Sym) -> Option<Class> {
        let symbol = if symbol == Sym::UNKNOWN { Sym::IDENTITY } else { symbol };
        self.symbols
            .binary_search_by_key(&symbol, |&(symbol, _)| symbol)
            .ok()
            .map(|found| self.symbols[found].1)
    }

    pub(super) fn representatives(&self) -> impl Iterator<Item = (Class, Sym)> {
        (0..).zip(self.members.iter().map(|members| members[0]))
    }

    /// Gives each identity arc of a representative to its whole class. A minimal net stays minimal.
    pub(super) fn spell_out(&self, fst: &Fst, budget: &Budget) -> Result<Fst, OperationError> {
        budget.check(fst.state_count() * self.symbols.len() * size_of::<Arc>())?;
        let mut rows = crate::fst::Rows::default();
        let mut copies: Vec<Vec<Arc>> = vec![Vec::new(); self.len()];
        for state in fst.states() {
            let is_copy = |arc: &&Arc| arc.upper == arc.lower && arc.upper != Sym::UNKNOWN;
            copies.iter_mut().for_each(Vec::clear);
            for arc in fst.arcs(state).iter().filter(is_copy) {
                copies[self.of(arc.upper).unwrap_or(0) as usize].push(*arc);
            }
            // Merged in order, so that the row needs no sorting.
            let mut changes = fst.arcs(state).iter().filter(|arc| !is_copy(arc)).peekable();
            for &(symbol, class) in &self.symbols {
                for arc in &copies[class as usize] {
                    let copy = Arc { upper: symbol, lower: symbol, ..*arc };
                    while let Some(change) = changes.next_if(|change| change.label() < copy.label())
                    {
                        rows.push(*change);
                    }
                    rows.push(copy);
                }
            }
            changes.for_each(|change| rows.push(*change));
            rows.end_state(fst.final_weight(state));
        }
        Ok(rows.finish_over(fst.alphabet().to_vec()).known_minimal())
    }
}

/// A state of one of the automata in [`Automata`].
pub(super) type Node = u32;

/// Deterministic acceptors side by side in one table.
pub(super) struct Automata {
    width: usize,
    next: Vec<Node>,
    accepting: Vec<bool>,
    /// The number of the acceptor that each node is of.
    owners: Vec<u32>,
    starts: Vec<Node>,
}

impl Automata {
    const NONE: Node = Node::MAX;

    pub(super) fn new(
        acceptors: &[&Fst],
        classes: &Classes,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let (mut next, mut accepting, mut owners, mut starts) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (owner, acceptor) in (0..).zip(acceptors) {
            let (base, probe) = (owners.len() as Node, Probe::new(acceptor, FlagMode::Ordinary));
            starts.push(base);
            for state in acceptor.states() {
                owners.push(owner);
                accepting.push(acceptor.is_final(state));
                let target = |(_, symbol)| {
                    probe
                        .arcs(state, symbol)
                        .first()
                        .map_or(Self::NONE, |arc| base + arc.target.bits())
                };
                next.extend(classes.representatives().map(target));
                budget.check(size_of_val(&*next))?;
            }
        }
        Ok(Self { width: classes.len(), next, accepting, owners, starts })
    }

    pub(super) fn starts(&self) -> &[Node] {
        &self.starts
    }

    pub(super) fn owner(&self, node: Node) -> usize {
        self.owners[node as usize] as usize
    }

    pub(super) fn accepts(&self, node: Node) -> bool {
        self.accepting[node as usize]
    }

    pub(super) fn step(&self, node: Node, class: Class) -> Option<Node> {
        Some(self.next[node as usize * self.width + class as usize])
            .filter(|&next| next != Self::NONE)
    }
}
