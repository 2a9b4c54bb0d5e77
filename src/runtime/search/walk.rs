//! The second half of the fast path: every path of a sweep's graph, with its flags obeyed.

use bytemuck::Zeroable;

use super::flags::{FAILED, FlagAutomaton, FlagState, NEUTRAL};
use super::sweep::{ACCEPTED, Links, MAX_NODES, NONE, Sweep};
use super::tables::Machine;
use crate::runtime::Results;
use crate::runtime::image::SHORT;

/// A walk gives up rather than let the flags' automaton grow beyond this size.
pub(super) const MAX_SETTINGS: usize = 1 << 21;
/// A deeper walk or a longer output is most likely a loop's.
const MAX_TURNS: usize = 256;
const MAX_OUTPUT_LENGTH: usize = 4096;

/// A node yet to be entered, and the walk as it stood before it.
#[derive(Clone, Copy, Zeroable)]
struct Turn {
    node: u16,
    written: u16,
    setting: FlagState,
    weight: f64,
}

#[derive(Zeroable)]
pub(super) struct Walk {
    turns: [Turn; MAX_TURNS],
    output: [u8; MAX_OUTPUT_LENGTH + SHORT],
}

/// One input of a sweep.
pub(super) struct Paths<'a> {
    pub(super) machine: &'a Machine<'a>,
    pub(super) sweep: &'a Sweep,
    pub(super) root: u16,
    pub(super) input: &'a str,
}

impl Walk {
    /// Adds a result for each path. False if that takes more than `steps`, or too much room.
    #[inline]
    pub(super) fn run(
        &mut self,
        paths: &Paths<'_>,
        settings: &mut FlagAutomaton,
        steps: usize,
        results: &mut Results,
    ) -> bool {
        match (paths.machine.tables.flags.is_empty(), paths.machine.program.is_weighted()) {
            _ if paths.root == NONE => true,
            (true, false) => self.walk::<false, false>(paths, settings, steps, results),
            (false, false) => self.walk::<true, false>(paths, settings, steps, results),
            (true, true) => self.walk::<false, true>(paths, settings, steps, results),
            (false, true) => self.walk::<true, true>(paths, settings, steps, results),
        }
    }

    #[inline(never)]
    fn walk<const FLAGS: bool, const WEIGHTS: bool>(
        &mut self,
        paths: &Paths<'_>,
        settings: &mut FlagAutomaton,
        most_steps: usize,
        results: &mut Results,
    ) -> bool {
        let (Machine { program, tables, .. }, Sweep { nodes, links, .. }) =
            (*paths.machine, paths.sweep);
        let mut index = links[paths.root.into()].first_child;
        let (mut depth, mut written, mut setting, mut weight) = (0, 0, NEUTRAL, 0.0);
        let mut steps = 0;
        loop {
            while index != NONE && index != ACCEPTED {
                let node = &nodes[usize::from(index) % MAX_NODES];
                let Links { same, next_sibling, .. } = links[index.into()];
                steps += 1;
                if steps > most_steps {
                    return false;
                }
                if next_sibling != NONE {
                    let Some(turn) = self.turns.get_mut(depth) else { return false };
                    *turn = Turn { node: next_sibling, written: written as u16, setting, weight };
                    depth += 1;
                }
                if WEIGHTS {
                    weight += f64::from(program.weight(node.arc as usize));
                }
                if FLAGS || node.writing.special() != 0 {
                    let special = &tables.specials[node.writing.special()];
                    if FLAGS {
                        match settings.after(&tables.flags, setting, special.column, MAX_SETTINGS) {
                            None => return false,
                            Some(FAILED) => break,
                            Some(next) => setting = next,
                        }
                    }
                    if let Some(symbol) = special.output {
                        let end = self.write_apart(paths, symbol, node.position.place(), written);
                        let Some(end) = end else { return false };
                        written = end;
                    }
                }
                if written > MAX_OUTPUT_LENGTH {
                    return false;
                }
                self.output[written..written + SHORT]
                    .copy_from_slice(program.padded_text(node.writing));
                written += node.writing.length();
                index = links[same.into()].first_child;
            }
            if index == ACCEPTED {
                results.push_padded(&self.output, written, weight as f32);
                steps += written / 4;
            }
            if depth == 0 {
                return true;
            }
            depth -= 1;
            let turn = &self.turns[depth];
            (index, written) = (turn.node, turn.written.into());
            if FLAGS {
                setting = turn.setting;
            }
            if WEIGHTS {
                weight = turn.weight;
            }
        }
    }

    /// Writes a long or wildcard `symbol`, if it fits, and says where it ends.
    #[cold]
    #[inline(never)]
    fn write_apart(
        &mut self,
        paths: &Paths<'_>,
        symbol: u32,
        place: usize,
        start: usize,
    ) -> Option<usize> {
        let text = paths.machine.spell(symbol, paths.sweep.tape.symbol_at(place, paths.input));
        self.output.get_mut(start..start + text.len())?.copy_from_slice(text);
        Some(start + text.len())
    }
}
