//! Trees to transducers: lexicons, regular expressions, two-level rules, scripts and the cascade.

mod cascade;
pub(crate) mod compiled;
mod context;
mod emptiness;
pub(crate) mod graph;
mod language;
pub(crate) mod lexc;
pub(crate) mod lexd;
pub(crate) mod lint;
mod negative_flags;
mod omission;
mod options;
pub(crate) mod pmatch;
pub(crate) mod regex;
pub(crate) mod script;
pub(crate) mod twolc;

pub(crate) use cascade::{build, build_variants, read_only};
pub(crate) use compiled::two_level_edge;
use context::JoinedLetters;
pub(crate) use context::{Context, Reported};
pub(crate) use language::{Language, is_compiled};
pub(crate) use options::{Options, Variant};

use crate::source::Warning;

/// A replace rule or a two-level rule, or a part of one, that can never apply.
const IDLE_RULE: Warning = Warning("idle-rule");

/// Every kind of warning that a cascade can give.
pub(crate) const WARNINGS: &[&[Warning]] = &[
    lexc::WARNINGS,
    lexd::WARNINGS,
    regex::WARNINGS,
    script::WARNINGS,
    twolc::WARNINGS,
    lint::WARNINGS,
    &[
        emptiness::EMPTY_RESULT,
        crate::syntax::DIALECT_DIFFERENCE,
        crate::source::HUGE_WEIGHT,
        crate::formats::GUESSED_FORMAT,
    ],
];
