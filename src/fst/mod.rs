//! Symbols, arcs, weights and the algebra, one algorithm a file. Knows no syntax and no files.

mod budget;
mod builder;
mod compose;
mod flag;
mod net;
pub(crate) mod replace;
mod symbol;

pub(crate) use budget::{Budget, Refusal};
pub(crate) use builder::{Builder, Rows};
pub(crate) use compose::FlagMode;
pub(crate) use flag::{Flag, FlagOp};
pub(crate) use net::{Arc, Fst, NOT_FINAL, Net, Side, StateId, Weight};
pub(crate) use replace::Replacement;
pub(crate) use symbol::{Sym, Symbols};
