//! Trying candidates in both nets, shortest first.

use std::collections::BTreeMap;

use super::matcher::Matcher;
use super::{Gap, View, length};
use crate::fst::{Budget, Fst, Side, Weight};
use crate::runtime::Direction;
use crate::words::{Listing, PathCount, Word, count_paths, shortest_first};

/// Weights closer than this are equal: sums of 32-bit floats differ by their order.
pub(super) const TOLERANCE: Weight = 1e-3;
const MAX_CHANGES: usize = 100_000;
const MAX_BRIEF_CHANGES: usize = 5_000;
const MAX_ENDLESS_RESULTS: usize = 1_000;

/// A pair's weight in the old net and in the new.
pub(super) type Weights = [Option<Weight>; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    /// Every candidate was tried.
    Exhausted,
    /// There are more changes than the limit.
    Full,
    /// Too many candidates were false.
    OutOfBudget,
}

pub(super) struct Findings {
    pub(super) changes: BTreeMap<Word, Weights>,
    pub(super) limit: usize,
    pub(super) end: End,
    /// That of the last candidate.
    pub(super) length: usize,
    /// The length of the first change that stands for others too, through a wildcard.
    example: Option<usize>,
    /// The length of the first candidate that could not be decided.
    doubt: Option<usize>,
}

impl Findings {
    /// Whether other candidates could do no better.
    pub(super) fn is_settled(&self) -> bool {
        self.end == End::Full || self.end == End::Exhausted && self.doubt.is_none()
    }

    pub(super) fn gaps(&self) -> impl Iterator<Item = Gap> {
        let cut = (self.end != End::Exhausted).then_some(self.length);
        let gaps = [(cut, self.end == End::Full), (self.example, true), (self.doubt, false)];
        gaps.into_iter().filter_map(|(length, more)| Some(Gap { from_length: length?, more }))
    }
}

/// `None` if either net cannot tell.
pub(super) fn weigh([old, new]: &mut [Matcher; 2], word: &Word) -> Option<Weights> {
    Some([old.weight(word).ok()?, new.weight(word).ok()?])
}

pub(super) fn differ(weights: &Weights) -> bool {
    match *weights {
        [Some(old), Some(new)] => (old - new).abs() > TOLERANCE.max(old.abs() * 1e-5),
        [old, new] => old.is_some() != new.is_some(),
    }
}

/// Gives up once false candidates have taken `patience` steps more than true ones have earned.
pub(super) fn search(
    view: &View,
    candidates: &Fst,
    limit: Option<usize>,
    patience: usize,
) -> Findings {
    /// The cost of listing a character, in steps of the matcher.
    const LISTING: usize = 48;
    let obeyed: &[Side] =
        if view.direction == Direction::Generate { &[Side::Upper] } else { &[Side::Lower] };
    let listing = Listing { obeyed, ..Listing::PAIRS };
    let limit = limit.unwrap_or_else(|| default_limit(view, candidates));
    let (changes, end) = (BTreeMap::new(), End::Exhausted);
    let mut found = Findings { changes, limit, end, length: 0, example: None, doubt: None };
    let mut matchers = Matcher::both(view);
    let mut patience = patience;
    for candidate in shortest_first(candidates, view.symbols, listing, view.budget) {
        let (Ok(candidate), 1..) = (candidate, patience) else {
            return Findings { end: End::OutOfBudget, ..found };
        };
        found.length = length(&candidate);
        let instances = view.wildcards.instances(&candidate);
        let words = instances.as_ref().map_or(std::slice::from_ref(&candidate), |both| both);
        let mut is_doubtful = instances.is_some() && view.wildcards.tell_letters_apart;
        let change = words.iter().find_map(|word| {
            let weights = weigh(&mut matchers, word);
            is_doubtful |= weights.is_none();
            Some((word, weights.filter(differ)?))
        });
        let steps = matchers.iter_mut().map(Matcher::take_steps).sum::<usize>();
        let steps = steps + LISTING * found.length;
        let Some((word, weights)) = change else {
            found.doubt = found.doubt.or(is_doubtful.then_some(found.length));
            patience = patience.saturating_sub(steps);
            continue;
        };
        if found.changes.len() >= limit && !found.changes.contains_key(word) {
            return Findings { end: End::Full, ..found };
        }
        found.changes.insert(word.clone(), weights);
        found.example = found.example.or(instances.is_some().then_some(found.length));
        patience = patience.saturating_add(steps.min(1 << 16) * 4);
    }
    found
}

/// Flags often cut every loop. Finding that out is left to candidates that make it cheap.
fn default_limit(view: &View, candidates: &Fst) -> usize {
    let most = if view.settings.is_brief { MAX_BRIEF_CHANGES } else { MAX_CHANGES };
    let is_finite = |net: &Fst| count_paths(net) != PathCount::Cyclic;
    let budget = Budget { bytes: 8 << 20, ..view.budget.clone() };
    let is_finite_by_flags = || {
        candidates.has_flags()
            && size_of_val(candidates.all_arcs()) < budget.bytes
            && candidates
                .eliminate_flags(None, view.symbols, &budget)
                .is_ok_and(|net| is_finite(&net.trim()))
    };
    if is_finite(candidates) || is_finite_by_flags() { most } else { MAX_ENDLESS_RESULTS }
}
