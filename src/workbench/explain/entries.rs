//! Finding the lexc entries that spell a string.

use std::cmp::Reverse;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::strings::{Pair, lightest_path, side_of, step};
use super::{Stop, Tracer};
use crate::algorithms::{Dijkstra, Hashed, IndirectSort};
use crate::compile::graph::NetId;
use crate::fst::{FlagState, Flags, Fst, Side, StateId, Sym, Symbols};
use crate::lexicon::{Body, Continuation, Entry, Lexicon};
use crate::source::Span;

/// How many places the search may visit with flags, before it settles for a path found without.
const MAX_CONFIGURATIONS: usize = 500_000;

#[derive(Clone)]
pub(super) struct Passed {
    pub(super) lexicon: String,
    pub(super) entry: Span,
}

pub(super) enum Trail {
    Whole(Vec<Passed>),
    /// Every path has a failing flag. This is one with the fewest.
    Flagged(Vec<Passed>, FlagFailure),
    Ends(DeadEnd),
}

pub(super) struct FlagFailure {
    pub(super) flag: Sym,
    pub(super) entry: Span,
    /// The flag that last changed the feature, and its entry.
    pub(super) set_by: Option<(Sym, Span)>,
}

pub(super) struct DeadEnd {
    pub(super) passed: Vec<Passed>,
    pub(super) rest: Vec<Sym>,
    /// The lexicons in which the path could go on.
    pub(super) lexicons: Vec<(String, Span)>,
    /// Of their entries, those that come nearest to `rest`.
    pub(super) nearest: Vec<Passed>,
    /// An entry that fits but leads to a lexicon that does not exist.
    pub(super) undefined: Option<Span>,
}

/// Where a search stands: in the lexicon, in the upper and the lower string, and with what settings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Configuration {
    next: Next,
    upper: StateId,
    lower: StateId,
    settings: FlagState,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Next {
    Lexicon(u32),
    End,
    Undefined,
}

/// A place, and the entry by which it was reached.
struct Visit<'a> {
    place: Configuration,
    from: Option<(usize, &'a Entry, Vec<Sym>)>,
}

struct Search<'a> {
    lexicon: &'a Lexicon,
    regexes: &'a [Arc<Fst>],
    symbols: &'a Symbols,
    flags: Flags,
    upper: &'a Fst,
    lower: &'a Fst,
    input_side: Side,
}

/// The states after an entry in the upper and the lower string, and the flags met on the input side.
type Crossing = (StateId, StateId, Vec<Sym>);

impl Tracer<'_> {
    /// The entries that pair a string of `upper` with one of `lower`, both deterministic and without flags.
    pub(super) fn walk(
        &mut self,
        node: NetId,
        lexicon: &Lexicon,
        upper: &Fst,
        lower: &Fst,
    ) -> Result<Trail, Stop> {
        let operands = self.cx.graph.node(node).operands.clone();
        let regexes: Vec<_> =
            operands.into_iter().map(|regex| self.cx.force(regex)).collect::<Result<_, _>>()?;
        let flags = Flags::new(self.cx.force(node)?.alphabet(), &self.cx.symbols);
        let search = Search {
            flags,
            lexicon,
            regexes: &regexes,
            symbols: &self.cx.symbols,
            upper,
            lower,
            input_side: self.input_side,
        };
        let (visits, whole) = search.run(false);
        if !whole {
            return Ok(Trail::Ends(search.dead_end(&visits)));
        }
        let (obeying, whole) = search.run(true);
        let visits = if whole { obeying } else { visits };
        let (passed, failure) = search.trail(&visits, visits.len() - 1);
        Ok(match failure {
            Some(failure) => Trail::Flagged(passed, failure),
            None => Trail::Whole(passed),
        })
    }
}

