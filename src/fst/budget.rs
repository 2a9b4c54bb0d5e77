//! How large one construction may grow, and how to stop it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::source::{Diagnostic, Error, Span};

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    /// The most that one operation may hold in its result and its tables.
    pub(crate) bytes: usize,
    /// Set from outside, by Ctrl-C in the shell, to end the operations under way.
    pub(crate) interrupted: Arc<AtomicBool>,
}

impl Default for Budget {
    fn default() -> Self {
        Self { bytes: 1024 << 20, interrupted: Arc::default() }
    }
}

impl Budget {
    /// Cheap enough to call once for each new state.
    #[inline]
    pub(crate) fn check(&self, bytes: usize) -> Result<(), Refusal> {
        if bytes > self.bytes {
            Err(Refusal::TooLarge { megabytes: self.bytes >> 20 })
        } else if self.interrupted.load(Ordering::Relaxed) {
            Err(Refusal::Interrupted)
        } else {
            Ok(())
        }
    }
}

/// Why an operation gave no net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    TooLarge {
        megabytes: usize,
    },
    Interrupted,
    /// The operation is not defined for these operands, for the reason given.
    Undefined(&'static str),
}

impl Refusal {
    /// Blames `what`, such as "the rule `voicing`", written at `span`.
    pub(crate) fn at(self, span: Span, what: &str) -> Diagnostic {
        let error = Diagnostic::error(span, format!("cannot build {what}: {self}"));
        match self {
            Self::TooLarge { .. } => error.help(Self::HELP),
            _ => error,
        }
    }

    const HELP: &str = "simplify it, or raise the limit with `--max-memory MB`";
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge { megabytes } => write!(f, "it outgrows the limit of {megabytes} MB"),
            Self::Interrupted => f.write_str("interrupted"),
            Self::Undefined(reason) => f.write_str(reason),
        }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        let error = Self::new(format!("cannot build the net: {refusal}"));
        match refusal {
            Refusal::TooLarge { .. } => error.with_help(Refusal::HELP),
            _ => error,
        }
    }
}
