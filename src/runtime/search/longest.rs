//! The longest match at the start of a text, by depth-first search.

use super::flags::{FAILED, FlagAutomaton, FlagState, NEUTRAL};
use super::stretch::{Step, Stretch};
use super::tables::Machine;
use super::walk::MAX_SETTINGS;
use crate::runtime::Results;
use crate::runtime::image::{Block, LOOKAHEAD, SHORT};

/// An output symbol that is written with the number of bytes read so far, before its last NUL.
pub(crate) const INPUT_MARK: &str = "\0@PMATCH_INPUT_MARK@\0";

pub(super) fn input_mark_at(offset: usize) -> String {
    format!("{}{offset}\0", &INPUT_MARK[..INPUT_MARK.len() - 1])
}

/// How far a text matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    /// Of the longest match, in bytes.
    pub(crate) length: Option<usize>,
    /// A path has reached the end of a text that is open.
    pub(crate) needs_more: bool,
    /// A path has come within a move of the most symbols that a match may have.
    pub(crate) is_cut: bool,
}

/// A node, and its arcs that are yet to be tried.
#[derive(Clone, Copy)]
struct Turn {
    block: Block,
    candidates: u32,
    setting: FlagState,
    place: usize,
    written: usize,
    weight: f64,
}

#[derive(Default)]
pub(super) struct Longest {
    turns: Vec<Turn>,
    output: Vec<u8>,
}

impl Longest {
    /// Adds a result for each path of the longest match. `None` if that takes more than `steps`: paths
    /// that meet are not merged, so the time is that of all paths that fit some start of the text.
    pub(super) fn run(
        &mut self,
        machine: &Machine<'_>,
        stretch: &mut Stretch<'_>,
        settings: &mut FlagAutomaton,
        mut steps: usize,
        results: &mut Results,
    ) -> Option<Extent> {
        let (Machine { program, tables, .. }, mut extent) = (*machine, Extent::default());
        let block = program.start();
        stretch.reach(LOOKAHEAD);
        let candidates = stretch.candidates(machine, block, 0);
        let mut turn =
            Turn { block, candidates, setting: NEUTRAL, place: 0, written: 0, weight: 0.0 };
        self.turns.clear();
        loop {
            if turn.candidates == 0 {
                let Some(earlier) = self.turns.pop() else { return Some(extent) };
                turn = earlier;
            }
            steps = steps.checked_sub(1)?;
            let arc = turn.block.first() + turn.candidates.trailing_zeros() as usize;
            turn.candidates &= turn.candidates - 1;
            let (number, block) = program.arc(arc);
            let taken = program.numbered_move(number);
            stretch.reach(turn.place + taken.length() + LOOKAHEAD);
            let (place, length) = match stretch.step(taken, block, turn.place) {
                Step::Reaches(place) => (place, None),
                Step::Accepts(length) if Some(length) >= extent.length => (0, Some(length)),
                failure => {
                    extent.needs_more |= matches!(failure, Step::NeedsMore);
                    continue;
                }
            };
            let (mut setting, mut written) = (turn.setting, turn.written);
            if taken.writing.special() != 0 {
                let special = &tables.specials[taken.writing.special()];
                if special.column != 0 {
                    setting =
                        settings.after(&tables.flags, setting, special.column, MAX_SETTINGS)?;
                    if setting == FAILED {
                        continue;
                    }
                }
                if let Some(symbol) = special.output {
                    written = self.write_apart(machine, stretch, symbol, turn);
                    steps = steps.checked_sub((written - turn.written) / SHORT)?;
                }
            }
            if self.output.len() < written + SHORT {
                self.output.resize(2 * written + Results::PADDING, 0);
            }
            self.output[written..written + SHORT]
                .copy_from_slice(program.padded_text(taken.writing));
            written += taken.writing.length();
            let weight = turn.weight + f64::from(program.weight(arc));
            if length.is_some() {
                if std::mem::replace(&mut extent.length, length) != length {
                    results.clear();
                }
                results.push_padded(&self.output, written, weight as f32);
                steps = steps.checked_sub(written / SHORT)?;
                continue;
            }
            if turn.candidates != 0 {
                self.turns.push(turn);
            }
            let candidates = stretch.candidates(machine, block, place);
            turn = Turn { block, candidates, setting, place, written, weight };
        }
    }

    /// Writes a long or wildcard `symbol`, and says where it ends.
    #[inline(never)]
    fn write_apart(
        &mut self,
        machine: &Machine<'_>,
        stretch: &Stretch<'_>,
        symbol: u32,
        turn: Turn,
    ) -> usize {
        let mark = (machine.tables.input_mark == Some(symbol))
            .then(|| input_mark_at(stretch.start(turn.place)));
        let text = mark
            .as_ref()
            .map_or_else(|| machine.spell(symbol, stretch.symbol(turn.place)), String::as_bytes);
        self.output.truncate(turn.written);
        self.output.extend_from_slice(text);
        self.output.len()
    }
}