impl<'a> Search<'a> {
    /// Dijkstra's search by failed flags, then weight, then entries. Gives the visits, and whether
    /// the last ends a word. Each lexicon's entries are scanned once for each pair of states.
    fn run(&self, obey: bool) -> (Vec<Visit<'a>>, bool) {
        let start = Configuration {
            next: Next::Lexicon(self.lexicon.root() as u32),
            upper: Fst::START,
            lower: Fst::START,
            settings: FlagState::NEUTRAL,
        };
        let mut search = Dijkstra::<_, _, Hashed<Configuration>>::new();
        search.relax(start, (0, 0i64, 0));
        let (mut visits, mut known) = (Vec::new(), self.flags.states());
        let (mut fitting, mut came_from) = (HashMap::new(), HashMap::new());
        while let Some((place, (failed, weight, length))) = search.next() {
            visits.push(Visit { place, from: came_from.remove(&place) });
            if place.next == Next::End
                && self.upper.is_final(place.upper)
                && self.lower.is_final(place.lower)
            {
                return (visits, true);
            } else if obey && visits.len() + came_from.len() > MAX_CONFIGURATIONS {
                break;
            }
            let Next::Lexicon(number) = place.next else { continue };
            let entries = fitting
                .entry((number, place.upper, place.lower))
                .or_insert_with(|| self.fitting(number, place));
            for (entry, (upper, lower, met)) in entries.iter().cloned() {
                let (mut settings, mut failed) = (place.settings, failed);
                for &flag in met.iter().filter(|_| obey) {
                    match self.flags.pass(flag, settings, &mut known) {
                        Some(after) => settings = after,
                        None => failed += 1,
                    }
                }
                let next = match entry.next {
                    Continuation::To(next) => Next::Lexicon(next),
                    Continuation::End => Next::End,
                    Continuation::Undefined => Next::Undefined,
                };
                let weight = weight.saturating_add((entry.weight * 1000.0) as i64);
                let place = Configuration { next, upper, lower, settings };
                if search.relax(place, (failed, weight, length + 1)) {
                    came_from.insert(place, (visits.len() - 1, entry, met));
                }
            }
        }
        (visits, false)
    }

    fn fitting(&self, lexicon: u32, place: Configuration) -> Vec<(&'a Entry, Crossing)> {
        let start = || (place.upper, place.lower, Vec::new());
        let mut found = Vec::new();
        for entry in self.lexicon.entries(&self.lexicon.sublexicons()[lexicon as usize]) {
            match self.lexicon.body(entry) {
                Body::Pairs(pairs) => found.extend(
                    pairs
                        .iter()
                        .try_fold(start(), |at, &pair| self.cross(at, pair))
                        .map(|at| (entry, at)),
                ),
                Body::Regex(regex) => found.extend(
                    self.cross_regex(&self.regexes[regex], start())
                        .into_iter()
                        .map(|at| (entry, at)),
                ),
            }
        }
        found
    }

    fn cross(&self, (upper, lower, mut met): Crossing, pair: Pair) -> Option<Crossing> {
        let read = |language, state, symbol: Sym| {
            if symbol == Sym::EPSILON || symbol.is_flag() {
                Some(state)
            } else {
                step(language, state, symbol)
            }
        };
        let (upper, lower) = (read(self.upper, upper, pair.0)?, read(self.lower, lower, pair.1)?);
        met.extend(
            Some(if self.input_side == Side::Upper { pair.0 } else { pair.1 })
                .filter(|symbol| symbol.is_flag()),
        );
        Some((upper, lower, met))
    }

    /// Ways through a `< >` entry that differ in where they end or in their last flag.
    fn cross_regex(&self, regex: &Fst, start: Crossing) -> Vec<Crossing> {
        let matched = |symbol: Sym, language: &Fst, state| -> Vec<Sym> {
            if !symbol.is_wildcard() {
                return vec![symbol];
            }
            language
                .arcs(state)
                .iter()
                .map(|arc| arc.upper)
                .filter(|&symbol| !regex.knows(symbol))
                .collect()
        };
        let (mut ends, mut seen, mut pending) =
            (Vec::new(), HashSet::new(), vec![(Fst::START, start)]);
        while let Some((state, at)) = pending.pop() {
            if !seen.insert((state, at.0, at.1, at.2.last().copied())) {
                continue;
            }
            for arc in regex.arcs(state) {
                for upper in matched(arc.upper, self.upper, at.0) {
                    let lowers = if arc.lower == Sym::IDENTITY {
                        vec![upper]
                    } else {
                        matched(arc.lower, self.lower, at.1)
                    };
                    pending.extend(lowers.into_iter().filter_map(|lower| {
                        Some((arc.target, self.cross(at.clone(), (upper, lower))?))
                    }));
                }
            }
            ends.extend(regex.is_final(state).then_some(at));
        }
        ends
    }

