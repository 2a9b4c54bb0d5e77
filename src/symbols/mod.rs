//! What a symbol's name says: that it is a flag diacritic, or a tag.

pub(crate) mod flag;
#[cfg(test)]
pub(crate) mod reference;
mod side;
mod tags;

pub(crate) use flag::{Flag, FlagNumbering, NumberedFlag};
pub use side::Side;
pub use tags::{Analysis, Part, Segment, TagSet};
