//! Looking inside a net: its figures, the words that match a pattern, and its picture.

mod display;
pub(crate) mod draw;
mod pattern;
mod summary;

pub(crate) use pattern::Pattern;
pub(crate) use summary::Summary;
