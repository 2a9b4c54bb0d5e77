//! The states of a replace rule's net, and the moves between them.
//!
//! A path guesses, symbol by symbol, whether to copy or to replace. Left contexts are known by then.
//! Right contexts are not, so a guess leaves an obligation for the rest of the word to meet.
//!
//! **Invariant.** The guesses on a path to a [`State`] are all right exactly if what follows matches
//! one right context of each `promised` entry and none of the `forbidden` ones, and completes no
//! `competing` match that should have won. A state that is known to break this is never made.
//!
//! **Example.** For `a -> b || _ c`, from the start:
//!
//! | Arc | The guess | Obligation | Then `c` | Then any other symbol, or the end |
//! |---|---|---|---|---|
//! | `a:b` | this `a` is replaced | `c` is promised | kept: back to the start | broken: no arc, not final |
//! | `a:a` | it is copied, though it matches | `c` is forbidden | broken: no arc | kept |
//!
//! Each input so has one path that survives: `ac` gives `bc`, and `ad` stays `ad`. With `(->)` copying
//! leaves no obligation. With `@->` a longer match that begins at the same place stays `competing`, and
//! forbids its own right context where it ends.

use super::classes::{Automata, Classes};
use super::competition::{CompetingMatches, MatchSet, Site};
use super::contexts::{Contexts, FAILED, LeftMatches, MATCHED, Reading, RightMatches};
use super::{ContextSet, Rule, Strategy};
use crate::fst::{
    Arc, Budget, Fst, Interner, NOT_FINAL, OperationError, Rows, SliceInterner, StateId, Sym,
    Weight,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    behind: LeftMatches,
    competing: MatchSet,
    /// None of these right contexts may match.
    forbidden: RightMatches,
    /// A list in `Construction::promises`: of each entry, some right context must match.
    promised: u32,
    position: Position,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    /// Outside any replacement. `inserted`: the rules that insert once have had their turn here.
    Between {
        inserted: bool,
    },
    Replacing {
        rule: u32,
        state: StateId,
        progress: Progress,
        required_context: RightMatches,
    },
}

/// How much of its input a replacement has read. Whether more comes is guessed at each symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    /// It reads nothing at all, and leaves this as `inserted`.
    Empty(bool),
    BeforeFirst,
    BeforeLast,
    AfterLast,
}

struct Construction<'a> {
    rules: &'a [Rule],
    classes: &'a Classes,
    contexts: Contexts,
    competing: CompetingMatches<'a>,
    promises: SliceInterner<RightMatches>,
    states: Interner<State, StateId>,
    rows: Rows,
}

pub(super) fn build(
    rules: &[Rule],
    sets: &[ContextSet],
    alphabet: Vec<Sym>,
    budget: &Budget,
) -> Result<Fst, OperationError> {
    let patterns: Vec<&Fst> = rules.iter().map(|rule| &rule.pattern).collect();
    let contexts =
        sets.iter().flat_map(|set| &set.contexts).flat_map(|(left, right)| [left, right]);
    let acceptors: Vec<&Fst> = patterns.iter().copied().chain(contexts).collect();
    // An identity arc stands for a whole class, so one that a replacement makes needs its own.
    let kept =
        rules.iter().flat_map(|rule| rule.centre.all_arcs()).filter(|arc| arc.upper == arc.lower);
    let classes = Classes::new(&alphabet, &acceptors, kept.map(|arc| arc.upper).collect());
    let mut work = Construction {
        rules,
        classes: &classes,
        contexts: Contexts::new(sets, &classes, budget)?,
        competing: CompetingMatches::new(rules, Automata::new(&patterns, &classes, budget)?),
        promises: SliceInterner::default(),
        states: Interner::default(),
        rows: Rows::default(),
    };
    let (start, boundary) = (work.contexts.start(), work.boundary());
    work.states.intern(State {
        behind: work.contexts.step_behind(start, boundary),
        competing: CompetingMatches::NONE,
        forbidden: FAILED,
        promised: work.promises.intern(&[]),
        position: Position::Between { inserted: false },
    });
    while let Some(state) = work.states.get(work.rows.state_count()) {
        let accepts = work.expand(state);
        work.rows.end_state(if accepts { 0.0 } else { NOT_FINAL });
        let tables = work.contexts.bytes() + work.competing.bytes() + work.promises.bytes();
        budget.check(work.rows.bytes() + work.states.bytes() + tables)?;
    }
    classes.spell_out(&work.rows.finish_over(alphabet).minimize(budget)?, budget)
}

