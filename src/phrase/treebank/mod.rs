//! Files of Penn-style trees: reading a grammar off them, and scoring parses against them.

mod learn;
mod read;
mod score;

pub(crate) use learn::learn_pcfg;
pub(crate) use read::read_trees;
pub(crate) use score::Score;

/// The label of a node that only wraps a sentence's tree.
const ROOT: &str = "ROOT";
