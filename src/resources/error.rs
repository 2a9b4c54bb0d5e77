//! Why an operation on nets stopped.

use std::fmt;

use crate::report::Error;
use crate::source::{Diagnostic, Span};

/// Why an operation gave no net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OperationError {
    TooLarge {
        megabytes: usize,
    },
    Cancelled,
    /// The operation is not defined for these operands, for the reason given.
    Undefined(&'static str),
}

impl OperationError {
    /// Blames `what`, such as "the rule `voicing`", written at `span`.
    pub(crate) fn at(self, span: Span, what: &str) -> Diagnostic {
        let error = Diagnostic::error(span, format!("cannot build {what}: {self}"));
        match self {
            Self::TooLarge { .. } => error.help(Self::HELP),
            _ => error,
        }
    }

    /// "cannot `task`", and why.
    pub(crate) fn during(self, task: &str) -> Error {
        let error = Error::new(format!("cannot {task}: {self}"));
        match self {
            Self::Cancelled => Error::cancelled(),
            Self::TooLarge { .. } => error.with_help("raise the limit with `max-memory = MB`"),
            _ => error,
        }
    }

    const HELP: &str = "simplify it, or raise the limit with `max-memory = MB`";
}

impl fmt::Display for OperationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge { megabytes } => write!(f, "it outgrows the limit of {megabytes} MB"),
            Self::Cancelled => f.write_str("interrupted"),
            Self::Undefined(reason) => f.write_str(reason),
        }
    }
}

impl From<OperationError> for Error {
    fn from(cause: OperationError) -> Self {
        let error = Self::new(format!("cannot build the net: {cause}"));
        match cause {
            OperationError::Cancelled => Self::cancelled(),
            OperationError::TooLarge { .. } => error.with_help(OperationError::HELP),
            _ => error,
        }
    }
}
