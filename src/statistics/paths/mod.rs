//! Sums over paths, best paths and weight pushing, in any semiring and with cycles.

mod best;
mod distance;
mod graph;
mod push;
mod semiring;

pub(super) use graph::{Edge, Graph};
pub(crate) use push::push;
pub(crate) use semiring::{Boolean, Log, Probability, Tropical, Weights};
