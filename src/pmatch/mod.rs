//! A compiled pmatch script, and matching by it.
//!
//! A script is a union of *branches*. Each is a net, with contexts and capitals that are applied as the
//! text is read, so that an analyzer stays the net that it is.

mod analysis;
mod context;
mod file;
mod matcher;

use serde::{Deserialize, Serialize};

pub(crate) use self::analysis::{Item, items, output_name, plain, sort_key};
pub(crate) use self::context::TextContext;
pub(crate) use self::matcher::Matcher;
use crate::runtime::Analyzer;

pub(crate) const WHITESPACE: &str = " \t\n\r\u{a0}";
pub(crate) const PUNCTUATION: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~´¡«»¿";

/// A tokeniser that was compiled from a pmatch script. Threads can share one.
///
/// [`Grammar::pmatch`](crate::Grammar::pmatch) makes one, and a [`PmatchStream`](crate::stream::PmatchStream) uses it.
#[derive(Clone, Debug)]
pub struct Pmatch {
    pub(crate) program: Program,
    /// Each reads its upper side, and is laid out for that alone.
    pub(crate) nets: Vec<Analyzer>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Program {
    /// A match must have white space, punctuation or an edge on both sides.
    pub(crate) needs_separators: bool,
    pub(crate) contexts: Vec<TextContext>,
    pub(crate) branches: Vec<Branch>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Branch {
    pub(crate) net: usize,
    /// Its input is matched in capitals, and not as the net spells it.
    pub(crate) in_capitals: bool,
    /// The contexts that must hold before and after a match.
    pub(crate) left: Vec<usize>,
    pub(crate) right: Vec<usize>,
}
