//! A finite account of changes that may be endless: the lemmas affected, and the patterns.
//!
//! `parts` follows the lemmas along a net's paths. The `census` finds a changed word for each lemma,
//! and proves that no change is left without one. `patterns` sorts the changes by what became of them.

mod census;
mod parts;
mod patterns;
mod prefixes;
mod survey;

use hashbrown::HashMap;

pub(super) use self::census::Lemmas;
pub(super) use self::patterns::{classify, renamed_tags};
use super::search::{Findings, differ};
use super::{Change, DiffOptions, View, approximation::Candidates, on_both};
use crate::fst::{OperationError, Side};
use crate::runtime::{Analyzer, Direction, LookupOptions, Searcher};
use crate::symbols::TagSet;

/// An input with more results than this is left to the slower, exact search.
const MAX_RESULTS: usize = 200;

/// Lookup in the old and the new net.
pub(super) struct Lookups<'a> {
    /// By input side, then by net.
    searchers: [[Searcher<'a>; 2]; 2],
    ignore_weights: bool,
}

impl<'a> Lookups<'a> {
    pub(super) fn new(analyzers: &'a [Analyzer; 2], settings: &DiffOptions) -> Self {
        let options = || LookupOptions::default().exact(true).limit(MAX_RESULTS + 1);
        let searchers = [Direction::Generate, Direction::Analyze]
            .map(|direction| analyzers.each_ref().map(|each| each.searcher(direction, options())));
        Self { searchers, ignore_weights: settings.ignore_weights }
    }

    /// How the results of `input` on that side differ. None are given if the results are too many.
    fn changes(&mut self, side: Side, input: &str) -> Vec<Change> {
        let [old, new] = self.searchers[side as usize].each_mut().map(|each| each.look_up(input));
        if [old, new].iter().any(|results| results.is_truncated() || results.len() > MAX_RESULTS) {
            return Vec::new();
        }
        let mut changes = Vec::new();
        for output in old
            .outputs()
            .chain(new.outputs().filter(|&output| old.outputs().all(|other| other != output)))
        {
            let weights @ [before, after] = [old, new].map(|results| {
                let reading = results.iter().find(|reading| reading.output == output)?;
                Some(if self.ignore_weights { 0.0 } else { reading.weight })
            });
            if differ(&weights) {
                let (analysis, form) =
                    if side == Side::Upper { (input, output) } else { (output, input) };
                changes.push(Change::new(analysis, form, [before, after], None));
            }
        }
        changes
    }

    /// Whether one of the nets has `form` as a word, and the other does not.
    pub(super) fn is_changed_form(&mut self, form: &str) -> bool {
        let [old, new] =
            self.searchers[Side::Lower as usize].each_mut().map(|each| each.look_up(form));
        old.is_empty() != new.is_empty() && !old.is_truncated() && !new.is_truncated()
    }
}

/// Each lemma affected with a few of its changes, and whether those are proven to be all.
/// `candidates` are, for each view, those of the old net and those of the new.
pub(super) fn lemmas(
    views: &[View],
    candidates: &[[(Candidates, Findings); 2]],
    analyzers: &[Analyzer; 2],
    tags: &TagSet,
) -> Result<(Lemmas, bool), OperationError> {
    let of_net = |own: usize| -> Result<_, OperationError> {
        let (mut lemmas, mut is_complete) = (HashMap::new(), true);
        for (view, candidates) in views.iter().zip(candidates) {
            let mut lookups = Lookups::new(analyzers, view.settings);
            is_complete &= census::take(view, &candidates[own], tags, &mut lookups, &mut lemmas)?;
        }
        Ok((lemmas, is_complete))
    };
    let [old, new] = on_both([0, 1], of_net);
    let ((mut lemmas, is_complete), (others, others_are_complete)) = (old?, new?);
    for (lemma, changes) in others {
        let known = lemmas.entry(lemma).or_default();
        for change in changes {
            known.extend(Some(change).filter(|change| !known.contains(change)));
        }
    }
    prefixes::fold(&views[0], tags, &mut lemmas);
    Ok((lemmas, is_complete && others_are_complete))
}
