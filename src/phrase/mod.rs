//! Phrase structure: context-free and categorial grammars, and their finite-state compilation.
//!
//! `cfg`, `ccg` and `finite` each turn their grammar into rules of at most two children, which
//! `chart` ranks, counts and sums. [`Parser`] chooses among them.

mod ccg;
mod cfg;
mod chart;
mod finite;
mod labelled;
mod parser;
mod parses;
mod svg;
mod tokens;
mod tree;
mod treebank;

pub(crate) use cfg::WARNINGS;
pub use chart::{Count, Real};
pub(crate) use parser::finite_net;
pub use parser::{Parser, ParserOptions};
pub use parses::{Failure, Parse, Parses, UnknownWord};
pub use svg::Picture;
pub use tree::{Label, Tree};
pub(crate) use treebank::looks_learned;
pub use treebank::{Score, learn_pcfg, read_trees};

#[cfg(test)]
mod tests;
