//! A sample of distinct words, by random walks.

use hashbrown::{HashMap, HashSet};

use super::Word;
use super::shortest::Search;
use super::space::{Configuration, Space};
use super::spelling::Label;
use crate::fst::OperationError;

/// After so many walks in a row have found nothing new, the shortest word not yet given comes
/// next. That is also how the sample learns that there are no more.
const PATIENCE: u32 = 20;
/// How often one walk may come to the same place, which keeps it short on a net full of loops.
const MAX_VISITS: u8 = 4;

pub(super) struct Sample<'a> {
    search: Search<'a>,
    generator: fastrand::Rng,
    given: HashSet<u128>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(space: Space<'a>, seed: u64) -> Self {
        let generator = fastrand::Rng::with_seed(seed);
        Self { search: Search::new(space), generator, given: HashSet::new() }
    }

    pub(super) fn next_word(&mut self) -> Result<Option<Word>, OperationError> {
        for attempt in 0u32.. {
            self.search.space().check(self.given.capacity() * size_of::<u128>())?;
            let word = if attempt < PATIENCE { self.walk()? } else { self.search.next_word()? };
            if word.as_ref().is_none_or(|word| self.given.insert(word.fingerprint(0))) {
                return Ok(word);
            }
        }
        Ok(None)
    }

    /// A depth-first search in random order, where stopping at a final state is one of the choices.
    fn walk(&mut self) -> Result<Option<Word>, OperationError> {
        let space = self.search.space();
        let Some(mut place) = space.start()? else { return Ok(None) };
        let mut visits: HashMap<Configuration, u8> = HashMap::new();
        // For each place on the path, the step taken and the choices left; `None` is to stop.
        let mut labels: Vec<Label> = Vec::new();
        let mut choices: Vec<Vec<Option<(Label, Configuration)>>> = Vec::new();
        let mut steps = Vec::new();
        loop {
            space.steps(place, &mut steps)?;
            steps.sort_by_key(|&(label, place)| (label, place.state));
            let stop = space.is_final(place).then_some(None);
            choices.push(steps.drain(..).map(Some).chain(stop).collect());
            place = loop {
                let Some(left) = choices.last_mut() else { return Ok(None) };
                if left.is_empty() {
                    choices.pop();
                    labels.pop();
                    continue;
                }
                let chosen = self.generator.u32(..left.len() as u32) as usize;
                let Some((label, next)) = left.swap_remove(chosen) else {
                    let mut word = Word::default();
                    labels.iter().for_each(|&label| space.spelling().push(label, &mut word));
                    return Ok(Some(word));
                };
                let count = visits.entry(next).or_default();
                if *count < MAX_VISITS {
                    *count += 1;
                    labels.push(label);
                    break next;
                }
            };
        }
    }
}