    fn passed(&self, from: Next, entry: &Entry) -> Passed {
        let name = if let Next::Lexicon(number) = from {
            &self.lexicon.sublexicons()[number as usize].name
        } else {
            ""
        };
        Passed { lexicon: name.to_owned(), entry: entry.span }
    }

    /// The entries up to a visit, and the first flag among them that fails.
    fn trail(&self, visits: &[Visit<'_>], last: usize) -> (Vec<Passed>, Option<FlagFailure>) {
        let back = std::iter::successors(visits[last].from.as_ref(), |&&(before, ..)| {
            visits[before].from.as_ref()
        });
        let steps: Vec<_> = back.collect();
        let passed = steps
            .iter()
            .rev()
            .map(|&&(before, entry, _)| self.passed(visits[before].place.next, entry))
            .collect();
        let (mut known, mut settings, mut setters) =
            (self.flags.states(), FlagState::NEUTRAL, HashMap::new());
        for (flag, entry) in steps
            .iter()
            .rev()
            .flat_map(|(_, entry, met)| met.iter().map(|&flag| (flag, entry.span)))
        {
            let feature = self.symbols.flag(flag).map(|flag| flag.feature);
            let Some(after) = self.flags.pass(flag, settings, &mut known) else {
                return (
                    passed,
                    Some(FlagFailure { flag, entry, set_by: setters.get(&feature).copied() }),
                );
            };
            if std::mem::replace(&mut settings, after) != after {
                setters.insert(feature, (flag, entry));
            }
        }
        (passed, None)
    }

    /// Describes the visits that leave least of the upper string.
    fn dead_end(&self, visits: &[Visit<'_>]) -> DeadEnd {
        const NEAREST: usize = 3;
        let mut rests = HashMap::new();
        for visit in visits {
            let state = visit.place.upper;
            rests.entry(state).or_insert_with(|| {
                side_of(&lightest_path(self.upper, state).unwrap_or_default(), Side::Upper)
            });
        }
        let first = (0..visits.len())
            .min_by_key(|&visit| rests[&visits[visit].place.upper].len())
            .unwrap_or(0);
        let state = visits[first].place.upper;
        let farthest = || visits.iter().filter(|visit| visit.place.upper == state);
        let mut lexicons: Vec<u32> = Vec::new();
        for visit in farthest() {
            if let Next::Lexicon(number) = visit.place.next
                && !lexicons.contains(&number)
            {
                lexicons.push(number);
            }
        }
        let spell = |symbols: &[Sym]| -> String {
            symbols
                .iter()
                .filter(|symbol| !symbol.is_flag())
                .map(|&symbol| self.symbols.name(symbol))
                .collect()
        };
        let rest = spell(&rests[&state]);
        let mut near = Vec::new();
        for &number in &lexicons {
            for entry in self.lexicon.entries(&self.lexicon.sublexicons()[number as usize]) {
                let Body::Pairs(pairs) = self.lexicon.body(entry) else { continue };
                let text = spell(&side_of(pairs, Side::Upper));
                let shared = text.chars().zip(rest.chars()).take_while(|(a, b)| a == b).count();
                near.extend((!text.is_empty()).then_some((
                    Reverse(shared),
                    text.len(),
                    entry.span,
                    number,
                    entry,
                )));
            }
        }
        near.indirect_sort_by_key(|&(shared, length, span, ..)| (shared, length, span));
        let heading = |&number: &u32| &self.lexicon.sublexicons()[number as usize];
        DeadEnd {
            passed: self.trail(visits, first).0,
            rest: rests[&state].clone(),
            lexicons: lexicons
                .iter()
                .map(heading)
                .map(|lexicon| (lexicon.name.clone(), lexicon.span))
                .collect(),
            nearest: near
                .iter()
                .take(NEAREST)
                .map(|&(.., number, entry)| self.passed(Next::Lexicon(number), entry))
                .collect(),
            undefined: farthest()
                .find(|visit| visit.place.next == Next::Undefined)
                .and_then(|visit| Some(visit.from.as_ref()?.1.span)),
        }
    }
}
