//! A compiler and runtime for finite-state morphologies written in lexc, twolc and xfst.
//!
//! ```
//! let spanish = morfa::open("spanish")?;
//! let analyses = spanish.analyze("canto");
//! assert!(analyses.outputs().eq(["cantar+Verb+PresInd+1p+Sing", "canto+Noun+Masc+Sing"]));
//! # Ok::<(), morfa::Error>(())
//! ```
//!
//! [`open`] takes a compiled net, a source, a project or a sample. A [`Compiler`] takes a cascade of
//! sources, and gives its warnings and a [`Transducer`] for further algebra. An [`Analyzer`] looks words
//! up in both directions, and is what is saved and loaded.
//!
//! The default feature `cli` is needed only by the `morfa` binary.

#![warn(missing_docs)]
// Much of the crate serves commands, and is public only through them.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod compile;
mod formats;
mod fst;
#[cfg(feature = "cli")]
mod models;
#[cfg(feature = "cli")]
mod phrase;
mod runtime;
mod source;
mod syntax;
mod workbench;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use api::{Compiled, Compiler, Transducer, open};
pub use runtime::{Analyzer, Direction, LookupOptions, Reading, Results, Searcher};
pub use source::{Error, Location, Message, Severity};
pub use syntax::Dialect;
