//! Composing a net with many rules in one pass.
//!
//! Most rules change little of a lexicon, yet each binary composition copies and minimizes all of
//! it. Here the rules are composed with one another on demand, only for the states and symbols that
//! the lexicon reaches, and the lexicon is walked once.

use std::ops::Range;

use hashbrown::HashMap;

use super::Pairs;
use super::compose::Probe;
use super::{
    Arc, Budget, FlagMode, Fst, Interner, OperationError, Rows, StateId, Sym, Weight,
    joint_alphabet, times,
};

#[derive(Clone, Copy)]
struct Move {
    /// [`Sym::IDENTITY`] only in answer to that same input.
    output: Sym,
    weight: Weight,
    target: StateId,
}

enum Stage<'a> {
    Rule(&'a Fst, Probe<'a>),
    Pair(Box<Pair<'a>>),
}

/// Two stages composed. The stages form a balanced tree, so a new move costs a logarithm of lookups.
struct Pair<'a> {
    first: Stage<'a>,
    second: Stage<'a>,
    /// The flag is set once the second has moved alone, which holds the first until they move together.
    states: Interner<(StateId, StateId, bool), StateId>,
    facts: Vec<Facts>,
    known: HashMap<(StateId, Sym), (u32, u32)>,
    moves: Vec<Move>,
    scratch: Vec<Move>,
}

#[derive(Clone, Copy)]
struct Facts {
    final_weight: Weight,
    /// False only if no move reads nothing.
    may_insert: bool,
    /// False only if no move writes nothing.
    may_delete: bool,
}

impl<'a> Stage<'a> {
    fn new(rules: &[&'a Fst]) -> Self {
        if let [rule] = rules {
            return Self::Rule(rule, Probe::new(rule, FlagMode::Ordinary));
        }
        let (first, second) = rules.split_at(rules.len() / 2);
        let (states, facts, known, moves, scratch) = Default::default();
        let mut pair = Pair {
            first: Self::new(first),
            second: Self::new(second),
            states,
            facts,
            known,
            moves,
            scratch,
        };
        pair.number(Fst::START, Fst::START, false);
        Self::Pair(Box::new(pair))
    }

    fn facts(&self, state: StateId) -> Facts {
        match self {
            Self::Rule(rule, _) => Facts {
                final_weight: rule.final_weight(state),
                may_insert: rule.arcs(state).first().is_some_and(|arc| arc.upper == Sym::EPSILON),
                may_delete: rule.arcs(state).iter().any(|arc| arc.lower == Sym::EPSILON),
            },
            Self::Pair(pair) => pair.facts[state],
        }
    }

    fn append_moves(&mut self, state: StateId, input: Sym, moves: &mut Vec<Move>) {
        match self {
            Self::Rule(_, probe) => moves.extend(probe.arcs(state, input).iter().map(|arc| Move {
                output: if arc.lower == Sym::IDENTITY { input } else { arc.lower },
                weight: arc.weight,
                target: arc.target,
            })),
            Self::Pair(pair) => moves.extend_from_slice(pair.moves(state, input)),
        }
    }

    fn bytes(&self) -> usize {
        let Self::Pair(pair) = self else { return 0 };
        let own = pair.states.bytes() + 24 * pair.known.len() + size_of_val(&*pair.moves);
        own + pair.first.bytes() + pair.second.bytes()
    }
}

impl Pair<'_> {
    fn number(&mut self, first: StateId, second: StateId, held: bool) -> StateId {
        let state = self.states.intern((first, second, held));
        if state.index() == self.facts.len() {
            let (first, second) = (self.first.facts(first), self.second.facts(second));
            self.facts.push(Facts {
                final_weight: times(first.final_weight, second.final_weight),
                may_insert: first.may_insert || second.may_insert,
                may_delete: first.may_delete || second.may_delete,
            });
        }
        state
    }

    #[inline]
    fn moves(&mut self, state: StateId, input: Sym) -> &[Move] {
        let range = match self.known.get(&(state, input)) {
            Some(&(start, end)) => start as usize..end as usize,
            None => self.find_moves(state, input),
        };
        &self.moves[range]
    }

