//! What running a file of tests found.

use std::path::PathBuf;

use super::Recording;
use crate::report::Error;
use crate::runtime::Direction;

/// One test, and how it went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// From 1, or `None` for a test of the whole file.
    pub line: Option<usize>,
    /// The title of its group, if it has one.
    pub group: String,
    /// What was tried, such as `generate ox+N+Pl`.
    pub name: String,
    /// One line each. The test passed if there is none.
    pub problems: Vec<String>,
    /// The pairs behind the problems, for `explain`.
    pub(crate) disputed: Vec<DisputedPair>,
}

/// A pair that a test wants and the grammar lacks, or the other way round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DisputedPair {
    pub(crate) analysis: String,
    pub(crate) form: String,
    pub(crate) is_wanted: bool,
}

impl DisputedPair {
    pub(super) fn new(direction: Direction, input: &str, output: &str, is_wanted: bool) -> Self {
        let (analysis, form) =
            if direction == Direction::Generate { (input, output) } else { (output, input) };
        Self { analysis: analysis.to_owned(), form: form.to_owned(), is_wanted }
    }
}

impl Case {
    /// Whether it has a problem.
    pub fn failed(&self) -> bool {
        !self.problems.is_empty()
    }
}

/// The tests of one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suite {
    /// The file.
    pub path: PathBuf,
    /// In the file's order.
    pub cases: Vec<Case>,
    /// Why the tests could not be run.
    pub error: Option<Error>,
    /// For a list of words, its snapshot. That decides the cases.
    pub recording: Option<Recording>,
}

impl Suite {
    /// The cases that failed.
    pub fn failures(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| case.failed())
    }

    /// Whether every test was run, and passed.
    pub fn passed(&self) -> bool {
        self.error.is_none() && self.failures().next().is_none()
    }
}
