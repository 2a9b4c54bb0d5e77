//! Textbook algorithms on any graph or string, which know nothing of transducers.

mod common_ends;
mod components;
mod id;
mod id_type;
mod interner;
mod linear;
mod longest_match;
mod prefetch;
mod semiring;
mod shortest_distance;
mod sort;

pub(crate) use common_ends::common_ends;
pub(crate) use components::Components;
pub(crate) use id::{Id, ids};
pub(crate) use id_type::id_type;
pub(crate) use interner::{Interner, SliceInterner, widen};
pub(crate) use linear::{Linear, Unsolvable};
pub(crate) use longest_match::LongestMatch;
pub(crate) use prefetch::prefetch;
pub(crate) use semiring::Semiring;
pub(crate) use shortest_distance::{BellmanFord, Dense, Dijkstra, Hashed, NegativeCycle};
pub(crate) use sort::IndirectSort;
