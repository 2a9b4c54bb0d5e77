//! Symbols, arcs, weights and the algebra, one algorithm a file. Knows no syntax and no files.
//!
//! Operations return their plain construction; [`Fst::minimize`] makes it small.

mod alphabet;
mod atoms;
mod boolean;
mod budget;
mod builder;
mod components;
mod compose;
mod compose_intersect;
mod cross;
mod derived;
mod determinize;
mod eliminate;
mod epsilon;
mod flag;
mod hidden;
mod interleave;
mod interner;
mod minimize;
mod net;
mod pairs;
mod pipeline;
mod rational;
mod refine;
pub(crate) mod replace;
mod settings;
mod sides;
mod substitute;
mod symbol;
#[cfg(test)]
mod tests;
mod trim;
mod witness;

pub(crate) use alphabet::joint_alphabet;
pub(crate) use budget::{Budget, Refusal};
pub(crate) use builder::{Builder, Rows};
pub(crate) use compose::FlagMode;
pub(crate) use flag::{Flag, FlagOp};
pub(crate) use interner::{Interner, SliceInterner};
pub(crate) use net::{Arc, Fst, NOT_FINAL, Net, Side, StateId, Weight, times};
use pairs::Pairs;
pub(crate) use replace::Replacement;
pub(crate) use settings::{Flags, Settings};
pub(crate) use substitute::HostWildcards;
pub(crate) use symbol::{Sym, Symbols};
pub(crate) use trim::Predecessors;
pub(crate) use witness::Witnesses;
