//! What a piece of work may use: memory, threads, and time until it is cancelled.

mod budget;
mod error;
mod machine;
mod threads;
mod timings;

pub use budget::{Budget, Cancellation};
pub(crate) use error::OperationError;
pub(crate) use timings::{Progress, Timings};
