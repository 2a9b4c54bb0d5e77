//! Text in any encoding, places in it, and diagnostics as data.

mod atomic;
mod decode;
mod diagnostic;
mod error;
mod markup;
mod message;
mod sources;

pub(crate) use atomic::write_atomically;
pub(crate) use decode::{Encoding, decode};
pub(crate) use diagnostic::{Diagnostic, Warning, nearest_name};
pub use error::Error;
pub(crate) use markup::escape_markup;
pub use message::{Location, Message, Severity};
pub(crate) use sources::{FileId, Sources, Span};
