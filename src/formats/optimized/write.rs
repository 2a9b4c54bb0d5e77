//! Laying a net out in the two tables.

use super::{Index, NO_SYMBOL, NO_TARGET, PROPERTIES, TRANSITIONS, Transition};
use crate::algorithms::IndirectSort;
use crate::formats::Problem;
use crate::formats::spelling::{self, Numbered, Numbering, Unused};
use crate::fst::{Fst, NOT_FINAL, Sym, Symbols};

const VACANT: Index = Index { input: NO_SYMBOL, target: NO_TARGET };

pub(in crate::formats) fn write(
    fst: &Fst,
    symbols: &Symbols,
    weighted: bool,
    out: &mut Vec<u8>,
) -> Result<(), Problem> {
    let (numbering, input_count) = input_symbols_first(fst, symbols)?;
    let symbol_count = numbering.order.len();
    if symbol_count >= usize::from(NO_SYMBOL) {
        let (count, most) = (symbol_count - 1, NO_SYMBOL - 2);
        return Err(format!("it has {count} symbols, and there is room for {most}"));
    }
    let (mut index, transitions) = lay_out(fst, &numbering, weighted);
    // Lookup reads a whole row past the last state without checking.
    index.resize(index.len() + symbol_count + 1, VACANT);
    if index.len().max(transitions.len()) >= TRANSITIONS as usize {
        return Err("it has too many arcs".into());
    }

    out.extend([input_count, symbol_count].map(|n| (n as u16).to_le_bytes()).as_flattened());
    let sizes = [index.len(), transitions.len(), fst.state_count(), fst.arc_count()];
    out.extend(sizes.map(|size| (size as u32).to_le_bytes()).as_flattened());
    out.extend(u32::from(weighted).to_le_bytes());
    out.extend([0; 4 * (PROPERTIES - 1)]);
    for &symbol in &numbering.order {
        out.extend_from_slice(spelling::name(symbol, symbols).as_bytes());
        out.push(0);
    }
    out.reserve(6 * index.len() + 12 * transitions.len());
    for entry in index {
        out.extend(entry.input.to_le_bytes());
        out.extend(entry.target.to_le_bytes());
    }
    for entry in transitions {
        out.extend([entry.input, entry.output].map(u16::to_le_bytes).as_flattened());
        out.extend(entry.target.to_le_bytes());
        if weighted {
            out.extend(entry.weight.to_le_bytes());
        }
    }
    Ok(())
}

/// The numbering, and how many of its first symbols lookup splits words into.
fn input_symbols_first(fst: &Fst, symbols: &Symbols) -> Result<(Numbering, usize), Problem> {
    let on_input = spelling::used(fst, symbols, |arc| [arc.upper]);
    let on_output = spelling::used(fst, symbols, |arc| [arc.lower]);
    // Lookup takes any other letter for unknown, and would let the wildcards match it.
    let known_letter =
        |symbol: Sym| fst.has_wildcards() && symbols.name(symbol).chars().count() == 1;
    let is_input = |&symbol: &Sym| {
        symbol == Sym::EPSILON
            || !symbol.is_flag() && (on_input[symbol.index()] || known_letter(symbol))
    };
    let mut order = Numbering::of(fst, symbols, Unused::Dropped)?.order;
    order.retain(|s| !s.is_wildcard() || on_input[s.index()] || on_output[s.index()]);
    order.indirect_sort_by_key(|symbol| !is_input(symbol));
    let input_count = order.partition_point(is_input);
    Ok((Numbering::in_order(order, symbols), input_count))
}

fn lay_out(fst: &Fst, numbering: &Numbering, weighted: bool) -> (Vec<Index>, Vec<Transition>) {
    let column = |arc: &Numbered| match numbering.order[arc.input as usize].is_flag() {
        true => 0,
        false => arc.input as u16,
    };
    let marker = |final_weight| {
        let (target, weight) =
            if final_weight == NOT_FINAL { (NO_TARGET, 0.0) } else { (1, final_weight) };
        Transition { input: NO_SYMBOL, output: NO_SYMBOL, target, weight }
    };
    let mut index = IndexTable::default();
    let mut transitions = Vec::with_capacity(fst.state_count() + fst.arc_count() + 1);
    let mut addresses = Vec::with_capacity(fst.state_count());
    let (mut row, mut entries) = (Vec::new(), Vec::new());
    for state in fst.states() {
        numbering.row(fst.arcs(state), &mut row);
        if !row.is_sorted_by_key(column) {
            row.indirect_sort_by_key(column);
        }
        let address = TRANSITIONS | transitions.len() as u32;
        transitions.push(marker(fst.final_weight(state)));
        entries.clear();
        for run in row.chunk_by(|a, b| column(a) == column(b)) {
            let target = TRANSITIONS | transitions.len() as u32;
            entries.push(Index { input: column(&run[0]), target });
            transitions.extend(run.iter().map(|&Numbered { input, output, weight, target }| {
                Transition {
                    input: input as u16,
                    output: output as u16,
                    target: target.bits(),
                    weight,
                }
            }));
        }
        let finality = match fst.final_weight(state) {
            NOT_FINAL => NO_TARGET,
            weight if weighted => weight.to_bits(),
            _ => 1,
        };
        let indexed = state == Fst::START || entries.len() > 1;
        addresses.push(if indexed { index.place(finality, &entries) } else { address });
    }
    transitions.push(marker(NOT_FINAL));
    for transition in transitions.iter_mut().filter(|transition| transition.input != NO_SYMBOL) {
        transition.target = addresses[transition.target as usize];
    }
    (index.entries, transitions)
}

#[derive(Default)]
struct IndexTable {
    entries: Vec<Index>,
    /// One bit an entry.
    taken: Vec<u64>,
    /// By the logarithm of a row's length: where the last such row fitted. Few would fit before that.
    starts: [usize; 17],
}

impl IndexTable {
    /// How far back from the table's end gaps are sought, which keeps the packing linear.
    const WINDOW: usize = 8192;

    /// Puts a row in the first gap that fits it, trying 64 addresses at a time.
    fn place(&mut self, finality: u32, row: &[Index]) -> u32 {
        let head = (0, Index { input: NO_SYMBOL, target: finality });
        let cells = || row.iter().map(|&entry| (1 + usize::from(entry.input), entry)).chain([head]);
        let size_class = (row.len() + 1).ilog2() as usize;
        let mut base = self.entries.len().saturating_sub(Self::WINDOW).max(self.starts[size_class]);
        let address = loop {
            let free = cells().try_fold(u64::MAX, |free, (offset, _)| {
                Some(free & !self.taken_from(base + offset)).filter(|&free| free != 0)
            });
            match free {
                Some(free) => break base + free.trailing_zeros() as usize,
                None => base += 64,
            }
        };
        self.starts[size_class] = address.saturating_sub(64);
        for (offset, entry) in cells() {
            let at = address + offset;
            if self.entries.len() <= at {
                self.entries.resize(at + 1, VACANT);
                self.taken.resize(at / 64 + 1, 0);
            }
            self.entries[at] = entry;
            self.taken[at / 64] |= 1 << (at % 64);
        }
        address as u32
    }

    #[inline]
    fn taken_from(&self, at: usize) -> u64 {
        let word = |number: usize| u128::from(self.taken.get(number).copied().unwrap_or(0));
        ((word(at / 64 + 1) << 64 | word(at / 64)) >> (at % 64)) as u64
    }
}
