//! Source text to typed trees with spans, one module a language. Builds no automata.

pub(crate) mod lexc;
pub(crate) mod twolc;
pub(crate) mod xfst;

/// Whose reading to follow where a source is sloppy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// A reading that would hide a mistake is an error.
    #[default]
    Standard,
    /// foma's result, with a warning at each place where that hides a mistake.
    Foma,
}

/// What every parser is told.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) dialect: Dialect,
    /// The deepest that expressions may nest. It bounds every recursion over a tree.
    pub(crate) max_depth: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { dialect: Dialect::Standard, max_depth: 1000 }
    }
}
