//! Warnings about what a lexicon says but probably does not mean.

use crate::source::Warning;

pub(super) const LATE_DECLARATION: Warning = Warning("late-declaration");
pub(super) const REPEATED_LEXICON: Warning = Warning("repeated-lexicon");
pub(super) const ZERO_IN_SYMBOL: Warning = Warning("zero-in-symbol");
