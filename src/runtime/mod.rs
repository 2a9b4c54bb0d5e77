//! The immutable compiled image, and lookup in it.

mod analyzer;
mod chain;
mod image;
mod options;
mod results;
mod search;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod words;

pub use analyzer::Analyzer;
pub(crate) use chain::Chain;
pub use options::{Direction, LookupOptions};
pub use results::{Reading, Results};
pub use search::Searcher;
