//! Two-level rules, and their intersecting composition with a lexicon.
//!
//! No rule is ever built as an automaton of its own. Each side of each context becomes a small
//! automaton (`fragment`, `machine`). A state of all rules together is the set of left contexts under
//! way and a Boolean `residual` about the right ones; the `runner` makes such states on demand, as the
//! `product` walks the lexicon, and the `lookahead` lets it forget whatever cannot matter further on.
//!
//! [`Rules::surfaces`] lists the feasible pairs of a lexical symbol, and [`Rules::judge`] says which
//! rules reject a string of pairs, and where.

mod agenda;
pub(crate) mod alphabet;
mod application;
pub(crate) mod bits;
pub(crate) mod conflicts;
mod fragment;
pub(crate) mod grammar;
mod guesses;
mod judge;
mod letters;
mod lookahead;
pub(crate) mod machine;
pub(crate) mod nearness;
mod pattern;
mod product;
mod residual;
pub(crate) mod rules;
mod runner;
mod specificity;
#[cfg(test)]
mod tests;
pub(crate) mod variables;

pub(crate) use application::{Application, Findings};
pub(crate) use judge::Rejection;
pub(crate) use rules::{Breach, Rule, Rules};
