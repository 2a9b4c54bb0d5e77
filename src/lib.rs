//! A compiler and runtime for finite-state morphologies.

mod api;
mod compile;
mod formats;
mod fst;
mod models;
mod phrase;
mod runtime;
mod source;
mod syntax;
mod workbench;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use api::{Compiled, Compiler, Transducer, open};
pub use runtime::*;
pub use source::{Error, Location, Message, Severity};
pub use syntax::Dialect;
