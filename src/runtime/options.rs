//! What a caller may ask of a lookup.

use crate::symbols::Side;

/// Which way a net is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From a written word, on the lower side, to its analyses.
    Analyze,
    /// From an analysis, on the upper side, to its written words.
    Generate,
}

impl Direction {
    /// The side that inputs are on.
    pub fn input_side(self) -> Side {
        match self {
            Self::Analyze => Side::Lower,
            Self::Generate => Side::Upper,
        }
    }

    /// The other direction.
    #[must_use]
    pub fn reversed(self) -> Self {
        match self {
            Self::Analyze => Self::Generate,
            Self::Generate => Self::Analyze,
        }
    }
}

/// How to look words up.
///
/// ```
/// let best_only = morfa::LookupOptions::default().limit(1).exact(true);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct LookupOptions {
    pub(super) limit: Option<usize>,
    pub(super) weight_classes: Option<usize>,
    pub(super) exact: bool,
    pub(super) ignore_case: bool,
    pub(super) max_steps: usize,
    pub(super) cache: bool,
    pub(super) unknown: &'static str,
}

impl Default for LookupOptions {
    fn default() -> Self {
        Self {
            limit: None,
            weight_classes: None,
            exact: false,
            ignore_case: false,
            max_steps: Self::DEFAULT_STEPS,
            cache: false,
            unknown: "?",
        }
    }
}

impl LookupOptions {
    /// What [`Self::max_steps`] is unless it is set.
    pub const DEFAULT_STEPS: usize = 50_000_000;
    pub(super) const MAX_RESULTS: usize = 100_000;
    pub(super) const MAX_ENDLESS_RESULTS: usize = 1_000;

    /// Gives at most the `count` best results. This replaces the built-in limits, which are
    /// 100,000 results, and 1,000 where there is no end to them.
    pub fn limit(self, count: usize) -> Self {
        Self { limit: Some(count), ..self }
    }

    pub(crate) fn unlimited(self) -> Self {
        Self { limit: None, ..self }
    }

    /// Gives only the results that have one of the `count` lowest weights.
    pub fn weight_classes(self, count: usize) -> Self {
        Self { weight_classes: Some(count), ..self }
    }

    /// Looks up the input only as it is spelt. By default an input with no result is tried again
    /// without the spaces around it, and in its other Unicode normal form.
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Tries an input with no result in lower case too, and one in capitals as a name. In running
    /// text a capital then matches either case, whether or not the word is found as it is.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self { ignore_case, ..self }
    }

    /// Bounds the time and memory spent on one input, after which its results are marked as
    /// truncated. The default of 50 million steps takes a second or two.
    pub fn max_steps(self, max_steps: usize) -> Self {
        Self { max_steps, ..self }
    }

    /// Lets a [`Searcher`](crate::Searcher) remember about 16 MB of recent results, which pays on
    /// running text. It never changes a result.
    pub fn cache(self, cache: bool) -> Self {
        Self { cache, ..self }
    }

    /// What to write for "any symbol outside the alphabet", in place of `?`.
    pub fn unknown_as(self, unknown: &'static str) -> Self {
        Self { unknown, ..self }
    }
}