impl Construction<'_> {
    fn boundary(&self) -> Reading {
        (self.classes.of(Sym::BOUNDARY), self.classes.of(Sym::BOUNDARY))
    }

    /// Writes the arcs of `from`, and says whether the word may end there.
    fn expand(&mut self, from: State) -> bool {
        match from.position {
            Position::Between { inserted } => {
                self.begin_insertions(from, inserted);
                if let Some(from) = self.leave_position(from, inserted, true) {
                    self.begin_replacements(from);
                }
                let Some(from) = self.leave_position(from, inserted, false) else { return false };
                self.copy_symbols(from);
                self.read(from, self.boundary())
                    .is_some_and(|end| self.promises.get(end.promised).is_empty())
            }
            Position::Replacing { rule, state, progress, required_context } => {
                self.go_on_replacing(from, rule, state, progress, required_context);
                let centre = &self.rules[rule as usize].centre;
                if centre.is_final(state) {
                    self.end_replacement(
                        from,
                        rule,
                        progress,
                        required_context,
                        centre.final_weight(state),
                    );
                }
                false
            }
        }
    }

    fn add_arc(&mut self, upper: Sym, lower: Sym, weight: Weight, to: State) {
        let broken = |&promise: &RightMatches| self.contexts.implies(promise, to.forbidden);
        if to.forbidden != MATCHED && !self.promises.get(to.promised).iter().any(broken) {
            self.rows.push(Arc { upper, lower, weight, target: self.states.intern(to) });
        }
    }

    /// Moves the contexts over one arc. `None` if a forbidden one matches or a promised one cannot.
    fn read(&mut self, from: State, reading: Reading) -> Option<State> {
        let forbidden = self.contexts.step_ahead(from.forbidden, reading);
        let promises = self.promises.get(from.promised).iter();
        let promises: Vec<RightMatches> =
            promises.map(|&promise| self.contexts.step_ahead(promise, reading)).collect();
        if forbidden == MATCHED || promises.contains(&FAILED) {
            return None;
        }
        let promised =
            if promises.is_empty() { from.promised } else { self.number_promises(promises) };
        Some(State {
            behind: self.contexts.step_behind(from.behind, reading),
            forbidden,
            promised,
            ..from
        })
    }

    fn number_promises(&mut self, mut promises: Vec<RightMatches>) -> u32 {
        promises.retain(|&promise| promise != MATCHED);
        promises.sort_unstable();
        promises.dedup();
        self.promises.intern(&promises)
    }

    /// An obligatory rule that inserts once, and has not done so here, must have no context here.
    /// `replacing` if a longer match begins here, to which the empty one may yield.
    fn leave_position(
        &mut self,
        mut from: State,
        inserted: bool,
        replacing: bool,
    ) -> Option<State> {
        let obliged = |rule: &&Rule| {
            let yields = replacing && rule.empty_match_yields(Strategy::LeftLongest);
            !inserted
                && rule.inserts_once
                && !rule.optional
                && !yields
                && rule.pattern.is_final(Fst::START)
        };
        for rule in self.rules.iter().filter(obliged) {
            let required_context = self.contexts.required_context(from.behind, rule.contexts);
            from.forbidden = self.contexts.either(from.forbidden, required_context);
        }
        (from.forbidden != MATCHED).then_some(from)
    }

    fn copy_symbols(&mut self, from: State) {
        let competing =
            self.competing.start(from.competing, Site::Copied, from.behind, &mut self.contexts);
        for (class, symbol) in
            self.classes.representatives().filter(|&(_, symbol)| symbol != Sym::BOUNDARY)
        {
            let Some(mut to) = self.read(from, (Some(class), Some(class))) else { continue };
            to.competing = self.competing.step(competing, class);
            to.forbidden =
                self.competing.end(to.competing, Site::Copied, to.forbidden, &mut self.contexts);
            self.add_arc(
                symbol,
                symbol,
                0.0,
                State { position: Position::Between { inserted: false }, ..to },
            );
        }
    }

    fn begin(&mut self, from: State, rule: usize, progress: Progress) {
        let required_context =
            self.contexts.required_context(from.behind, self.rules[rule].contexts);
        if required_context != FAILED {
            let position = Position::Replacing {
                rule: rule as u32,
                state: Fst::START,
                progress,
                required_context,
            };
            self.add_arc(Sym::EPSILON, Sym::EPSILON, 0.0, State { position, ..from });
        }
    }

    fn begin_insertions(&mut self, from: State, inserted: bool) {
        for (number, rule) in self.rules.iter().enumerate() {
            let pads =
                rule.centre.arcs(Fst::START).first().is_some_and(|arc| arc.upper == Sym::EPSILON);
            if !(pads || rule.centre.is_final(Fst::START)) || (rule.inserts_once && inserted) {
                continue;
            }
            let mut competing = from.competing;
            if rule.empty_match_yields(Strategy::LeftLongest) {
                competing =
                    self.competing.start(competing, Site::Edge, from.behind, &mut self.contexts);
            }
            // As in foma and HFST, an insertion in the middle of a match excuses leaving it unreplaced.
            competing = self.competing.competing_with(competing, number);
            let mut from = State { competing: self.competing.cross_edge(competing), ..from };
            if rule.empty_match_yields(Strategy::RightLongest) {
                from.forbidden = self.competing.end(
                    from.competing,
                    Site::Edge,
                    from.forbidden,
                    &mut self.contexts,
                );
            }
            self.begin(from, number, Progress::Empty(inserted || rule.inserts_once));
        }
    }

    fn begin_replacements(&mut self, from: State) {
        let any_separate = self.rules.iter().any(|rule| rule.is_separate);
        let mut competing = from.competing;
        for number in 0..self.rules.len() {
            if number == 0 || any_separate {
                competing = self.competing.competing_with(from.competing, number);
                competing = self.competing.cross_edge(competing);
                competing =
                    self.competing.start(competing, Site::Edge, from.behind, &mut self.contexts);
                competing = self.competing.competing_with(competing, number);
            }
            self.begin(State { competing, ..from }, number, Progress::BeforeFirst);
        }
    }

    fn go_on_replacing(
        &mut self,
        from: State,
        rule: u32,
        state: StateId,
        progress: Progress,
        required_context: RightMatches,
    ) {
        let centre = &self.rules[rule as usize].centre;
        let competing = match progress {
            Progress::BeforeLast => {
                self.competing.start(from.competing, Site::Middle, from.behind, &mut self.contexts)
            }
            _ => from.competing,
        };
        let reads_more = matches!(progress, Progress::BeforeFirst | Progress::BeforeLast);
        for arc in centre.arcs(state).iter().filter(|arc| reads_more || arc.upper == Sym::EPSILON) {
            let reading = (self.classes.of(arc.upper), self.classes.of(arc.lower));
            let Some(mut to) = self.read(from, reading) else { continue };
            let at = |progress| Position::Replacing {
                rule,
                state: arc.target,
                progress,
                required_context,
            };
            let Some(class) = reading.0 else {
                self.add_arc(
                    arc.upper,
                    arc.lower,
                    arc.weight,
                    State { position: at(progress), ..to },
                );
                continue;
            };
            to.competing = self.competing.step(competing, class);
            let next = centre.arcs(arc.target);
            if centre.is_final(arc.target)
                || next.first().is_some_and(|arc| arc.upper == Sym::EPSILON)
            {
                self.add_arc(
                    arc.upper,
                    arc.lower,
                    arc.weight,
                    State { position: at(Progress::AfterLast), ..to },
                );
            }
            if !next.is_empty() {
                to.forbidden = self.competing.end(
                    to.competing,
                    Site::Middle,
                    to.forbidden,
                    &mut self.contexts,
                );
                self.add_arc(
                    arc.upper,
                    arc.lower,
                    arc.weight,
                    State { position: at(Progress::BeforeLast), ..to },
                );
            }
        }
    }

    fn end_replacement(
        &mut self,
        mut from: State,
        rule: u32,
        progress: Progress,
        required_context: RightMatches,
        weight: Weight,
    ) {
        let inserted = match progress {
            Progress::BeforeFirst | Progress::BeforeLast => return,
            Progress::Empty(inserted) => inserted,
            Progress::AfterLast => {
                from.forbidden = self.competing.end(
                    from.competing,
                    Site::Edge,
                    from.forbidden,
                    &mut self.contexts,
                );
                from.competing = self.competing.cross_edge(from.competing);
                self.rules[rule as usize].empty_match_yields(Strategy::RightLongest)
            }
        };
        let others = self.promises.get(from.promised);
        if required_context != MATCHED
            && !others.iter().all(|&promise| self.contexts.compatible(promise, required_context))
        {
            return;
        }
        from.promised =
            self.number_promises([self.promises.get(from.promised), &[required_context]].concat());
        self.add_arc(
            Sym::EPSILON,
            Sym::EPSILON,
            weight,
            State { position: Position::Between { inserted }, ..from },
        );
    }
}
