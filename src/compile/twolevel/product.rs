//! Intersecting composition: the lexicon and all rules walked together.

use hashbrown::HashMap;

use super::letters::{Letter, Letters, SILENT};
use super::lookahead::{Lookahead, Outlook};
use super::rules::Rules;
use super::runner::{Config, Runner};
use crate::fst::{Arc, Budget, Fst, Interner, NOT_FINAL, Refusal, Rows, StateId, Sym};

/// Marks the rules' state after an arc that they do not see. An insertion comes before such an arc
/// and never after it, or each word would have several paths.
const SKIPPED: Config = 1 << 31;

const DEAD: Config = Config::MAX;

/// A state with this many arcs probably belongs to a guesser, and has the same arcs as many others.
const DENSE: usize = 8;

/// The number of recent arcs kept: few enough to stay in the processor's cache.
const RECENT: usize = 1 << 13;

/// An arc of the lexicon as the rules see it, from one of their states.
type Step = (Config, Letter, StateId);

/// What the product keeps for a state of the lexicon, side by side for the sake of the cache.
#[derive(Clone, Copy)]
struct Slot {
    outlook: Outlook,
    /// The first state of the rules met here, and its number. Most have no second, and need no hashing.
    first: (Config, StateId),
}

pub(super) struct Product<'a> {
    pub(super) lexicon: &'a Fst,
    pub(super) letters: &'a Letters,
    pub(super) lookahead: &'a Lookahead,
    pub(super) runner: Runner<'a>,
    rules: &'a Rules,
    /// A state of the lexicon and one of the rules.
    states: Interner<(StateId, Config)>,
    /// For each state but the start, the state and the lexicon's pair by which it was first reached.
    origins: Vec<(StateId, Sym, Sym)>,
    slots: Vec<Slot>,
    /// A range of `moves`.
    move_ranges: HashMap<(Config, Letter), (u32, u32)>,
    /// Which of a letter's pairs, and the state after it.
    moves: Vec<(u32, Config)>,
    narrowed: HashMap<(Config, Outlook), Config>,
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
        let (states, origins, move_ranges, moves, narrowed) = Default::default();
        let slots = lexicon
            .states()
            .map(|state| Slot { outlook: lookahead.at(state), first: (DEAD, 0) })
            .collect();
        let (runner, recent) = (Runner::new(rules), Vec::new());
        Self {
            lexicon,
            letters,
            lookahead,
            runner,
            rules,
            states,
            origins,
            slots,
            move_ranges,
            moves,
            narrowed,
            recent,
        }
    }

    /// Linear in the result, which may have dead ends, plus the work for each new state of the rules.
    pub(super) fn build(&mut self, budget: &Budget) -> Result<Fst, Refusal> {
        let (lexicon, letters) = (self.lexicon, self.letters);
        let inserts = !letters.pairs(letters.insertion).is_empty();
        if let Some(start) = self.runner.start() {
            self.enter(Fst::START, start);
        }
        let mut rows = Rows::with_capacity(lexicon.state_count() * 2, lexicon.arc_count() * 2);
        while let Some((state, marked)) = self.states.get(rows.state_count()) {
            let config = marked & !SKIPPED;
            let mut skipped = marked;
            if inserts
                && marked == config
                && self.follow(config, Arc::epsilon(0.0, state), letters.insertion, &mut rows).0 > 0
            {
                skipped |= SKIPPED;
            }
            let arcs = lexicon.arcs(state);
            for &arc in arcs {
                match letters.letter(arc.lower) {
                    SILENT => {
                        if let Some(target) = self.enter(arc.target, skipped) {
                            self.write(arc, arc.lower, target, &mut rows);
                        }
                    }
                    letter if arcs.len() >= DENSE => {
                        self.follow_again(config, arc, letter, &mut rows)
                    }
                    letter => drop(self.follow(config, arc, letter, &mut rows)),
                }
            }
            let ends = lexicon.is_final(state) && self.runner.accepts(config);
            rows.end_state(if ends { lexicon.final_weight(state) } else { NOT_FINAL });
            budget.check(rows.bytes() + self.bytes())?;
        }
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

    /// The states in breadth-first order, each as one of the lexicon and one of the rules.
    pub(super) fn state(&self, number: StateId) -> Option<(StateId, Config)> {
        self.states.get(number as usize).map(|(state, marked)| (state, marked & !SKIPPED))
    }

    pub(super) fn state_count(&self) -> usize {
        self.states.len()
    }

    /// A shortest path of the lexicon that leads to a state.
    pub(super) fn path_to(&self, number: StateId) -> Vec<(Sym, Sym)> {
        Self::trace(&self.origins, number)
    }

    /// Follows `origins`, which has an entry for each node but node 0, back from `node`.
    pub(super) fn trace(origins: &[(StateId, Sym, Sym)], mut node: StateId) -> Vec<(Sym, Sym)> {
        let mut path = Vec::new();
        while let Some(index) = node.checked_sub(1) {
            let (source, upper, lower) = origins[index as usize];
            path.push((upper, lower));
            node = source;
        }
        path.reverse();
        path
    }

    fn bytes(&self) -> usize {
        let caches = self.move_ranges.allocation_size()
            + size_of_val(&*self.moves)
            + self.narrowed.allocation_size();
        caches
            + self.states.bytes()
            + size_of_val(&*self.origins)
            + self.runner.bytes()
            + self.lookahead.bytes()
    }

    /// Writes `arc` once for each pair of `letter` that the rules let through. Returns how many
    /// that is, and the last one's choice of pair and target.
    #[inline]
    fn follow(
        &mut self,
        config: Config,
        arc: Arc,
        letter: Letter,
        rows: &mut Rows,
    ) -> (usize, u32, StateId) {
        let (start, end) = match self.move_ranges.get(&(config, letter)) {
            Some(&range) => range,
            None => self.find_moves(config, letter),
        };
        let mut written = (0, 0, 0);
        for index in start..end {
            let (choice, next) = self.moves[index as usize];
            if let Some(target) = self.enter(arc.target, next) {
                self.write(arc, self.letters.surface(arc.lower, choice), target, rows);
                written = (written.0 + 1, choice, target);
            }
        }
        written
    }

    /// As [`Self::follow`], in one probe if the same step was taken lately.
    #[inline]
    fn follow_again(&mut self, config: Config, arc: Arc, letter: Letter, rows: &mut Rows) {
        if self.recent.is_empty() {
            self.recent = vec![((DEAD, 0, 0), 0, 0); RECENT];
        }
        let step = (config, letter, arc.target);
        let mixed =
            (u64::from(config) << 32 | u64::from(arc.target)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let place = ((mixed >> 40) as usize + letter as usize) % RECENT;
        match self.recent[place] {
            (known, choice, target) if known == step => {
                rows.push(Arc { lower: self.letters.surface(arc.lower, choice), target, ..arc });
            }
            _ => {
                if let (1, choice, target) = self.follow(config, arc, letter, rows) {
                    self.recent[place] = (step, choice, target);
                }
            }
        }
    }

    #[inline]
    fn write(&mut self, arc: Arc, lower: Sym, target: StateId, rows: &mut Rows) {
        if target as usize > self.origins.len() {
            self.origins.push((rows.state_count() as StateId, arc.upper, arc.lower));
        }
        rows.push(Arc { lower, target, ..arc });
    }

    fn find_moves(&mut self, config: Config, letter: Letter) -> (u32, u32) {
        let start = self.moves.len() as u32;
        for (choice, &pair) in (0..).zip(self.letters.pairs(letter)) {
            self.moves.extend(self.runner.step(config, pair).map(|next| (choice, next)));
        }
        let range = (start, self.moves.len() as u32);
        self.move_ranges.insert((config, letter), range);
        range
    }

    /// The state for the rules' arrival at `state`, unless nothing that follows could satisfy them.
    #[inline]
    fn enter(&mut self, state: StateId, marked: Config) -> Option<StateId> {
        let (config, Slot { outlook, first }) = (marked & !SKIPPED, self.slots[state as usize]);
        let narrowed = *self.narrowed.entry((config, outlook)).or_insert_with(|| {
            let (left, right) = self.lookahead.viable(outlook);
            self.runner.narrow(config, left, right).unwrap_or(DEAD)
        });
        let marked = narrowed | (marked & SKIPPED);
        if narrowed == DEAD {
            None
        } else if first.0 == marked {
            Some(first.1)
        } else if first.0 == DEAD {
            let number = self.states.append((state, marked));
            self.slots[state as usize].first = (marked, number);
            Some(number)
        } else {
            Some(self.states.intern((state, marked)))
        }
    }
}
