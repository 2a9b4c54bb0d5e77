//! Intersecting composition (Karttunen 1994): the lexicon and all rules walked together.
//!
//! A state of the product is a state of the lexicon with a [`RuleState`]: the left contexts under way,
//! and the residual, which is what the pairs so far require of the rest of the word.
//!
//! **Invariant.** For each way in which the lexicon can go on from its state, the rules accept the
//! whole word exactly if they accept that rest from the rule state. Rule states are *narrowed*: they
//! forget each partial match that no such rest can complete. That keeps the invariant, and makes most
//! paths into a state of the lexicon arrive with one and the same rule state.
//!
//! **Example.** Take the rule `y:i <=> _ +:0 e` and a lexicon of `try`, `try+ed` and `yak`.
//!
//! | Lexical side so far | Next pair | The rule then requires | The lexicon can supply `+ e` | Residual |
//! |---|---|---|---|---|
//! | nothing | `y:i` | `+:0 e` next | no | false: no arc is made |
//! | nothing | `y:y` | not `+:0 e` next | no | true |
//! | `t r` | `y:i` | `+:0 e` next | yes | `+:0 e` next |
//! | `t r` | `y:y` | not `+:0 e` next | yes | not `+:0 e` next |
//!
//! So `yak` has one path, and the lexicon's state after `t r y` is split in two. Of those, the first is
//! not final and leads on to `tried`. The second is final, for `try`. Its path over `+:0` stops at `e`,
//! where the residual turns false, and minimization drops that dead end.
//!
//! All the tables of [`Product`] but `agenda` and `parents` are caches of [`Runner`]'s answers.

use std::ops::Range;

use hashbrown::HashMap;

use super::agenda::Agenda;
use super::guesses::Guesses;
use super::letters::{Letter, Letters, SILENT};
use super::lookahead::{Lookahead, ViableSet};
use super::residual::FALSE;
use super::rules::Rules;
use super::runner::{Offer, RuleState, Runner};
use crate::fst::{Arc, Budget, Fst, NOT_FINAL, OperationError, Rows, StateId, Sym};

/// Marks the rules' state after an arc that they do not see. An insertion comes before such an arc
/// and never after it, or each word would have several paths.
const SKIPPED: u32 = 1 << 31;

const DEAD: RuleState = RuleState { left: u32::MAX, residual: FALSE };

fn with_mark(rule_state: RuleState, mark: u32) -> RuleState {
    RuleState { left: rule_state.left & !SKIPPED | mark, ..rule_state }
}

/// A state with this many arcs probably belongs to a guesser, and has the same arcs as many others.
const DENSE: usize = 8;

/// The number of recent arcs kept: few enough to stay in the processor's cache.
const RECENT: usize = 1 << 13;

/// An arc of the lexicon as the rules see it, from one of their states.
type Step = (RuleState, Letter, StateId);

/// The number of recent answers kept, at most: few enough to stay in the cache too.
const ANSWERS: usize = 1 << 12;

/// What the rules let through from one of their states, for a letter with a viable set after it.
#[derive(Clone, Copy)]
struct Answer {
    question: (RuleState, Letter, ViableSet),
    count: u32,
    /// Which of the letter's pairs, and the narrowed state after it. A longer list is not kept.
    moves: [(u32, RuleState); 2],
}

const NO_ANSWER: Answer =
    Answer { question: (DEAD, SILENT, ViableSet::new(0)), count: 0, moves: [(0, DEAD); 2] };

pub(super) struct Product<'a> {
    pub(super) lexicon: &'a Fst,
    pub(super) letters: &'a Letters,
    pub(super) lookahead: &'a Lookahead,
    pub(super) runner: Runner<'a>,
    pub(super) guesses: Guesses<'a>,
    rules: &'a Rules,
    agenda: Agenda<'a>,
    /// The state whose arcs are being written.
    source: StateId,
    /// For each state but the start, the state and the lexicon's pair by which it was first reached.
    parents: Vec<(StateId, Sym, Sym)>,
    /// Recent answers, by a hash of the question. To keep all would take more memory than the
    /// product, and a probe of so large a table costs as much as a new answer.
    answers: Vec<Answer>,
    /// A range of `offers`, by the left positions alone.
    offer_ranges: HashMap<(u32, Letter, ViableSet), (u32, u32)>,
    /// The few of a letter's pairs whose contexts the lexicon may supply.
    offers: Vec<(u32, Offer)>,
    /// Steps of dense states that gave just one arc, each with its choice of pair and its target.
    recent: Vec<(Step, u32, StateId)>,
}