    #[inline(never)]
    fn find_moves(&mut self, state: StateId, input: Sym) -> Range<usize> {
        let (first, second, held) = self.states.keys()[state];
        let start = self.moves.len();
        let mut found = std::mem::take(&mut self.scratch);
        self.first.append_moves(first, input, &mut found);
        let firsts = found.len();
        for index in 0..firsts {
            let step = found[index];
            if step.output != Sym::EPSILON {
                self.second.append_moves(second, step.output, &mut found);
            } else if !held {
                found.push(Move { output: Sym::EPSILON, weight: 0.0, target: second });
            }
            for next in found.drain(firsts..) {
                let target = self.number(step.target, next.target, false);
                self.moves.push(Move { weight: times(step.weight, next.weight), target, ..next });
            }
        }
        found.clear();
        if input == Sym::EPSILON {
            self.second.append_moves(second, input, &mut found);
            for next in found.drain(..) {
                let target = self.number(first, next.target, self.first.facts(first).may_delete);
                self.moves.push(Move { target, ..next });
            }
        }
        self.scratch = found;
        self.known.insert((state, input), (start as u32, self.moves.len() as u32));
        start..self.moves.len()
    }
}

impl Fst {
    /// Whether this net can be one of the rules of [`Self::compose_through`].
    pub(crate) fn fits_pipeline(&self, flags: FlagMode) -> bool {
        let writes_unknown = self.properties.has_unknown
            && self.all_arcs().iter().any(|arc| arc.lower == Sym::UNKNOWN);
        !writes_unknown && (flags == FlagMode::Ordinary || !self.has_flags())
    }

    /// In how many states this rule can wait while any number of other symbols go by. For each beyond
    /// the first, composition may have to copy a whole lexicon.
    pub(crate) fn lasting_states(&self) -> usize {
        let waits = |state| {
            self.arcs(state)
                .iter()
                .take_while(|arc| arc.upper <= Sym::IDENTITY)
                .any(|arc| arc.target == state)
        };
        self.states().filter(|&state| waits(state)).count().max(1)
    }

    /// The same paths as [`Self::compose`] gives with each of two or more `rules` in turn, or `None` as
    /// soon as that takes over `most_states`. Linear in the reachable product, which is not trimmed.
    pub(crate) fn compose_through(
        &self,
        rules: &[&Self],
        flags: FlagMode,
        most_states: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, OperationError> {
        let Stage::Pair(mut pipeline) = Stage::new(rules) else { return Ok(None) };
        let alphabet = joint_alphabet(rules.iter().copied().chain([self]));
        let walked = self.extended(&alphabet, budget)?;
        let mut pairs = Pairs::new(&walked);
        pairs.number(Self::START, Self::START.with_bit(false));
        let mut rows = Rows::with_capacity(self.state_count(), self.arc_count());
        while let Some((state, partner)) = pairs.get(rows.state_count()) {
            let (partner, held) = StateId::and_bit(partner);
            let arcs = walked.arcs(state);
            let mut lone = 0;
            for arc in arcs {
                if flags.passes(arc.lower, rules[0]) {
                    lone += 1;
                    if !held {
                        rows.push(Arc {
                            target: pairs.number(arc.target, partner.with_bit(false)),
                            ..*arc
                        });
                    }
                } else if !arc.lower.is_flag() || flags == FlagMode::Ordinary {
                    let input = if arc.lower == Sym::UNKNOWN { Sym::IDENTITY } else { arc.lower };
                    for next in pipeline.moves(partner, input) {
                        let (upper, lower) = match (arc.upper, next.output) {
                            (_, Sym::IDENTITY) => (arc.upper, arc.lower),
                            (Sym::IDENTITY, output) => (Sym::UNKNOWN, output),
                            pair => pair,
                        };
                        let target = pairs.number(arc.target, next.target.with_bit(false));
                        rows.push(Arc {
                            upper,
                            lower,
                            weight: times(arc.weight, next.weight),
                            target,
                        });
                    }
                }
            }
            let facts = pipeline.facts[partner];
            if facts.may_insert && (lone < arcs.len() || walked.is_final(state)) {
                for next in pipeline.moves(partner, Sym::EPSILON) {
                    let target = pairs.number(state, next.target.with_bit(lone > 0));
                    rows.push(Arc {
                        upper: Sym::EPSILON,
                        lower: next.output,
                        weight: next.weight,
                        target,
                    });
                }
            }
            rows.end_state(times(walked.final_weight(state), facts.final_weight));
            if pairs.len() > most_states {
                return Ok(None);
            } else if rows.state_count().is_multiple_of(1024) {
                let tables =
                    pipeline.first.bytes() + pipeline.second.bytes() + 40 * pipeline.known.len();
                budget.check(rows.bytes() + pairs.bytes() + tables)?;
            }
        }
        Ok(Some(rows.finish_over(alphabet)))
    }
}
