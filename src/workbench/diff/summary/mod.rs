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

use self::census::Lemmas;
pub(super) use self::patterns::{classify, renamed_tags};
use super::search::{Findings, differ};
use super::{Change, DiffOptions, Difference, Lemma, View, approximation::Candidates, on_both};
use crate::fst::{OperationError, Side};
use crate::runtime::{Analyzer, Direction, LookupOptions, Searcher};

/// Where words have hundreds of forms, lookup costs more than it tells. It is used until it has given
/// this many results, and for no input with more than the second number.
const MAX_TOTAL_RESULTS: usize = 1_500_000;
const MAX_RESULTS: usize = 2_000;

/// Lookup in the old and the new net.
pub(super) struct Lookups<'a> {
    /// By input side, then by net.
    searchers: [[Searcher<'a>; 2]; 2],
    ignore_weights: bool,
    results_given: usize,
}

impl<'a> Lookups<'a> {
    pub(super) fn new(analyzers: &'a [Analyzer; 2], settings: &DiffOptions) -> Self {
        let options = || LookupOptions::default().exact(true).limit(MAX_RESULTS + 1);
        let searchers = [Direction::Generate, Direction::Analyze]
            .map(|direction| analyzers.each_ref().map(|each| each.searcher(direction, options())));
        Self { searchers, ignore_weights: settings.ignore_weights, results_given: 0 }
    }

    /// How the results of `input` on that side differ, unless they are too many.
    fn changes(&mut self, side: Side, input: &str) -> Option<Vec<Change>> {
        if self.results_given > MAX_TOTAL_RESULTS {
            return None;
        }
        let both = self.searchers[side as usize].each_mut().map(|each| each.look_up(input));
        self.results_given += both[0].len() + both[1].len();
        if both.iter().any(|results| results.is_truncated() || results.len() > MAX_RESULTS) {
            return None;
        }
        let (mut outputs, mut positions) = (Vec::new(), HashMap::new());
        for (net, results) in both.iter().enumerate() {
            for reading in results.iter() {
                let position = *positions.entry(reading.output).or_insert(outputs.len());
                outputs.resize(outputs.len().max(position + 1), (reading.output, [None; 2]));
                outputs[position].1[net] =
                    Some(if self.ignore_weights { 0.0 } else { reading.weight });
            }
        }
        let change = |(output, weights)| match side {
            Side::Upper => Change::new(input, output, weights, None),
            Side::Lower => Change::new(output, input, weights, None),
        };
        Some(outputs.into_iter().filter(|(_, weights)| differ(weights)).map(change).collect())
    }

    /// Whether one of the nets has `form` as a word, and the other does not.
    pub(super) fn is_changed_form(&mut self, form: &str) -> bool {
        let [old, new] =
            self.searchers[Side::Lower as usize].each_mut().map(|each| each.look_up(form));
        old.is_empty() != new.is_empty() && !old.is_truncated() && !new.is_truncated()
    }
}

/// Gives `difference` its lemmas. `candidates` are, for each view, those of the old net and those of
/// the new, which are left out if `old_suffices`.
pub(super) fn add_lemmas(
    difference: &mut Difference,
    views: &[View],
    candidates: &[[(Candidates, Findings); 2]],
    analyzers: &[Analyzer; 2],
    old_suffices: bool,
) -> Result<(), OperationError> {
    let tags = &difference.tags;
    let of_net = |own: usize| -> Result<_, OperationError> {
        let (mut lemmas, mut is_complete) = (HashMap::new(), true);
        for (view, candidates) in views.iter().zip(candidates).filter(|_| own == 0 || !old_suffices)
        {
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
    let is_complete = is_complete && others_are_complete;
    let mut lemmas =
        Vec::from_iter(lemmas.into_iter().map(|(lemma, examples)| Lemma { lemma, examples }));
    lemmas.sort_unstable_by(|a, b| a.lemma.cmp(&b.lemma));
    difference.lemmas = lemmas;
    difference.lemmas_complete = is_complete || difference.gap.is_none();
    difference.add_listed_lemmas();
    Ok(())
}
