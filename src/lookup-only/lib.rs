//! Looks words up in `.morfa` files, and builds without the compiler.
//!
//! These are the very modules that the `morfa` crate has, so the two give the same answers.
//!
//! ```no_run
//! let spanish = morfa_lookup::Analyzer::load("spanish.morfa")?;
//! for analysis in spanish.analyze("canto").outputs() {
//!     println!("{analysis}");
//! }
//! # Ok::<(), morfa_lookup::Error>(())
//! ```

#![warn(missing_docs)]

#[path = "../algorithms"]
mod algorithms {
    mod components;
    mod id;
    mod longest_match;
    mod prefetch;

    pub(crate) use components::Components;
    pub(crate) use id::{Id, ids};
    pub(crate) use longest_match::LongestMatch;
    pub(crate) use prefetch::prefetch;
}
#[path = "../report/mod.rs"]
mod report;
#[allow(dead_code, unused_imports, reason = "some of it serves only the streams and pmatch")]
#[path = "../runtime/mod.rs"]
mod runtime;
#[allow(dead_code, unused_imports, reason = "some of it serves only the streams and the editor")]
#[path = "../symbols/mod.rs"]
mod symbols;

pub use report::{Edit, Error, Fix, Label, Location, Message, Severity};
pub use runtime::text::{Piece, Tokenizer};
pub use runtime::{Analyzer, Chain, Direction, LookupOptions, Reading, Results, Searcher};
pub use symbols::{Analysis, Part, Segment, Side, TagSet};
