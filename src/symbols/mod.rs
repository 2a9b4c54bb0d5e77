//! What a symbol's name says: that it is a flag diacritic, a tag, or a capital.

pub(crate) mod flag;
mod letters;
#[cfg(test)]
pub(crate) mod reference;
mod side;
mod tags;

pub(crate) use flag::{Flag, FlagNumbering, NumberedFlag};
pub(crate) use letters::{is_invisible, is_joiner, small_letters};
pub use side::Side;
pub(crate) use tags::is_tag_name;
pub use tags::{Analysis, Part, Segment, TagSet};
