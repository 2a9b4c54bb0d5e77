//! Files of Penn-style trees: reading a grammar off them, and scoring parses against them.

mod learn;
mod read;
mod score;

pub use learn::learn_pcfg;
pub(crate) use learn::looks_learned;
pub use read::read_trees;
pub use score::Score;

/// The label of a node that only wraps a sentence's tree.
const ROOT: &str = "ROOT";
