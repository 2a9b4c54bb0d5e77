//! What the user chose for a compilation.

use super::Progress;
use crate::fst::Budget;
use crate::source::Encoding;
use crate::syntax::Settings;

#[derive(Clone, Default)]
pub(crate) struct Options {
    pub(crate) syntax: Settings,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) budget: Budget,
    /// Lets the more specific of two conflicting two-level `<=` rules win.
    pub(crate) resolve_left_conflicts: bool,
    /// For a grammar in phrase-structure rules, how deep centre embedding may go.
    pub(crate) embedding: Option<usize>,
    /// Swaps the sides of every compiled net that is read.
    pub(crate) invert: bool,
    pub(crate) deny_warnings: bool,
    /// Names of warnings to keep quiet.
    pub(crate) allowed: Vec<String>,
    pub(crate) progress: Option<Progress>,
}
