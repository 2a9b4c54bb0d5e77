//! Warnings that need a node's nets, and so wait until it is built.

use crate::fst::{Budget, Fst, Symbols};
use crate::source::{Diagnostic, Sources};

/// A node that has just been built.
pub(crate) struct Evaluated<'a> {
    pub(crate) operands: &'a [&'a Fst],
    pub(crate) result: &'a Fst,
    pub(crate) symbols: &'a Symbols,
    pub(crate) sources: &'a Sources,
    pub(crate) budget: &'a Budget,
}

/// Not for a composition, whose operands may be regrouped.
pub(super) type Check = Box<dyn Fn(&Evaluated<'_>) -> Vec<Diagnostic> + Send + Sync>;
