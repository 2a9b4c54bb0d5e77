//! What the user chose for a compilation.

use std::sync::Arc;

use super::{Progress, graph, lexicon, lint, regex, script, twolevel};
use crate::formats::GUESSED_FORMAT;
use crate::fst::Budget;
use crate::source::{Encoding, Error, HUGE_WEIGHT, nearest_name};
use crate::syntax::{DIALECT_DIFFERENCE, Settings};

/// Gives all of standard input, the same at every call.
pub(crate) type StandardInput = Arc<dyn Fn() -> std::io::Result<Vec<u8>> + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Options {
    pub(crate) syntax: Settings,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) budget: Budget,
    /// Lets the more specific of two conflicting two-level `<=` rules win.
    pub(crate) resolve_left_conflicts: bool,
    /// For a grammar in phrase-structure rules, how deep centre embedding may go.
    pub(crate) embedding: Option<usize>,
    /// Swaps the sides of every compiled net that is read.
    pub(crate) invert: bool,
    /// The one further name for the empty string in AT&T text.
    pub(crate) att_epsilon: Option<String>,
    /// What the file name `-` stands for, if anything.
    pub(crate) standard_input: Option<StandardInput>,
    pub(crate) deny_warnings: bool,
    /// Names of warnings to keep quiet.
    pub(crate) allowed: Vec<String>,
    /// Keeps every net of the graph, for explanations, rather than freeing each after its last use.
    pub(crate) keep_steps: bool,
    pub(crate) progress: Option<Progress>,
}

impl Options {
    /// Sets each limit that is given and still at its default, so the first to set one wins.
    pub(crate) fn raise_default_limits(&mut self, megabytes: Option<usize>, depth: Option<usize>) {
        // Arcs are numbered in 32 bits, and threads' stacks are sized for this depth.
        const MOST_MEGABYTES: usize = 32 << 10;
        const DEEPEST: usize = 10_000;
        let defaults = Self::default();
        if let Some(megabytes) = megabytes.filter(|_| self.budget.bytes == defaults.budget.bytes) {
            self.budget.bytes = megabytes.min(MOST_MEGABYTES).saturating_mul(1 << 20);
        }
        if let Some(depth) = depth.filter(|_| self.syntax.max_depth == defaults.syntax.max_depth) {
            self.syntax.max_depth = depth.min(DEEPEST);
        }
    }
}

pub(crate) fn warning_names() -> impl Iterator<Item = &'static str> {
    let kinds = [
        lexicon::WARNINGS,
        regex::WARNINGS,
        script::WARNINGS,
        twolevel::WARNINGS,
        lint::WARNINGS,
        &[graph::EMPTY_RESULT, DIALECT_DIFFERENCE, HUGE_WEIGHT, GUESSED_FORMAT],
    ];
    kinds.into_iter().flatten().map(|warning| warning.0)
}

/// Refuses a name that no warning has: a slip there would silently allow nothing.
pub(crate) fn check_warning_name(name: &str) -> Result<(), Error> {
    if warning_names().any(|known| known == name) {
        return Ok(());
    }
    let help = match nearest_name(name, warning_names()) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => "a warning shows its name in brackets: `warning[name]`".to_owned(),
    };
    Err(Error::new(format!("no warning is called `{name}`")).with_help(help))
}

/// Runs `work` on `threads` threads (0: one a core) whose stacks fit any tree that parses.
pub(crate) fn with_threads<T: Send>(
    threads: usize,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(256 << 20).build();
    pool.map_err(|cause| Error::new(format!("cannot start threads: {cause}")))?.install(work)
}
