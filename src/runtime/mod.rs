//! The immutable compiled image, and lookup in it.

pub(crate) mod analyzer;
mod chain;
pub(crate) mod image;
mod options;
mod results;
mod search;
#[cfg(test)]
mod tests;
pub(crate) mod text;

pub use analyzer::Analyzer;
pub use chain::Chain;
pub use options::{Direction, LookupOptions};
pub use results::{Reading, Results};
pub use search::Searcher;
pub(crate) use search::{Capitals, INPUT_MARK, Matching, second_tries};
