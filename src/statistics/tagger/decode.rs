//! Viterbi search through the composition of a sentence, the emissions and the transitions, which
//! is made only as far as a beam reaches.

use super::readings::Readings;
use super::{CAPITAL, TaggerModel, is_capitalised};
use crate::algorithms::IndirectSort;
use crate::fst::{Arc, Budget, Fst, StateId, Sym};
use crate::report::Error;
use crate::runtime::Analyzer;
use crate::statistics::splitter::composed;

/// A path that falls this far behind the best is dropped.
const BEAM: f64 = 9.0;
/// An unseen word's tags that are this much less likely than its best are not tried.
const MIN_SHARE: f32 = 0.001;

/// Tags sentences with parts of speech, by the Viterbi algorithm.
pub struct Tagger<'a> {
    model: &'a TaggerModel,
    /// By the word's symbol.
    emissions: Vec<Vec<Emission>>,
    /// For each tag: in lower case, then capitalised.
    unseen: [Vec<Emission>; 2],
    readings: Option<Readings<'a>>,
    /// The transitions without their epsilon arcs: for each state that has been reached, the weight
    /// and target for each hidden state.
    steps: Vec<Vec<(f32, StateId)>>,
    /// By state of the transitions: its latest hypothesis.
    latest: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Emission {
    /// The hidden state's place in the alphabet of the transitions.
    hidden: usize,
    tag: usize,
    weight: f32,
}

#[derive(Clone, Copy)]
struct Hypothesis {
    state: StateId,
    weight: f64,
    tag: usize,
    before: usize,
}

/// What a [`Tagger`] makes of one token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tagged<'a> {
    /// Its part of speech.
    pub tag: &'a str,
    /// The analysis that fits the context, if there is a grammar and it knows the word.
    pub analysis: Option<String>,
}

impl<'a> Tagger<'a> {
    /// With a `grammar`, it consults that too. Fails if the model's parts do not fit together.
    pub fn new(
        model: &'a TaggerModel,
        grammar: Option<&'a Analyzer>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let damaged = || Error::new("the tagger is damaged: its parts do not fit together");
        let (transitions, tags) = (&model.transitions, &model.guesser.tags);
        let alphabet = transitions.alphabet();
        budget.check(transitions.state_count().saturating_mul(8 * alphabet.len()))?;
        if !takes_two_steps(transitions) {
            return Err(damaged());
        }
        let (mut emissions, mut unseen) = (vec![Vec::new(); model.symbols.len()], [vec![], vec![]]);
        for &Arc { upper, lower, weight, .. } in model.emissions.all_arcs() {
            let name = model.symbols.name(upper);
            let (name, word) = name.split_once('/').unwrap_or((name, ""));
            let tag = tags.binary_search_by_key(&name, String::as_str).map_err(|_| damaged())?;
            let hidden = alphabet.binary_search(&upper).map_err(|_| damaged())?;
            let list = match lower {
                Sym::UNKNOWN => &mut unseen[usize::from(word == CAPITAL)],
                _ => &mut emissions[lower.index()],
            };
            list.push(Emission { hidden, tag, weight });
        }
        // Ties must not depend on how symbols were numbered.
        emissions
            .iter_mut()
            .chain(&mut unseen)
            .for_each(|list| list.indirect_sort_by_key(|each| each.tag));
        if !unseen.iter().all(|list| list.iter().map(|each| each.tag).eq(0..tags.len())) {
            return Err(damaged());
        }
        let readings = grammar.map(|grammar| Readings::new(grammar, &model.guesser));
        let count = transitions.state_count();
        let (steps, latest) = (vec![Vec::new(); count], vec![0; count]);
        Ok(Self { model, emissions, unseen, readings, steps, latest })
    }