impl<'a> Product<'a> {
    /// The wildcards of `lexicon` must already be extended to the rules' symbols.
    pub(super) fn new(
        lexicon: &'a Fst,
        rules: &'a Rules,
        letters: &'a Letters,
        lookahead: &'a Lookahead,
    ) -> Self {
        let (parents, offer_ranges, offers) = Default::default();
        let answers =
            vec![NO_ANSWER; ANSWERS.min(16 * (lexicon.arc_count() + 1).next_power_of_two())];
        let (runner, recent) = (Runner::new(rules), Vec::new());
        Self {
            lexicon,
            letters,
            lookahead,
            runner,
            guesses: Guesses::new(lexicon, letters, lookahead),
            rules,
            agenda: Agenda::new(lexicon, lookahead),
            source: Fst::START,
            parents,
            answers,
            offer_ranges,
            offers,
            recent,
        }
    }

    /// Linear in the result, which may have dead ends, plus the work for each new state of the rules.
    pub(super) fn build(&mut self, budget: &Budget) -> Result<Fst, OperationError> {
        let (lexicon, letters) = (self.lexicon, self.letters);
        let inserts = !letters.pairs(letters.insertion).is_empty();
        if let Some(start) = self.runner.start() {
            self.enter(Fst::START, start);
        }
        let mut rows = Rows::with_capacity(lexicon.state_count() * 2, lexicon.arc_count() * 2);
        while let Some(source) = self.agenda.next() {
            let (state, marked) = self.agenda.states()[source];
            self.source = source;
            let rule_state = with_mark(marked, 0);
            let mut skipped = marked;
            if inserts
                && marked == rule_state
                && self.follow(rule_state, Arc::epsilon(0.0, state), letters.insertion, &mut rows).0
                    > 0
            {
                skipped = with_mark(marked, SKIPPED);
            }
            let (arcs, viable_set) = (lexicon.arcs(state), self.agenda.viable_set(state));
            for &arc in arcs {
                match letters.letter(arc.lower) {
                    SILENT => {
                        // Most silent arcs leave nothing more to forget.
                        let target = match self.agenda.viable_set(arc.target) == viable_set {
                            true => self.number(arc.target, skipped),
                            false => self.enter(arc.target, skipped),
                        };
                        if let Some(target) = target {
                            self.write(arc, arc.lower, target, &mut rows);
                        }
                    }
                    letter if arcs.len() >= DENSE => {
                        self.follow_again(rule_state, arc, letter, &mut rows)
                    }
                    letter => drop(self.follow(rule_state, arc, letter, &mut rows)),
                }
            }
            let ends = lexicon.is_final(state) && self.runner.accepts(rule_state);
            rows.end_state(if ends { lexicon.final_weight(state) } else { NOT_FINAL });
            budget.check(rows.bytes() + self.bytes())?;
        }
        rows.renumber(&self.agenda.take_turns());
        let pairs = self.rules.alphabet.ids().map(|pair| self.rules.alphabet.pair(pair));
        let possible =
            pairs.filter(|&(lexical, _)| lexical == Sym::EPSILON || lexicon.knows(lexical));
        let mut alphabet: Vec<Sym> =
            possible.map(|pair| pair.1).filter(|surface| surface.is_ordinary()).collect();
        alphabet.extend(lexicon.alphabet());
        alphabet.sort_unstable();
        alphabet.dedup();
        Ok(rows.finish_over(alphabet))
    }

    /// The states in the order found, each as one of the lexicon and one of the rules.
    pub(super) fn state(&self, number: StateId) -> Option<(StateId, RuleState)> {
        self.agenda
            .states()
            .get(number.index())
            .map(|&(state, marked)| (state, with_mark(marked, 0)))
    }

    pub(super) fn state_count(&self) -> usize {
        self.agenda.states().len()
    }

    /// The path of the lexicon by which a state was found.
    pub(super) fn path_to(&self, number: StateId) -> Vec<(Sym, Sym)> {
        Self::trace(&self.parents, number)
    }

    /// Follows `parents`, which has an entry for each node but node 0, back from `node`.
    pub(super) fn trace(parents: &[(StateId, Sym, Sym)], mut node: StateId) -> Vec<(Sym, Sym)> {
        let mut path = Vec::new();
        while let Some(index) = node.index().checked_sub(1) {
            let (source, upper, lower) = parents[index];
            path.push((upper, lower));
            node = source;
        }
        path.reverse();
        path
    }

    fn bytes(&self) -> usize {
        let caches = self.offer_ranges.allocation_size() + size_of_val(&*self.offers);
        caches
            + self.agenda.bytes()
            + size_of_val(&*self.parents)
            + self.runner.bytes()
            + self.guesses.bytes()
            + self.lookahead.bytes()
    }

