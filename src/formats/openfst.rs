//! OpenFst's vector format with tropical weights: a header, symbol tables, then state after state.

use hashbrown::HashMap;

use super::Problem;
use super::bytes::Input;
use super::draft::Draft;
use super::spelling::{self, Numbering, Unused};
use crate::fst::{Arc, Fst, StateId, Sym, Symbols};

pub(super) const MAGIC: u32 = 0x7eb2_fdd6;
const TABLE_MAGIC: u32 = 0x7eb2_fb74;
const VERSION: u32 = 2;
const HAS_INPUT_TABLE: u32 = 1;
const HAS_OUTPUT_TABLE: u32 = 2;
/// "Expanded and mutable", true of every vector net. Any other property is left unknown.
const PROPERTIES: u64 = 3;
const NO_START: u64 = u64::MAX;

type Table = HashMap<u64, Sym>;

pub(super) fn read(input: &mut Input, symbols: &mut Symbols) -> Result<Fst, Problem> {
    if input.u32()? != MAGIC {
        return Err(input.damage("expected an OpenFst net"));
    }
    if (string(input)?, string(input)?, input.u32()?) != ("vector", "standard", VERSION) {
        return Err("of OpenFst's nets, only type `vector` with `standard` arcs can be read".into());
    }
    let (tables, _properties) = (input.u32()?, input.u64()?);
    let (start, states, _arcs) = (input.u64()?, input.u64()?, input.u64()?);
    if tables & HAS_INPUT_TABLE == 0 {
        return Err("it has no symbol table, so its labels have no names".into());
    }
    let upper = read_table(input, symbols)?;
    let own = (tables & HAS_OUTPUT_TABLE != 0).then(|| read_table(input, symbols)).transpose()?;
    let lower = own.as_ref().unwrap_or(&upper);
    let states = input.room_for(states, 12, "states")?;
    if start != NO_START && start >= states as u64 {
        return Err(input.damage(format!("there is no state {start} to start from")));
    }
    // The start changes places with state 0.
    let renumber = |state: StateId| match state {
        _ if start == NO_START => state,
        Fst::START => StateId::new(start as usize),
        _ if u64::from(state.bits()) == start => Fst::START,
        _ => state,
    };
    let mut draft = Draft::with_states(states);
    for state in crate::algorithms::ids(states).map(renumber) {
        let (weight, arcs) = (input.f32()?, input.u64()?);
        draft.set_final(state, weight).map_err(|what| input.damage(what))?;
        for _ in 0..input.room_for(arcs, 16, "arcs")? {
            let (upper, lower) = (label(input, &upper)?, label(input, lower)?);
            let arc = Arc {
                upper,
                lower,
                weight: input.f32()?,
                target: renumber(StateId::new(input.u32()? as usize)),
            };
            draft.add_arc(state, arc).map_err(|what| input.damage(what))?;
        }
    }
    let known: Vec<Sym> = upper.values().chain(lower.values()).copied().collect();
    if start == NO_START { Draft::default() } else { draft }.finish(&known, symbols)
}

fn string<'a>(input: &mut Input<'a>) -> Result<&'a str, Problem> {
    let length = input.u32()?;
    let bytes = input.take(length as usize)?;
    input.text(bytes)
}

fn label(input: &mut Input, table: &Table) -> Result<Sym, Problem> {
    let number = input.u32()?;
    let symbol = table.get(&u64::from(number)).copied();
    symbol.ok_or_else(|| input.damage(format!("there is no symbol {number}")))
}

fn read_table(input: &mut Input, symbols: &mut Symbols) -> Result<Table, Problem> {
    if input.u32()? != TABLE_MAGIC {
        return Err(input.damage("expected a symbol table"));
    }
    let (_name, _next_number, count) = (string(input)?, input.u64()?, input.u64()?);
    // Label 0 is epsilon, whatever the table calls it.
    let mut table = Table::from_iter([(0, Sym::EPSILON)]);
    for _ in 0..input.room_for(count, 12, "symbols")? {
        let (name, number) = (string(input)?, input.u64()?);
        if number != 0 && table.insert(number, spelling::symbol(name, symbols)).is_some() {
            return Err(input.damage(format!("two symbols have the number {number}")));
        }
    }
    Ok(table)
}

pub(super) fn write(fst: &Fst, symbols: &Symbols, out: &mut Vec<u8>) -> Result<(), Problem> {
    let numbering = Numbering::of(fst, symbols, Unused::Kept)?;
    let push_string = |out: &mut Vec<u8>, text: &str| {
        out.extend((text.len() as u32).to_le_bytes());
        out.extend_from_slice(text.as_bytes());
    };
    out.extend(MAGIC.to_le_bytes());
    push_string(out, "vector");
    push_string(out, "standard");
    out.extend([VERSION, HAS_INPUT_TABLE].map(u32::to_le_bytes).as_flattened());
    let (start, states, arcs) = (0, fst.state_count() as u64, fst.arc_count() as u64);
    out.extend([PROPERTIES, start, states, arcs].map(u64::to_le_bytes).as_flattened());
    out.extend(TABLE_MAGIC.to_le_bytes());
    push_string(out, "");
    out.extend([numbering.order.len() as u64; 2].map(u64::to_le_bytes).as_flattened());
    for (&symbol, number) in numbering.order.iter().zip(0u64..) {
        push_string(out, spelling::name(symbol, symbols));
        out.extend(number.to_le_bytes());
    }
    let mut row = Vec::new();
    for state in fst.states() {
        numbering.row(fst.arcs(state), &mut row);
        out.extend(fst.final_weight(state).to_le_bytes());
        out.extend((row.len() as u64).to_le_bytes());
        for arc in &row {
            let fields = [arc.input, arc.output, arc.weight.to_bits(), arc.target.bits()];
            out.extend(fields.map(u32::to_le_bytes).as_flattened());
        }
    }
    Ok(())
}