    /// Linear in the sentence.
    pub fn tag(&mut self, sentence: &[&str]) -> Vec<Tagged<'a>> {
        let mut trellis = vec![Hypothesis { state: Fst::START, weight: 0.0, tag: 0, before: 0 }];
        let (mut column, mut best, mut options) = (0..1, 0.0, Vec::new());
        for word in sentence {
            self.find_options(&composed(word), &mut options);
            let (first, bound) = (trellis.len(), best + BEAM);
            best = f64::INFINITY;
            for before in column {
                let from = trellis[before];
                if from.weight > bound {
                    continue;
                }
                let steps = &mut self.steps[from.state];
                if steps.is_empty() {
                    *steps = steps_from(&self.model.transitions, from.state);
                }
                for option in &options {
                    let (weight, state) = steps[option.hidden];
                    let weight = from.weight + f64::from(weight) + f64::from(option.weight);
                    if weight > best + BEAM {
                        continue;
                    }
                    best = best.min(weight);
                    let next = Hypothesis { state, weight, tag: option.tag, before };
                    let latest = &mut self.latest[state];
                    match trellis.get_mut(*latest).filter(|h| *latest >= first && h.state == state)
                    {
                        Some(rival) if weight < rival.weight => *rival = next,
                        Some(_) => {}
                        None => {
                            *latest = trellis.len();
                            trellis.push(next);
                        }
                    }
                }
            }
            column = first..trellis.len();
        }
        let ended = |&at: &usize| {
            trellis[at].weight + f64::from(self.model.transitions.final_weight(trellis[at].state))
        };
        let mut at = column.min_by(|a, b| ended(a).total_cmp(&ended(b))).unwrap_or(0);
        let mut tagged = Vec::with_capacity(sentence.len());
        for word in sentence.iter().rev() {
            let Hypothesis { tag, before, .. } = trellis[at];
            let analysis = self.readings.as_mut().and_then(|readings| readings.choose(word, tag));
            tagged.push(Tagged { tag: &self.model.guesser.tags[tag], analysis });
            at = before;
        }
        tagged.reverse();
        tagged
    }

    /// The hidden states that can emit `word`: at least one.
    fn find_options(&mut self, word: &str, options: &mut Vec<Emission>) {
        let unseen = &self.unseen[usize::from(is_capitalised(word))];
        let known = |word: &str| {
            let symbol = self.model.symbols.get(word)?;
            Some(&self.emissions[symbol.index()]).filter(|emissions| !emissions.is_empty())
        };
        let has_own_states = |emissions: &&Vec<Emission>| {
            self.unseen.iter().all(|list| list[emissions[0].tag].hidden != emissions[0].hidden)
        };
        let seen = known(word).or_else(|| known(&word.to_lowercase()).filter(has_own_states));
        let allowed = self.readings.as_mut().filter(|_| seen.filter(has_own_states).is_none());
        options.clear();
        let counts = match (seen, allowed.and_then(|readings| readings.tags_of(word))) {
            (Some(seen), None) => return options.extend(seen),
            (None, None) => self.model.guesser.guess(word),
            // The grammar counts as one more sighting.
            (Some(seen), Some(mut counts)) => {
                for emission in seen {
                    let excess = unseen[emission.tag].weight - emission.weight;
                    counts[emission.tag] += excess.clamp(-30.0, 30.0).exp();
                }
                counts
            }
            // The grammar knows more than the spelling tells, though it knows few names.
            (None, Some(allowed)) => {
                let guesses = self.model.guesser.guess(word);
                allowed.iter().zip(guesses).map(|(share, guess)| share * guess.sqrt()).collect()
            }
        };
        let least = MIN_SHARE * counts.iter().copied().fold(0.0, f32::max);
        let likely = unseen.iter().zip(counts).filter(|&(_, count)| count >= least);
        options.extend(likely.map(|(e, count)| Emission { weight: e.weight - count.ln(), ..*e }));
    }
}

/// Whether paths alternate between an epsilon arc from a final state, and a hidden state.
fn takes_two_steps(transitions: &Fst) -> bool {
    let fits = |state, arc: &Arc| match transitions.is_final(state) {
        true => arc.label() == 0 && !transitions.is_final(arc.target),
        false => arc.upper.is_ordinary() && transitions.is_final(arc.target),
    };
    transitions.is_final(Fst::START)
        && transitions.states().all(|s| transitions.arcs(s).iter().all(|arc| fits(s, arc)))
}

fn steps_from(transitions: &Fst, state: StateId) -> Vec<(f32, StateId)> {
    let alphabet = transitions.alphabet();
    let mut steps = vec![(f32::INFINITY, Fst::START); alphabet.len()];
    for first in transitions.arcs(state) {
        for second in transitions.arcs(first.target) {
            let hidden = alphabet.partition_point(|&symbol| symbol < second.upper);
            steps[hidden] = (first.weight + second.weight, second.target);
        }
    }
    steps
}
