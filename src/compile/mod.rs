//! Trees to transducers: lexicons, regular expressions, two-level rules, scripts and the cascade.

mod cascade;
mod compiled;
mod context;
pub(crate) mod graph;
pub(crate) mod lexicon;
pub(crate) mod lint;
mod negative_flags;
mod options;
pub(crate) mod project;
pub(crate) mod regex;
pub(crate) mod script;
mod timings;
pub(crate) mod twolevel;

pub(crate) use cascade::Language;
pub(crate) use compiled::two_level_edge;
pub(crate) use context::{Context, Reported};
pub(crate) use options::{Options, StandardInput, check_warning_name, with_threads};
pub(crate) use timings::{Progress, Timings};

/// A replace rule or a two-level rule, or a part of one, that can never apply.
const IDLE_RULE: crate::source::Warning = crate::source::Warning("idle-rule");
