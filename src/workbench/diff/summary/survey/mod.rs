//! A changed word for each lemma that begins a word.
//!
//! A minimal net has few ways to end a word, however many lemmas it has. So the lemmas are walked as a
//! tree, and the shortest endings are found once for each state and setting of the flags.

mod endings;

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::parts::{Parts, Phase};
use super::{Lemmas, Lookups};
use crate::algorithms::{Components, Dense, Dijkstra};
use crate::fst::{Arc, FlagState, FlagStates, Flags, Fst, Predecessors, Side, StateId, Sym};
use crate::words::Word;
use crate::workbench::diff::matcher::Matcher;
use crate::workbench::diff::search::{differ, weigh};
use crate::workbench::diff::{Change, View};

const UNREACHABLE: u32 = u32::MAX;
/// A survey stops after this many steps with no new lemma. The next round leaves out those that it found.
const MAX_IDLE_STEPS: usize = 3_000_000;
const MAX_LEMMAS: usize = 500_000;
/// Two beginnings that share this many completions are compounding, as in numerals that are spelt out.
/// Only the shortest so far is followed.
const MAX_SHARED: u32 = 100;
/// On a loop within a lemma, as in a guesser.
const ENDLESS: u32 = u32::MAX;
/// Changes kept for each path of a lemma. Past `MANY_LEMMAS`, one change is enough.
const EXAMPLES: usize = 3;
const MAX_CHANGES_PER_ENDING: usize = 8;
pub(super) const MANY_LEMMAS: usize = 2_000;

#[derive(Clone, Copy)]
pub(super) enum Scope<'a> {
    /// Words of one lemma.
    SimpleWords,
    /// Words that the other net has lost track of before their second lemma. By state of the candidates:
    /// whether it has by then.
    FirstParts(&'a [bool]),
    /// Compounds of two lemmas.
    TwoParts,
}

/// The ways of making lemmas without end that a survey met, and did not follow.
#[derive(Clone, Copy, Default)]
pub(super) struct PassedOver {
    pub(super) compounding: bool,
    pub(super) a_loop: bool,
}

/// The upper and the lower text of a piece of a path.
type Texts = [String; 2];

pub(super) struct Survey<'a> {
    view: &'a View<'a>,
    parts: &'a Parts,
    cycles: &'a Components,
    predecessors: Predecessors,
    flags: Flags,
}

/// One survey under way.
struct Walk<'a> {
    survey: &'a Survey<'a>,
    scope: Scope<'a>,
    /// Arcs to a final state: before the scope is satisfied, and after.
    distances: [Vec<u32>; 2],
    completions: Vec<u32>,
    flag_states: FlagStates,
    endings: HashMap<(StateId, FlagState), Vec<Texts>>,
    /// For the states with many completions, the shortest beginning of a lemma that has led there.
    beginnings: HashMap<StateId, String>,
    matchers: [Matcher<'a>; 2],
    passed_over: PassedOver,
    idle_steps: usize,
}

impl<'a> Survey<'a> {
    /// `cycles` are the components under the arcs that lead into a lemma's states.
    pub(super) fn new(view: &'a View<'a>, parts: &'a Parts, cycles: &'a Components) -> Self {
        let flags = Flags::new(parts.net.alphabet(), view.symbols);
        Self { view, parts, cycles, predecessors: Predecessors::of(&parts.net), flags }
    }

    /// By state: in how many ways its lemma can go on through states with a distance, up to [`MAX_SHARED`].
    fn completions(&self, distances: &[u32]) -> Vec<u32> {
        let (parts, mut completions) = (self.parts, vec![0; distances.len()]);
        let useful = parts.net.states().filter(|&state| distances[state] != UNREACHABLE);
        let mut order =
            Vec::from_iter(useful.map(|state| (self.cycles.of_node[state], state.bits())));
        order.sort_unstable();
        for (component, state) in
            order.into_iter().map(|(component, state)| (component, StateId::new(state as usize)))
        {
            let within =
                parts.net.arcs(state).iter().filter(|arc| parts.phase(arc.target) == Phase::Lemma);
            let counts =
                within.map(|arc| completions[arc.target]).filter(|&count| count != ENDLESS);
            let count = counts.fold(0, |sum, count| MAX_SHARED.min(sum + count)).max(1);
            completions[state] =
                if self.cycles.cyclic[component as usize] { ENDLESS } else { count };
        }
        completions
    }

