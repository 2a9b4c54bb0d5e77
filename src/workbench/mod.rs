//! Test, diff, explain, coverage, words and draw.

pub(crate) mod diff;
pub(crate) mod explain;
pub(crate) mod inspect;
pub(crate) mod testing;
