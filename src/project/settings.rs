//! What the caller or a manifest has chosen. The one place where these meet the defaults.

use crate::compile::{self, Options};
use crate::report::Error;
use crate::source::{Encoding, nearest_name};
use crate::syntax::Dialect;

/// The settings that a manifest can have. `None` leaves the choice to the next in line.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) dialect: Option<Dialect>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) att_epsilon: Option<String>,
    pub(crate) resolve_left_conflicts: Option<bool>,
    pub(crate) split_marks: Option<bool>,
    pub(crate) max_memory: Option<usize>,
    pub(crate) max_depth: Option<usize>,
    pub(crate) allowed: Vec<String>,
}

impl Settings {
    /// These, and what they leave open from `others`. Allowed warnings add up.
    pub(super) fn or(self, others: Self) -> Self {
        Self {
            dialect: self.dialect.or(others.dialect),
            encoding: self.encoding.or(others.encoding),
            att_epsilon: self.att_epsilon.or(others.att_epsilon),
            resolve_left_conflicts: self.resolve_left_conflicts.or(others.resolve_left_conflicts),
            split_marks: self.split_marks.or(others.split_marks),
            max_memory: self.max_memory.or(others.max_memory),
            max_depth: self.max_depth.or(others.max_depth),
            allowed: [self.allowed, others.allowed].concat(),
        }
    }

    /// `options`, which have the defaults, with these in their place.
    pub(crate) fn applied_to(self, mut options: Options) -> Options {
        // Threads' stacks are sized for this depth.
        const MAX_DEPTH: usize = 10_000;
        options.syntax.dialect = self.dialect.unwrap_or(options.syntax.dialect);
        options.syntax.max_depth =
            self.max_depth.unwrap_or(options.syntax.max_depth).min(MAX_DEPTH);
        if let Some(megabytes) = self.max_memory {
            options.budget = options.budget.max_memory(megabytes);
        }
        Options {
            encoding: self.encoding,
            att_epsilon: self.att_epsilon,
            resolve_left_conflicts: self.resolve_left_conflicts.unwrap_or_default(),
            split_marks: self.split_marks.unwrap_or_default(),
            allowed: self.allowed,
            ..options
        }
    }
}

/// Refuses a name that no warning has: a slip there would silently allow nothing.
pub(crate) fn check_warning_name(name: &str) -> Result<(), Error> {
    let kinds = || compile::WARNINGS.iter().copied().chain([crate::phrase::WARNINGS]).flatten();
    let names = || kinds().map(|warning| warning.0);
    if names().any(|known| known == name) {
        return Ok(());
    }
    let help = match nearest_name(name, names()) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => "a warning shows its name in brackets: `warning[name]`".to_owned(),
    };
    Err(Error::new(format!("no warning is called `{name}`")).with_help(help))
}
