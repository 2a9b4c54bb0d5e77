//! HFST's optimized-lookup format: a header, the symbols, an index table and a transition table.
//!
//! A state is an address in one of the two tables, and the entry there says whether it is final.
//! In the transition table its arcs follow, and all have one input symbol. In the index table the
//! entry at `address + 1 + s`, if it names `s`, points at the state's arcs with input `s`; the
//! rows of different states are interleaved. Arcs with a flag as input count as epsilon arcs.

mod read;
mod write;

pub(super) use read::{read, recognises};
pub(super) use write::write;

const NO_SYMBOL: u16 = u16::MAX;
const NO_TARGET: u32 = u32::MAX;
/// Addresses from here up lie in the transition table.
const TRANSITIONS: u32 = 1 << 31;
/// The header ends in this many yes-or-no fields. Only the first, "weighted", bears on reading.
const PROPERTIES: usize = 9;

#[derive(Clone, Copy)]
struct Index {
    input: u16,
    target: u32,
}

#[derive(Clone, Copy)]
struct Transition {
    input: u16,
    output: u16,
    target: u32,
    weight: f32,
}
