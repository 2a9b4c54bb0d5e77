//! Looking inside a net: its figures, the words that match a pattern, and its picture.

mod display;
pub(crate) mod draw;
mod pattern;
mod summary;

pub use pattern::Pattern;
pub use summary::Summary;
