//! Symbols, arcs, weights and the algebra, one algorithm a file. Knows no syntax and no files.
//!
//! Operations return their plain construction; [`Fst::minimize`] makes it small.

mod alphabet;
mod atoms;
mod boolean;
mod builder;
mod compose;
mod compose_intersect;
mod cross;
mod derived;
mod determinize;
mod dump;
mod eliminate;
mod epsilon;
mod flags;
mod hidden;
mod interleave;
mod minimize;
mod net;
mod pairs;
mod pipeline;
mod postorder;
mod rational;
mod refine;
pub(crate) mod replace;
mod sides;
mod substitute;
mod symbol;
#[cfg(test)]
mod tests;
mod trim;
mod witness;

pub(crate) use alphabet::joint_alphabet;
pub(crate) use builder::{Builder, Rows};
pub use compose::FlagMode;
pub(crate) use eliminate::AGREEMENT;
pub(crate) use flags::{Features, FlagState, FlagStates, Flags};
pub(crate) use net::{Arc, Fst, NOT_FINAL, Net, StateId, Weight, times};
use pairs::Pairs;
pub(crate) use postorder::postorder;
pub(crate) use replace::Replacement;
pub(crate) use substitute::HostWildcards;
pub(crate) use symbol::{Sym, Symbols};
pub(crate) use trim::Predecessors;
pub(crate) use witness::Witnesses;

pub(crate) use crate::algorithms::{Interner, SliceInterner};
pub(crate) use crate::resources::{Budget, OperationError};
pub(crate) use crate::symbols::flag::FlagOp;
pub(crate) use crate::symbols::{Flag, Side};
