//! Langendoen and Langsam's finite transducer ("On the design of finite transducers for parsing
//! phrase-structure languages"), which writes a tree as dominance statements while it reads.
//!
//! [`Machine`] has the transitions. `net` spells all of them out, and `search` follows only those
//! that one sentence takes.

mod machine;
mod net;
mod search;
mod statement;

pub(super) use machine::Machine;
pub(super) use search::{Goal, Runs};
