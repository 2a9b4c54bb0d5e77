//! Whether a net holds one pair of texts, and at what weight.
//!
//! Lookup would do for most pairs, but it lists every result of one side, and there may be no end
//! to those. With both sides given the search is finite and small.

use super::View;
use super::wildcards::Use;
use crate::algorithms::{BellmanFord, Hashed};
use crate::fst::{Arc, FlagState, FlagStates, Flags, Fst, StateId, Sym, Weight};
use crate::words::Word;

/// The search did not end: a loop of negative weight, or flags with very many settings.
pub(super) struct Undecided;

const MAX_CONFIGURATIONS: usize = 1 << 20;
/// Queueing and hashing a place, in the time of passing over four arcs.
const STEPS_PER_CONFIGURATION: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    state: StateId,
    /// The bytes spelled of the upper text and of the lower.
    spelt: [u32; 2],
    flags: FlagState,
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Text(&'a str),
    Unknown(Use),
    Flag,
}

pub(super) struct Matcher<'a> {
    view: &'a View<'a>,
    net: &'a Fst,
    /// By symbol index.
    meanings: Vec<Meaning<'a>>,
    /// By symbol index: the byte that the text must go on with, if there is just one.
    first_bytes: Vec<Option<u8>>,
    flags: Flags,
    flag_states: FlagStates,
    search: BellmanFord<Configuration, Hashed<Configuration>>,
    steps: usize,
}

impl<'a> Matcher<'a> {
    pub(super) fn both(view: &'a View<'a>) -> [Self; 2] {
        view.nets.map(|net| Self::new(view, net))
    }

    fn new(view: &'a View<'a>, net: &'a Fst) -> Self {
        let mut meanings = vec![Meaning::Text(""); view.symbols.len()];
        for &symbol in net.alphabet().iter().chain(&[Sym::BOUNDARY]) {
            meanings[symbol.index()] = if symbol.is_flag() {
                Meaning::Flag
            } else {
                let text = Meaning::Text(view.symbols.name(symbol));
                view.wildcards.use_of(symbol).map_or(text, Meaning::Unknown)
            };
        }
        let first_byte = |meaning: &Meaning| match meaning {
            Meaning::Text(text) => text.bytes().next(),
            _ => None,
        };
        let first_bytes = meanings.iter().map(first_byte).collect();
        let flags = Flags::new(net.alphabet(), view.symbols);
        let (flag_states, search) = (flags.states(), BellmanFord::new());
        Self { view, net, meanings, first_bytes, flags, flag_states, search, steps: 0 }
    }

    /// The steps taken since the last call.
    pub(super) fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    /// Bellman-Ford over states, positions in both texts and settings of the flags.
    pub(super) fn weight(&mut self, word: &Word) -> Result<Option<Weight>, Undecided> {
        let texts = [word.upper.as_str(), word.lower.as_str()];
        let mut best: Option<Weight> = None;
        self.search.clear();
        self.search.relax(
            Configuration { state: Fst::START, spelt: [0; 2], flags: FlagState::NEUTRAL },
            0.0,
        );
        for _ in 0..MAX_CONFIGURATIONS {
            let Some((place, weight)) = self.search.next().map_err(|_| Undecided)? else {
                return Ok(best);
            };
            let rests = [0, 1].map(|side| &texts[side][place.spelt[side] as usize..]);
            if rests == [""; 2] && self.net.is_final(place.state) {
                let total = weight + self.net.final_weight(place.state);
                best = Some(best.map_or(total, |best| best.min(total)));
            }
            let arcs = self.net.arcs(place.state);
            self.steps += STEPS_PER_CONFIGURATION + arcs.len() / 4;
            let next_bytes = rests.map(|rest| rest.bytes().next());
            for arc in arcs {
                let may_fit = |symbol: Sym, next| {
                    let first = self.first_bytes[symbol.index()];
                    first.is_none() || first == next
                };
                if may_fit(arc.upper, next_bytes[0])
                    && may_fit(arc.lower, next_bytes[1])
                    && let Some(next) = self.take(place, arc, rests)
                {
                    self.search.relax(next, weight + arc.weight);
                }
            }
        }
        Err(Undecided)
    }

    fn take(
        &mut self,
        mut place: Configuration,
        arc: &Arc,
        rests: [&str; 2],
    ) -> Option<Configuration> {
        let obeyed = self.view.direction.input_side() as usize;
        for (side, symbol) in [arc.upper, arc.lower].into_iter().enumerate() {
            match self.meanings[symbol.index()] {
                Meaning::Text(text) => {
                    place.spelt[side] +=
                        rests[side].starts_with(text).then_some(text.len() as u32)?;
                }
                Meaning::Unknown(kind) => {
                    let [letter, opposite] = [side, 1 - side].map(|at| rests[at].chars().next());
                    let agrees = kind == Use::Any || (letter == opposite) == (kind == Use::Same);
                    let letter =
                        letter.filter(|&each| agrees && self.view.wildcards.is_unknown(each))?;
                    place.spelt[side] += letter.len_utf8() as u32;
                }
                Meaning::Flag if side == obeyed => {
                    place.flags = self.flags.pass(symbol, place.flags, &mut self.flag_states)?;
                }
                Meaning::Flag => {}
            }
        }
        Some(Configuration { state: arc.target, ..place })
    }
}
