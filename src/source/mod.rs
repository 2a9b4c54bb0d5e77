//! Text in any encoding, places in it, and diagnostics as data.

mod atomic;
mod decode;
mod diagnostic;
mod error;
mod folding;
mod markup;
mod message;
mod sources;
mod spelling;
mod weight;

pub(crate) use atomic::write_atomically;
pub(crate) use decode::{Encoding, decode};
pub(crate) use diagnostic::{Diagnostic, Warning};
pub use error::Error;
pub(crate) use folding::fold_repeats;
pub(crate) use markup::escape_markup;
pub use message::{Location, Message, Severity};
pub(crate) use sources::{FileId, Sources, Span};
pub(crate) use spelling::nearest_name;
pub(crate) use weight::{HUGE_WEIGHT, check_weight};