    pub(super) fn has_simple_words(&self) -> bool {
        let net = &self.parts.net;
        let mut finals = net.states().filter(|&state| net.is_final(state)).map(|state| (state, 0));
        self.distances(&mut finals, true)[Fst::START] != UNREACHABLE
    }

    /// Adds to `lemmas`.
    pub(super) fn run(
        &self,
        scope: Scope<'_>,
        lookups: &mut Lookups<'_>,
        lemmas: &mut Lemmas,
    ) -> PassedOver {
        let net = &self.parts.net;
        let finals = || net.states().filter(|&state| net.is_final(state)).map(|state| (state, 0));
        let distances = match scope {
            Scope::SimpleWords => [self.distances(&mut finals(), true), Vec::new()],
            Scope::TwoParts => {
                let in_last_part = self.distances(&mut finals(), true);
                let mut boundaries = Vec::new();
                for state in net.states() {
                    let out = net.arcs(state).iter().filter(|arc| {
                        self.parts.phase(state).ends_part(self.parts.phase(arc.target))
                    });
                    let least = out.map(|arc| in_last_part[arc.target]).min();
                    boundaries.extend(
                        least.filter(|&least| least != UNREACHABLE).map(|least| (state, least + 1)),
                    );
                }
                [self.distances(&mut boundaries.into_iter(), true), in_last_part]
            }
            Scope::FirstParts(astray) => {
                let by_any_path = self.distances(&mut finals(), false);
                let lost = net.states().filter(|&state| astray[self.parts.states[state].0]);
                let lost = lost
                    .map(|state| (state, by_any_path[state]))
                    .filter(|each| each.1 != UNREACHABLE);
                [self.distances(&mut finals().chain(lost), true), by_any_path]
            }
        };
        let completions = self.completions(&distances[0]);
        let (flag_states, endings) = (self.flags.states(), HashMap::new());
        Walk {
            survey: self,
            scope,
            distances,
            completions,
            flag_states,
            endings,
            beginnings: HashMap::new(),
            matchers: Matcher::both(self.view),
            passed_over: PassedOver::default(),
            idle_steps: 0,
        }
        .prefixes(lookups, lemmas)
    }

    /// Dijkstra's search backwards from `ends`.
    fn distances(
        &self,
        ends: &mut dyn Iterator<Item = (StateId, u32)>,
        within_part: bool,
    ) -> Vec<u32> {
        let mut distances = vec![UNREACHABLE; self.parts.net.state_count()];
        let mut search = Dijkstra::<StateId, u32, Dense>::new();
        ends.for_each(|(state, distance)| _ = search.relax(state, distance));
        while let Some((state, distance)) = search.next() {
            distances[state] = distance;
            for &source in self.predecessors.get(state) {
                if !within_part || !self.parts.phase(source).ends_part(self.parts.phase(state)) {
                    search.relax(source, distance + 1);
                }
            }
        }
        distances
    }

    fn write(&self, texts: &mut Texts, arc: &Arc) {
        for (text, symbol) in texts.iter_mut().zip([arc.upper, arc.lower]) {
            if symbol != Sym::EPSILON && !symbol.is_flag() {
                *text += self.view.symbols.name(symbol);
            }
        }
    }
}