    /// Writes `arc` once for each pair of `letter` that the rules let through. Returns how many
    /// that is, and the last one's choice of pair and target.
    #[inline]
    fn follow(
        &mut self,
        rule_state: RuleState,
        arc: Arc,
        letter: Letter,
        rows: &mut Rows,
    ) -> (usize, u32, StateId) {
        let viable_set = self.agenda.viable_set(arc.target);
        let question = (rule_state, letter, viable_set);
        let slot = hash_slot(rule_state, viable_set.index(), letter) & (self.answers.len() - 1);
        let mut written = (0, 0, StateId::NONE);
        let mut write = |product: &mut Self, (choice, next)| {
            let Some(target) = product.number(arc.target, next) else { return };
            product.write(arc, product.letters.surface(arc.lower, choice), target, rows);
            written = (written.0 + 1, choice, target);
        };
        let mut answer = self.answers[slot];
        if answer.question == question {
            answer.moves[..answer.count as usize].iter().for_each(|&known| write(self, known));
            return written;
        }
        answer = Answer { question, ..NO_ANSWER };
        let (RuleState { left, residual }, viable) =
            (rule_state, self.lookahead.viable(viable_set));
        for index in self.offers(left, letter, viable_set) {
            let (choice, offer) = self.offers[index as usize];
            if let Some(next) = self.runner.take(residual, offer, viable) {
                write(self, (choice, next));
                answer.moves[answer.count as usize % 2] = (choice, next);
                answer.count += 1;
            }
        }
        if answer.count <= 2 {
            self.answers[slot] = answer;
        }
        written
    }

    /// As [`Self::follow`], in one probe if the same step was taken lately.
    #[inline]
    fn follow_again(&mut self, rule_state: RuleState, arc: Arc, letter: Letter, rows: &mut Rows) {
        if self.recent.is_empty() {
            self.recent = vec![((DEAD, SILENT, StateId::NONE), 0, StateId::NONE); RECENT];
        }
        let step = (rule_state, letter, arc.target);
        let slot = hash_slot(rule_state, arc.target.index(), letter) % RECENT;
        match self.recent[slot] {
            (known, choice, target) if known == step => {
                rows.push(Arc { lower: self.letters.surface(arc.lower, choice), target, ..arc });
            }
            _ => {
                if let (1, choice, target) = self.follow(rule_state, arc, letter, rows) {
                    self.recent[slot] = (step, choice, target);
                }
            }
        }
    }

    #[inline]
    fn write(&mut self, arc: Arc, lower: Sym, target: StateId, rows: &mut Rows) {
        if target.index() > self.parents.len() {
            self.parents.push((self.source, arc.upper, arc.lower));
        }
        rows.push(Arc { lower, target, ..arc });
    }

    fn offers(&mut self, left: u32, letter: Letter, viable_set: ViableSet) -> Range<u32> {
        let (start, end) =
            *self.offer_ranges.entry((left, letter, viable_set)).or_insert_with(|| {
                let start = self.offers.len() as u32;
                for (choice, &pair) in (0..).zip(self.letters.pairs(letter)) {
                    let offer = self.runner.offer(left, pair, self.lookahead.viable(viable_set));
                    self.offers.extend(offer.map(|offer| (choice, offer)));
                }
                (start, self.offers.len() as u32)
            });
        start..end
    }

    /// The state for the rules' arrival at `state` with no pair read, unless nothing that follows
    /// could satisfy them.
    #[inline]
    fn enter(&mut self, state: StateId, marked: RuleState) -> Option<StateId> {
        let (rule_state, viable_set) = (with_mark(marked, 0), self.agenda.viable_set(state));
        let slot = hash_slot(rule_state, viable_set.index(), SILENT) & (self.answers.len() - 1);
        let (answer, question) = (&mut self.answers[slot], (rule_state, SILENT, viable_set));
        if answer.question != question {
            let narrowed = self.runner.narrow(rule_state, self.lookahead.viable(viable_set));
            *answer = Answer { question, count: 1, moves: [(0, narrowed.unwrap_or(DEAD)); 2] };
        }
        let narrowed = answer.moves[0].1;
        if narrowed == DEAD {
            return None;
        }
        self.number(state, with_mark(narrowed, marked.left & SKIPPED))
    }

    /// `None` if the state is found to be a dead end.
    #[inline]
    fn number(&mut self, state: StateId, marked: RuleState) -> Option<StateId> {
        self.agenda.number(state, marked, |arrivals| {
            self.guesses.is_crowded(arrivals)
                && self.guesses.are_futile(state, marked.residual, &mut self.runner.residuals)
        })
    }
}

/// A hash under which the letters of one state lie side by side.
#[inline]
fn hash_slot(rule_state: RuleState, target: usize, letter: Letter) -> usize {
    let rules = u64::from(rule_state.left) << 42 ^ u64::from(rule_state.residual) << 21;
    let mixed = (rules ^ target as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed >> 40) as usize + letter.index()
}
