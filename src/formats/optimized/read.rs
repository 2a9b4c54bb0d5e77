//! From the two tables back to states and arcs.

use super::{Index, NO_SYMBOL, NO_TARGET, PROPERTIES, TRANSITIONS, Transition};
use crate::formats::bytes::Input;
use crate::formats::draft::Draft;
use crate::formats::{Problem, spelling};
use crate::fst::{Arc, Fst, NOT_FINAL, Sym, Symbols, Weight};

struct Tables {
    weighted: bool,
    alphabet: Vec<Sym>,
    index: Vec<Index>,
    transitions: Vec<Transition>,
}

/// The format has no signature, but no text has the shape of its header: counts that fit together,
/// and then yes-or-no fields.
pub(in crate::formats) fn recognises(bytes: &[u8]) -> bool {
    let mut input = Input::new(bytes);
    let mut fits = || -> Result<bool, Problem> {
        let (input_symbols, symbols, index_size) = (input.u16()?, input.u16()?, input.u32()?);
        input.take(3 * 4)?;
        let properties = (0..PROPERTIES).map(|_| input.u32()).collect::<Result<Vec<_>, _>>()?;
        Ok((1..=symbols).contains(&input_symbols)
            && index_size > 0
            && properties.iter().all(|&field| field <= 1))
    };
    fits().unwrap_or(false)
}

pub(in crate::formats) fn read(input: &mut Input, symbols: &mut Symbols) -> Result<Fst, Problem> {
    let (_input_symbols, symbol_count) = (input.u16()?, input.u16()?);
    let (index_size, transition_count) = (input.u32()?, input.u32()?);
    let (_states, _arcs, weighted) = (input.u32()?, input.u32()?, input.u32()? != 0);
    input.take(4 * (PROPERTIES - 1))?;
    let mut alphabet = Vec::new();
    for number in 0..symbol_count {
        let name = input.until(0)?;
        let name = input.text(name)?;
        if name.starts_with("@PMATCH_") {
            return Err("it is a pmatch program, which only HFST's own matcher can run".into());
        }
        alphabet.push(if number == 0 { Sym::EPSILON } else { spelling::symbol(name, symbols) });
    }
    let index = (0..input.room_for(index_size.into(), 6, "index entries")?)
        .map(|_| Ok(Index { input: input.u16()?, target: input.u32()? }))
        .collect::<Result<_, Problem>>()?;
    let size = if weighted { 12 } else { 8 };
    let transitions = (0..input.room_for(transition_count.into(), size, "transitions")?)
        .map(|_| {
            let (upper, output, target) = (input.u16()?, input.u16()?, input.u32()?);
            let weight = if weighted { input.f32()? } else { 0.0 };
            Ok(Transition { input: upper, output, target, weight })
        })
        .collect::<Result<_, Problem>>()?;
    let tables = Tables { weighted, alphabet, index, transitions };
    tables.unfold(symbols).map_err(|what| format!("it is damaged: {what}"))
}

impl Tables {
    /// Walks the states that the start leads to, and visits each transition at most once.
    fn unfold(&self, symbols: &Symbols) -> Result<Fst, Problem> {
        let rows = self.rows();
        let mut draft = Draft::default();
        let mut states = vec![None; self.index.len() + self.transitions.len()];
        let mut addresses = vec![0];
        states[self.slot(0)?] = Some(Fst::START);
        let mut unvisited = self.transitions.len();
        let mut runs = Vec::new();
        let mut state = Fst::START;
        while let Some(&address) = addresses.get(state.index()) {
            draft.set_final(state, self.final_weight(address))?;
            if address >= TRANSITIONS {
                runs.push(self.run(address + 1, |_| true)?);
            }
            let row = &rows[rows.partition_point(|&(owner, _)| owner < address)..];
            for (_, entry) in row.iter().take_while(|&&(owner, _)| owner == address) {
                let belongs = |input| entry.input == if self.is_flag(input) { 0 } else { input };
                runs.push(self.run(entry.target, belongs)?);
                if runs.last().is_some_and(|run| run.is_empty()) {
                    return Err("an index entry points at the wrong transitions".into());
                }
            }
            for transition in runs.drain(..).flatten() {
                unvisited = unvisited.checked_sub(1).ok_or("its states overlap")?;
                let target = *states[self.slot(transition.target)?].get_or_insert_with(|| {
                    addresses.push(transition.target);
                    draft.add_state()
                });
                let (upper, lower) =
                    (self.symbol(transition.input)?, self.symbol(transition.output)?);
                draft.add_arc(state, Arc { upper, lower, weight: transition.weight, target })?;
            }
            state = state + 1;
        }
        draft.finish(&self.alphabet, symbols)
    }

    /// The index entries that lead to arcs, each with its state's address, sorted by that.
    fn rows(&self) -> Vec<(u32, Index)> {
        let entries = self.index.iter().zip(0u32..);
        let mut rows: Vec<_> = entries
            .filter(|(entry, _)| entry.input != NO_SYMBOL && !self.is_flag(entry.input))
            .filter_map(|(&entry, at)| Some((at.checked_sub(1 + u32::from(entry.input))?, entry)))
            .collect();
        rows.sort_by_key(|&(owner, _)| owner);
        rows
    }

    /// The transitions from `address` on, for as long as their input `belongs`.
    fn run(&self, address: u32, belongs: impl Fn(u16) -> bool) -> Result<&[Transition], Problem> {
        let start = address.checked_sub(TRANSITIONS);
        let rest = start.and_then(|start| self.transitions.get(start as usize..));
        let rest = rest.ok_or("an index entry points outside the transition table")?;
        let length = rest.iter().take_while(|t| t.input != NO_SYMBOL && belongs(t.input)).count();
        Ok(&rest[..length])
    }

    /// A dense number for an address, if it lies in its table.
    fn slot(&self, address: u32) -> Result<usize, Problem> {
        match address.checked_sub(TRANSITIONS).map(|offset| offset as usize) {
            Some(offset) if self.transitions.get(offset).is_some_and(|t| t.input == NO_SYMBOL) => {
                Ok(self.index.len() + offset)
            }
            None if (address as usize) < self.index.len() => Ok(address as usize),
            _ => Err(format!("there is no state at address {address}")),
        }
    }

    /// `address` has passed [`Self::slot`].
    fn final_weight(&self, address: u32) -> Weight {
        if let Some(offset) = address.checked_sub(TRANSITIONS) {
            let entry = self.transitions[offset as usize];
            return if entry.target == 1 { entry.weight } else { NOT_FINAL };
        }
        match self.index[address as usize] {
            Index { target: NO_TARGET, .. } => NOT_FINAL,
            Index { input: NO_SYMBOL, target } if self.weighted => Weight::from_bits(target),
            Index { input: NO_SYMBOL, .. } => 0.0,
            _ => NOT_FINAL,
        }
    }

    fn symbol(&self, number: u16) -> Result<Sym, Problem> {
        let symbol = self.alphabet.get(usize::from(number)).copied();
        symbol.ok_or_else(|| format!("there is no symbol {number}"))
    }

    fn is_flag(&self, number: u16) -> bool {
        self.alphabet.get(usize::from(number)).is_some_and(|symbol| symbol.is_flag())
    }
}
