//! Trees to transducers: lexicons, regular expressions, two-level rules, scripts and the cascade.

mod cascade;
mod context;
pub(crate) mod graph;
pub(crate) mod lexicon;
mod options;
pub(crate) mod project;
pub(crate) mod regex;
pub(crate) mod script;
mod timings;
pub(crate) mod twolevel;

pub(crate) use cascade::Language;
pub(crate) use context::{Context, Reported};
pub(crate) use options::{Options, check_warning_name, with_threads};
pub(crate) use timings::{Progress, Timings};
