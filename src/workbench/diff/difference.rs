//! What a comparison is asked, and what it finds.

use crate::runtime::Direction;
use crate::symbols::TagSet;

/// Steps, not time, give the same result on every run.
const DEFAULT_STEPS: usize = 100_000_000;

/// How to compare two nets.
#[derive(Clone, Debug)]
#[must_use]
pub struct DiffOptions {
    pub(super) limit: Option<usize>,
    pub(super) ignore_weights: bool,
    /// The steps to spend on what is not proven.
    pub(super) effort: usize,
}

impl Default for DiffOptions {
    fn default() -> Self {
        Self { limit: None, ignore_weights: false, effort: DEFAULT_STEPS }
    }
}

impl DiffOptions {
    /// Lists at most `count` changes of each kind, and at least 1. The default is 100,000, or 1,000 if
    /// they may be endless.
    pub fn limit(self, count: usize) -> Self {
        Self { limit: Some(count.max(1)), ..self }
    }

    /// Does not count a changed weight as a difference.
    pub fn ignore_weights(self, ignore_weights: bool) -> Self {
        Self { ignore_weights, ..self }
    }

    /// Works `factor` times as long as by default before calling the answer unproven.
    pub fn effort(self, factor: f64) -> Self {
        Self { effort: (DEFAULT_STEPS as f64 * factor) as usize, ..self }
    }
}

/// A pair that the two nets disagree on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// Its upper side.
    pub analysis: String,
    /// Its lower side.
    pub form: String,
    /// Its weight in the old net, or `None` if that lacks it.
    pub old: Option<f32>,
    /// Its weight in the new net, or `None` if that lacks it.
    pub new: Option<f32>,
    /// Set if the other direction of lookup does not show the same change.
    pub only: Option<Direction>,
}

/// Whether two nets give the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They are proven to.
    Same,
    /// A pair was found that they disagree on.
    Different,
    /// No such pair was found, but there may be one.
    Unproven,
}

/// The changes from one net to another. Each list is sorted by length, then by text.
#[derive(Clone, Debug, Default)]
pub struct Difference {
    /// The pairs of the new net alone.
    pub added: Vec<Change>,
    /// The pairs of the old net alone.
    pub removed: Vec<Change>,
    /// The pairs whose weight has changed.
    pub reweighted: Vec<Change>,
    /// `None` if the lists are proven to hold every change.
    pub gap: Option<Gap>,
    pub(super) tags: TagSet,
}

/// Why changes may be missing from the lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// Every changed pair with fewer characters than this, both sides together, is listed.
    pub from_length: usize,
    /// Whether more changes are known to exist.
    pub more: bool,
}

impl Difference {
    /// The removed pairs, the added ones, and the reweighted.
    pub fn changes(&self) -> impl Iterator<Item = &Change> {
        self.removed.iter().chain(&self.added).chain(&self.reweighted)
    }

    /// What the lists and the gap come to.
    pub fn verdict(&self) -> Verdict {
        match (self.changes().next(), self.gap) {
            (Some(_), _) => Verdict::Different,
            (None, None) => Verdict::Same,
            (None, Some(_)) => Verdict::Unproven,
        }
    }

    pub(super) fn widen_gap(&mut self, gap: Gap) {
        let Gap { from_length, more } = self.gap.unwrap_or(gap);
        self.gap =
            Some(Gap { from_length: from_length.min(gap.from_length), more: more || gap.more });
    }
}
