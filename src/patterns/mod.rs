//! lexd's patterns over lexicons, and their expansion into an ordinary [`Lexicon`](crate::lexicon::Lexicon).
//!
//! Each pattern first becomes a small minimal automaton whose `letters` are whole sets of entries
//! (`expansion`, `line`). So a lexicon is spelt out only once for each way in which a word can go on
//! after it, however many lines lead there. The states of that automaton are then the sub-lexicons.

mod bindings;
mod expansion;
mod filter;
mod grammar;
mod letters;
mod line;
mod steps;
mod sublexicons;
mod variants;

pub(crate) use expansion::{Agreement, Expander};
pub(crate) use filter::{Filter, TagId};
pub(crate) use grammar::{
    Cell, Columns, Element, Grammar, Pattern, PatternId, Row, Table, TableId, Target,
};
