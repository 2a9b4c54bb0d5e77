//! Source text to typed trees with spans, one module a language. Builds no automata.

mod dialect;
pub(crate) mod lexc;
pub(crate) mod lexd;
pub(crate) mod pmatch;
pub(crate) mod twolc;
pub(crate) mod xfst;

pub use dialect::Dialect;
pub(crate) use dialect::{DIALECT_DIFFERENCE, dialect_difference};

/// What every parser is told.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ParseOptions {
    pub(crate) dialect: Dialect,
    /// The deepest that expressions may nest. It bounds every recursion over a tree.
    pub(crate) max_depth: usize,
}

impl Default for ParseOptions {
    fn default() -> Self {
        Self { dialect: Dialect::Standard, max_depth: 1000 }
    }
}
