//! Test, diff, explain, coverage, words and draw.

pub(crate) mod coverage;
pub(crate) mod diff;
pub(crate) mod explain;
pub(crate) mod inspect;
pub(crate) mod paradigm;
pub(crate) mod testing;
