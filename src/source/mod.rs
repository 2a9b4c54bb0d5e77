//! Text in any encoding, places in it, and diagnostics as data.

mod decode;
mod diagnostic;
mod folding;
mod markup;
mod reader;
mod sources;
mod spelling;
mod weight;

pub use decode::Encoding;
pub(crate) use decode::decode;
pub(crate) use diagnostic::{Diagnostic, Warning};
pub use folding::abridge;
pub(crate) use folding::fold_repeats;
pub(crate) use markup::escape_markup;
pub(crate) use reader::Unit;
pub use reader::{TextBlock, TextReader};
pub(crate) use sources::{FileId, Sources, Span};
pub(crate) use spelling::nearest_name;
pub(crate) use weight::{HUGE_WEIGHT, check_weight};
