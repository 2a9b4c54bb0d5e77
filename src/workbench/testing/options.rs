//! Which tests to run, and how strictly.

use crate::runtime::Direction;

/// How to run tests. All but [`Self::accept`] bear only on those in groups, in YAML and lexc files.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TestOptions {
    pub(super) ignore_extra_analyses: bool,
    pub(super) direction: Option<Direction>,
    pub(super) group: Option<String>,
    pub(super) net_type: Option<String>,
    pub(super) accept: bool,
}

impl TestOptions {
    /// Lets a form have more analyses than its group lists.
    pub fn ignore_extra_analyses(self, ignore_extra_analyses: bool) -> Self {
        Self { ignore_extra_analyses, ..self }
    }

    /// Tests in this direction alone.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction: Some(direction), ..self }
    }

    /// Runs only the groups whose title holds `text`.
    pub fn group(self, text: impl Into<String>) -> Self {
        Self { group: Some(text.into()), ..self }
    }

    /// Leaves out the groups that are written for another type of transducer than this, such as `gt-norm`.
    pub fn net_type(self, name: impl Into<String>) -> Self {
        Self { net_type: Some(name.into()), ..self }
    }

    /// Says that every answer is about to be accepted, so that a damaged snapshot counts as missing.
    pub fn accept(self, accept: bool) -> Self {
        Self { accept, ..self }
    }
}
