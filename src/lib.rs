//! A compiler and runtime for finite-state morphologies written in lexc, lexd, twolc and xfst.
//!
//! ```
//! let spanish = morfa::open("spanish")?;
//! let analyses = spanish.analyze("canto");
//! assert!(analyses.outputs().eq(["cantar+Verb+PresInd+1p+Sing", "canto+Noun+Masc+Sing"]));
//! # Ok::<(), morfa::Error>(())
//! ```
//!
//! [`open`] takes a compiled net, a source, a project or a sample, and gives an [`Analyzer`], which
//! looks words up in both directions. For anything more, a [`Compiler`] takes sources, settings and
//! [`files`], and opens them as a [`Grammar`]. That can be checked, [tested](testing),
//! [explained](explain) or compiled to a [`Transducer`], for algebra, [`diff`], [`inspect`],
//! [`convert`] and the [`models`].
//!
//! The `morfa` binary is built on these items alone. The default feature `cli` is needed only by it.

#![warn(missing_docs)]

mod algorithms;
mod api;
mod compile;
pub mod editor;
pub mod files;
mod formats;
mod fst;
mod layout;
mod lexicon;
mod patterns;
mod phrase;
mod pmatch;
mod project;
mod report;
mod resources;
mod runtime;
pub mod shell;
mod source;
mod statistics;
pub mod stream;
mod symbols;
mod syntax;
mod twolevel;
mod words;
mod workbench;

pub use api::{
    Arc, Compiled, Compiler, FixedFile, Grammar, GrammarKind, Loaded, State, Symbol, Target,
    TargetOutput, Timing, Transducer, TransducerBuilder, convert, diff, explain, inspect, models,
    open, parsing, steps, testing,
};
pub use files::MANIFEST;
pub use pmatch::Pmatch;
pub use project::{Cache, Output, Product, find_project, is_source_name, samples};
pub use report::{Edit, Error, Fix, Label, Location, Message, Severity};
pub use resources::{Budget, Cancellation};
pub use runtime::text::{Piece, Tokenizer};
pub use runtime::{Analyzer, Chain, Direction, LookupOptions, Reading, Results, Searcher};
pub use source::{Encoding, TextBlock, TextReader, abridge};
pub use symbols::{Analysis, Part, Segment, Side, TagSet};
pub use syntax::Dialect;
