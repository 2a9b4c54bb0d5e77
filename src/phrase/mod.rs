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
pub(crate) use chart::{Count, Real};
pub(crate) use parser::{Parser, Settings, finite_net};
pub(crate) use parses::{Failure, Parse, Parses};
pub(crate) use svg::Picture;
pub(crate) use tokens::Tokenizer;
pub(crate) use tree::Tree;
pub(crate) use treebank::{Score, learn_pcfg, read_trees};

#[cfg(test)]
mod tests;
