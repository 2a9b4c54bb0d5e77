//! What a compilation goes by, once every setting has been merged.

use std::path::PathBuf;

use crate::resources::{Budget, Progress};
use crate::source::Encoding;
use crate::syntax::ParseOptions;

#[derive(Clone, Default)]
pub(crate) struct Options {
    pub(crate) syntax: ParseOptions,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) budget: Budget,
    /// Lets the more specific of two conflicting two-level `<=` rules win.
    pub(crate) resolve_left_conflicts: bool,
    /// In lexd, each code point is a symbol, and not each grapheme cluster.
    pub(crate) split_marks: bool,
    /// In lexc, the equal symbols of an entry's sides are paired, wherever they stand.
    pub(crate) align_symbols: bool,
    /// What makes the cascade into one of a project's targets.
    pub(crate) variant: Variant,
    /// For a grammar in phrase-structure rules, how deep centre embedding may go.
    pub(crate) embedding: Option<usize>,
    /// Swaps the sides of every compiled net that is read.
    pub(crate) invert: bool,
    /// The one further name for the empty string in AT&T text.
    pub(crate) att_epsilon: Option<String>,
    pub(crate) deny_warnings: bool,
    /// Names of warnings to keep quiet.
    pub(crate) allowed: Vec<String>,
    /// Where a script's files are looked for last.
    pub(crate) project_folders: Vec<PathBuf>,
    /// Keeps every net of the graph, for explanations, rather than freeing each after its last use.
    pub(crate) keep_steps: bool,
    /// Builds no net but those that a script itself looks into.
    pub(crate) only_checks: bool,
    /// Gives a repeated mistake a message at each of its places, as an editor or a fix needs.
    pub(crate) marks_each_place: bool,
    /// The sources may be a part of a grammar: a script may name a missing file or only define, and a
    /// regex file may hold several expressions.
    pub(crate) is_partial: bool,
    pub(crate) progress: Option<Progress>,
}

/// The changes that make a variant of a cascade.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Variant {
    /// A cascade that is composed onto the upper side.
    pub(crate) before: Vec<PathBuf>,
    /// Further stages.
    pub(crate) after: Vec<PathBuf>,
    /// A line of a lexicon is left out if its comment holds one of these.
    pub(crate) without: Vec<String>,
}

impl Options {
    /// All that can change a net or its warnings, as text.
    pub(crate) fn cache_key(&self) -> String {
        // No `..`, so that a new option cannot be forgotten here.
        let Self {
            syntax,
            encoding,
            budget,
            resolve_left_conflicts,
            split_marks,
            align_symbols,
            variant,
            embedding,
            invert,
            att_epsilon,
            deny_warnings,
            allowed,
            project_folders,
            keep_steps: _,
            only_checks: _,
            marks_each_place,
            is_partial,
            progress: _,
        } = self;
        let switches = [
            resolve_left_conflicts,
            split_marks,
            align_symbols,
            invert,
            deny_warnings,
            marks_each_place,
            is_partial,
        ];
        format!(
            "{:?}",
            (
                syntax,
                encoding,
                budget.bytes,
                switches,
                variant,
                embedding,
                att_epsilon,
                allowed,
                project_folders
            )
        )
    }
}
