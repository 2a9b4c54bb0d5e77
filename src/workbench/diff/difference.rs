//! What a comparison is asked, and what it finds.

use crate::runtime::Direction;
use crate::symbols::{Side, TagSet};

/// Steps, not time, give the same result on every run.
const DEFAULT_STEPS: usize = 100_000_000;

/// How to compare two nets.
#[derive(Clone, Debug)]
#[must_use]
pub struct DiffOptions {
    pub(super) limit: Option<usize>,
    pub(super) is_brief: bool,
    pub(super) ignore_weights: bool,
    /// The steps to spend on what is not proven.
    pub(super) effort: usize,
}

impl Default for DiffOptions {
    fn default() -> Self {
        Self { limit: None, is_brief: false, ignore_weights: false, effort: DEFAULT_STEPS }
    }
}

impl DiffOptions {
    /// Lists at most `count` changes of each kind, and at least 1. The default is 100,000, or 1,000 if
    /// they may be endless.
    pub fn limit(self, count: usize) -> Self {
        Self { limit: Some(count.max(1)), ..self }
    }

    /// Lowers the default limit to 5,000 changes, for a reader who wants the lemmas and patterns sooner.
    pub fn brief(self, is_brief: bool) -> Self {
        Self { is_brief, ..self }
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
    /// The one of [`Difference::patterns`] that it fits, by position.
    pub pattern: Option<usize>,
}

impl Change {
    pub(super) fn new(
        analysis: &str,
        form: &str,
        [old, new]: [Option<f32>; 2],
        only: Option<Direction>,
    ) -> Self {
        Self { analysis: analysis.to_owned(), form: form.to_owned(), old, new, only, pattern: None }
    }

    pub(super) fn text(&self, side: Side) -> &str {
        if side == Side::Upper { &self.analysis } else { &self.form }
    }
}

/// A lemma with a word that has changed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lemma {
    /// The whole analysis, if that is all tags.
    pub lemma: String,
    /// Some of its plainest changes, be they in the lists or not.
    pub examples: Vec<Change>,
}

/// A piece of text that has become another in several lemmas, or a tag that has been renamed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// [`Side::Upper`] if the analyses of some forms changed, and otherwise the forms of some analyses.
    pub side: Side,
    /// Empty if something was put in.
    pub from: String,
    /// Empty if something was taken out.
    pub to: String,
    /// In how many lemmas it was seen.
    pub lemmas: usize,
    /// A whole analysis or form, before and after.
    pub example: [String; 2],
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
    /// The lemmas affected, in byte order, however much the lists leave out. A compound counts under a
    /// part that changed.
    pub lemmas: Vec<Lemma>,
    /// Whether every change is proven to have one of the `lemmas` in it.
    pub lemmas_complete: bool,
    /// The commonest first, after any renamed tags.
    pub patterns: Vec<Pattern>,
    /// Whether either net has a written word that the other lacks, if that is known.
    pub forms_changed: Option<bool>,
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
        match (self.all_changes().next(), self.gap) {
            (Some(_), _) => Verdict::Different,
            (None, None) => Verdict::Same,
            (None, Some(_)) => Verdict::Unproven,
        }
    }

    /// The changes in the lists, then the lemmas' examples.
    pub(super) fn all_changes(&self) -> impl Iterator<Item = &Change> {
        self.changes().chain(self.lemmas.iter().flat_map(|lemma| &lemma.examples))
    }

    pub(super) fn assign_patterns(&mut self, pattern: impl Fn(&Change) -> Option<usize>) {
        let lists = [&mut self.removed, &mut self.added, &mut self.reweighted].into_iter();
        for list in lists.chain(self.lemmas.iter_mut().map(|lemma| &mut lemma.examples)) {
            list.iter_mut().for_each(|change| change.pattern = pattern(change));
        }
    }

    pub(super) fn widen_gap(&mut self, gap: Gap) {
        let Gap { from_length, more } = self.gap.unwrap_or(gap);
        self.gap =
            Some(Gap { from_length: from_length.min(gap.from_length), more: more || gap.more });
    }
}
