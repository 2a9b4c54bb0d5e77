//! The public library: what every front end uses, and all that it can use.

mod builder;
mod compiled;
mod compiler;
pub mod convert;
pub mod diff;
pub mod explain;
mod fixing;
mod grammar;
pub mod inspect;
pub mod models;
pub mod parsing;
mod rules_alone;
pub mod steps;
mod targets;
pub mod testing;
mod transducer;

pub use crate::project::{Target, TargetOutput};
pub use builder::{Arc, State, Symbol, TransducerBuilder};
pub use compiled::{Compiled, Loaded, Timing};
pub use compiler::{Compiler, open};
pub use fixing::FixedFile;
pub use grammar::{Grammar, GrammarKind};
pub use transducer::Transducer;
