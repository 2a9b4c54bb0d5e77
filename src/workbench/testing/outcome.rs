//! What running a file of tests found.

use std::path::PathBuf;

use super::Recording;
use crate::source::Error;

pub(crate) struct Case {
    /// From 1, or `None` for a test of the whole file.
    pub(crate) line: Option<usize>,
    pub(crate) group: String,
    /// What was tried, such as `generate ox+N+Pl`.
    pub(crate) name: String,
    /// One line each. The test passed if there is none.
    pub(crate) problems: Vec<String>,
}

impl Case {
    pub(crate) fn failed(&self) -> bool {
        !self.problems.is_empty()
    }
}

pub(crate) struct Suite {
    pub(crate) path: PathBuf,
    pub(crate) cases: Vec<Case>,
    /// Why the tests could not be run.
    pub(crate) error: Option<Error>,
    /// For a list of words, its snapshot. That decides the cases.
    pub(crate) recording: Option<Recording>,
}

impl Suite {
    pub(crate) fn failures(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| case.failed())
    }
}
