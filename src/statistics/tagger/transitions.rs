//! The acceptor of sequences of hidden states: a trigram model in two steps.
//!
//! An epsilon arc chooses the next tag, given the last hidden state and the tag before that. Another
//! arc then chooses among that tag's hidden states, given the last tag. So a common word says what
//! follows it, and where it is seldom seen it behaves as its tag does.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::guesser::normalize;
use crate::fst::{Arc, Budget, Fst, Interner, NOT_FINAL, OperationError, Rows, Sym};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Hidden {
    pub(super) tag: usize,
    pub(super) symbol: Sym,
}

/// What a choice can depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Given {
    Nothing,
    Tag(usize),
    /// The earlier first.
    Tags(usize, usize),
    State(Hidden),
    TagAndState(usize, Hidden),
    /// For the choice of a hidden state: its tag, and perhaps the tag before.
    Within(usize, Option<usize>),
}

impl Given {
    /// How many sightings the broader estimate is worth, for each distinct outcome seen here.
    fn caution(self) -> f32 {
        match self {
            Self::TagAndState(..) => 20.0,
            Self::Tags(..) => 8.0,
            _ => 3.0,
        }
    }
}

/// The earlier tag and the last word tell partly the same, so the former's evidence is damped.
const EARLIER_TAG_SAY: f32 = 0.6;

#[derive(Default)]
struct Counts(HashMap<Given, BTreeMap<usize, f32>>);

impl Counts {
    fn add(&mut self, given: Given, outcome: usize) {
        *self.0.entry(given).or_default().entry(outcome).or_default() += 1.0;
    }

    /// Witten and Bell's interpolation, with more trust in `broader`, as suits a few outcomes.
    fn refine(&self, given: Given, mut broader: Vec<f32>) -> Vec<f32> {
        if let Some(counts) = self.0.get(&given) {
            let trust = given.caution() * counts.len() as f32;
            counts.iter().for_each(|(&outcome, count)| broader[outcome] += count / trust);
        }
        normalize(&mut broader);
        broader
    }

    /// The probability of each of `outcomes`: the tags, and last the end.
    fn next_tag(&self, earlier: usize, last: Hidden, outcomes: usize) -> Vec<f32> {
        let any = self.refine(Given::Nothing, vec![1.0 / outcomes as f32; outcomes]);
        let by_tag = self.refine(Given::Tag(last.tag), any);
        let by_tags = self.refine(Given::Tags(earlier, last.tag), by_tag.clone());
        let mut by_both = self.refine(Given::State(last), by_tag.clone());
        (0..outcomes)
            .for_each(|tag| by_both[tag] *= (by_tags[tag] / by_tag[tag]).powf(EARLIER_TAG_SAY));
        normalize(&mut by_both);
        self.refine(Given::TagAndState(earlier, last), by_both)
    }
}

/// `members` holds the sorted hidden states of each tag, and so all those in `sentences`.
///
/// The size is that of the pairs of tags and hidden states, times the tags.
pub(super) fn learn(
    sentences: &[Vec<Hidden>],
    members: &[Vec<Hidden>],
    budget: &Budget,
) -> Result<Fst, OperationError> {
    let edge = Hidden { tag: members.len(), symbol: Sym::EPSILON };
    let mut counts = Counts::default();
    for sentence in sentences {
        let (mut earlier, mut last) = (edge.tag, edge);
        for &next in sentence.iter().chain([&edge]) {
            let tags = [Given::Nothing, Given::Tag(last.tag), Given::Tags(earlier, last.tag)];
            let states = [Given::State(last), Given::TagAndState(earlier, last)];
            tags.into_iter().chain(states).for_each(|given| counts.add(given, next.tag));
            if let Some(members) = members.get(next.tag) {
                let place = members.partition_point(|&other| other < next);
                counts.add(Given::Within(next.tag, None), place);
                counts.add(Given::Within(next.tag, Some(last.tag)), place);
            }
            (earlier, last) = (last.tag, next);
        }
    }

    let cost = |probability: f32| -probability.max(f32::MIN_POSITIVE).ln() + 0.0;
    let mut states = Interner::starting_with(Given::TagAndState(edge.tag, edge));
    let mut rows = Rows::default();
    while let Some(state) = states.get(rows.state_count()) {
        let mut ending = NOT_FINAL;
        if let Given::TagAndState(earlier, last) = state {
            let shares = counts.next_tag(earlier, last, edge.tag + 1);
            for (tag, &share) in shares[..edge.tag].iter().enumerate() {
                let target = states.intern(Given::Within(tag, Some(last.tag)));
                rows.push(Arc::epsilon(cost(share), target));
            }
            ending = cost(shares[edge.tag]);
        } else if let Given::Within(tag, Some(before)) = state {
            let count = members[tag].len();
            let any = counts.refine(Given::Within(tag, None), vec![1.0 / count as f32; count]);
            for (&next, share) in members[tag].iter().zip(counts.refine(state, any)) {
                let target = states.intern(Given::TagAndState(before, next));
                rows.push(Arc {
                    weight: cost(share),
                    ..Arc::new(next.symbol, next.symbol, target)
                });
            }
        }
        rows.end_state(ending);
        budget.check(rows.bytes() + states.bytes())?;
    }
    Ok(rows.finish(&[]))
}
