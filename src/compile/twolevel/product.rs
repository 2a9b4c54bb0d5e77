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

pub(super) struct Product<'a> {
    pub(super) lexicon: &'a Fst,
    pub(super) letters: &'a Letters,
    pub(super) lookahead: &'a Lookahead,
    pub(super) runner: Runner<'a>,
    /// A state of the lexicon and one of the rules.
    pub(super) states: Interner<(StateId, Config)>,
    /// For each state of the lexicon, its latest state here: most have only one.
    latest: Vec<(Config, StateId)>,
    /// A range of `moves`.
    move_ranges: HashMap<(Config, Letter), (u32, u32)>,
    /// Which of a letter's pairs, and the state after it.
    moves: Vec<(u32, Config)>,
    narrowed: HashMap<(Config, Outlook), Config>,
}

impl<'a> Product<'a> {
    /// The wildcards of `lexicon` must already be extended to the rules' symbols.
    pub(super) fn new(
        lexicon: &'a Fst,
        rules: &'a Rules,
        letters: &'a Letters,
        lookahead: &'a Lookahead,
    ) -> Self {
        let (states, move_ranges, moves, narrowed) = Default::default();
        let latest = vec![(DEAD, 0); lexicon.state_count()];
        Self {
            lexicon,
            letters,
            lookahead,
            runner: Runner::new(rules),
            states,
            latest,
            move_ranges,
            moves,
            narrowed,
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
                && self.follow(config, Arc::epsilon(0.0, state), letters.insertion, &mut rows)
            {
                skipped |= SKIPPED;
            }
            for &arc in lexicon.arcs(state) {
                match letters.letter(arc.lower) {
                    SILENT => {
                        if let Some(target) = self.enter(arc.target, skipped) {
                            rows.push(Arc { target, ..arc });
                        }
                    }
                    letter => drop(self.follow(config, arc, letter, &mut rows)),
                }
            }
            let ends = lexicon.is_final(state) && self.runner.accepts(config);
            rows.end_state(if ends { lexicon.final_weight(state) } else { NOT_FINAL });
            budget.check(rows.bytes() + self.bytes())?;
        }
        Ok(rows.finish(if lexicon.has_wildcards() { lexicon.alphabet() } else { &[] }))
    }

    fn bytes(&self) -> usize {
        let caches = self.move_ranges.allocation_size()
            + size_of_val(&*self.moves)
            + self.narrowed.allocation_size();
        caches + self.states.bytes() + self.runner.bytes() + self.lookahead.bytes()
    }

    /// Writes `arc` once for each pair of `letter` that the rules let through; says whether any is.
    #[inline]
    fn follow(&mut self, config: Config, arc: Arc, letter: Letter, rows: &mut Rows) -> bool {
        let (start, end) = match self.move_ranges.get(&(config, letter)) {
            Some(&range) => range,
            None => self.find_moves(config, letter),
        };
        let mut any = false;
        for index in start..end {
            let (choice, next) = self.moves[index as usize];
            if let Some(target) = self.enter(arc.target, next) {
                let lower: Sym = self.letters.surface(arc.lower, choice);
                rows.push(Arc { lower, target, ..arc });
                any = true;
            }
        }
        any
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
        let (config, outlook) = (marked & !SKIPPED, self.lookahead.at(state));
        let narrowed = *self.narrowed.entry((config, outlook)).or_insert_with(|| {
            let (left, right) = self.lookahead.viable(outlook);
            self.runner.narrow(config, left, right).unwrap_or(DEAD)
        });
        if narrowed == DEAD {
            return None;
        }
        let marked = narrowed | (marked & SKIPPED);
        let latest = &mut self.latest[state as usize];
        if latest.0 != marked {
            *latest = (marked, self.states.intern((state, marked)));
        }
        Some(latest.1)
    }
}