impl Walk<'_> {
    /// The settings after `arc`, unless its flag fails or it has a wildcard, which stands for no one word.
    fn pass(&mut self, arc: &Arc, settings: FlagState) -> Option<FlagState> {
        let view = self.survey.view;
        self.idle_steps += 1;
        if view.wildcards.use_of(arc.upper).or(view.wildcards.use_of(arc.lower)).is_some() {
            return None;
        }
        self.survey.flags.pass(arc.on(view.direction.input_side()), settings, &mut self.flag_states)
    }

    /// Breadth first through all that comes before a lemma.
    fn prefixes(mut self, lookups: &mut Lookups<'_>, lemmas: &mut Lemmas) -> PassedOver {
        let (survey, mut seen) = (self.survey, HashSet::new());
        let mut pending = VecDeque::from([(Fst::START, FlagState::NEUTRAL, Texts::default())]);
        while let Some((state, settings, texts)) = pending.pop_front() {
            for arc in survey.parts.net.arcs(state) {
                if self.distances[0][arc.target] == UNREACHABLE || self.idle_steps > MAX_IDLE_STEPS
                {
                    continue;
                } else if survey.parts.phase(arc.target) == Phase::Lemma {
                    self.lemmas(arc, settings, texts.clone(), lookups, lemmas);
                } else if let Some(settings) =
                    self.pass(arc, settings).filter(|&after| seen.insert((arc.target, after)))
                {
                    let mut texts = texts.clone();
                    survey.write(&mut texts, arc);
                    pending.push_back((arc.target, settings, texts));
                }
            }
        }
        self.passed_over
    }

    /// Depth first through the lemmas that begin with `first`.
    fn lemmas(
        &mut self,
        first: &Arc,
        settings: FlagState,
        mut texts: Texts,
        lookups: &mut Lookups<'_>,
        lemmas: &mut Lemmas,
    ) {
        let (survey, start) = (self.survey, texts[0].len());
        let mut pending = vec![(first, settings, texts.each_ref().map(String::len))];
        while let Some((arc, settings, lengths)) = pending.pop() {
            if self.idle_steps > MAX_IDLE_STEPS || lemmas.len() == MAX_LEMMAS {
                return;
            }
            let Some(settings) = self.pass(arc, settings) else { continue };
            if self.completions[arc.target] == ENDLESS {
                self.passed_over.a_loop = true;
                continue;
            }
            texts.iter_mut().zip(lengths).for_each(|(text, length)| text.truncate(length));
            survey.write(&mut texts, arc);
            let begun = &texts[0][start..];
            if self.completions[arc.target] == MAX_SHARED {
                let known = self.beginnings.entry(arc.target).or_insert_with(|| begun.to_owned());
                if begun.len() >= known.len() && begun != known {
                    self.passed_over.compounding = true;
                    continue;
                }
                begun.clone_into(known);
            }
            let mut may_end = survey.parts.net.is_final(arc.target);
            for next in survey.parts.net.arcs(arc.target).iter().rev() {
                if survey.parts.phase(next.target) != Phase::Lemma {
                    may_end = true;
                } else if self.distances[0][next.target] != UNREACHABLE {
                    pending.push((next, settings, texts.each_ref().map(String::len)));
                }
            }
            let room = if lemmas.len() < MANY_LEMMAS { 3 * EXAMPLES } else { 1 };
            if may_end && lemmas.get(&texts[0][start..]).is_none_or(|known| known.len() < room) {
                self.try_endings((arc.target, settings), &texts, start, lookups, lemmas);
            }
        }
    }

    /// The lemma is the upper text from `start` on.
    fn try_endings(
        &mut self,
        at: (StateId, FlagState),
        texts: &Texts,
        start: usize,
        lookups: &mut Lookups<'_>,
        lemmas: &mut Lemmas,
    ) {
        if !self.endings.contains_key(&at) {
            let endings = self.shortest_endings(at);
            self.endings.insert(at, endings);
        }
        let (side, mut found) = (self.survey.view.direction.input_side(), Vec::new());
        for ending in &self.endings[&at] {
            let [analysis, form] = [0, 1].map(|side| [&*texts[side], &ending[side]].concat());
            let looked_up =
                lookups.changes(side, if side == Side::Upper { &analysis } else { &form });
            let mut changes = looked_up.unwrap_or_else(|| {
                let weights = weigh(
                    &mut self.matchers,
                    &Word { upper: analysis.clone(), lower: form.clone() },
                );
                Vec::from_iter(
                    weights
                        .filter(differ)
                        .map(|weights| Change::new(&analysis, &form, weights, None)),
                )
            });
            self.idle_steps +=
                self.matchers.iter_mut().map(Matcher::take_steps).sum::<usize>() / 10;
            changes.retain(|change| change.analysis == analysis && !found.contains(change));
            found.extend(changes.into_iter().take(MAX_CHANGES_PER_ENDING));
            self.idle_steps += 2;
            if found.len() >= if lemmas.len() < MANY_LEMMAS { EXAMPLES } else { 1 } {
                break;
            }
        }
        if !found.is_empty() {
            let known = lemmas.entry_ref(&texts[0][start..]).or_default();
            self.idle_steps *= usize::from(!known.is_empty());
            found.retain(|change| !known.contains(change));
            known.extend(found);
        }
    }
}
