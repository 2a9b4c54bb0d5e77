//! The fast path: follow every path in turn, and give up if there are too many.

use super::query::Query;
use super::tables::SHORT;
use crate::runtime::Results;
use crate::runtime::image::Transition;

/// An arc yet to be taken, and the search as it stood before it.
#[derive(Clone, Copy, Default)]
struct Branch {
    pair: u32,
    target: u32,
    /// In the input, after the arc.
    place: u32,
    written: u32,
    changes: u32,
    /// With the arc's.
    weight: f64,
}

/// Memory that is kept from one input to the next.
#[derive(Default)]
pub(super) struct DepthFirst {
    branches: Vec<Branch>,
    output: Vec<u8>,
    settings: Vec<i32>,
    /// The features that flags on the path changed, with their former settings.
    changes: Vec<(u32, i32)>,
}

impl DepthFirst {
    /// Adds a result for every path, or returns false after `steps` arcs or on reading all of a
    /// prefix. Allocates only to grow.
    pub(super) fn run(&mut self, query: &Query<'_>, steps: usize, results: &mut Results) -> bool {
        // A longer output is most likely a loop's.
        let room = 1024 + 32 * query.tokens.len().min(1 << 20);
        if self.output.len() < room {
            self.output.resize(room, 0);
        }
        match (query.records.weighted, query.tables.features > 0) {
            (false, false) => self.walk::<2, false>(query, steps, room, results),
            (false, true) => self.walk::<2, true>(query, steps, room, results),
            (true, false) => self.walk::<3, false>(query, steps, room, results),
            (true, true) => self.walk::<3, true>(query, steps, room, results),
        }
    }

    #[inline(never)]
    fn walk<const WORDS: usize, const FLAGS: bool>(
        &mut self,
        query: &Query<'_>,
        mut steps: usize,
        room: usize,
        results: &mut Results,
    ) -> bool {
        let Self { branches, output, settings, changes } = self;
        let (records, tables) = (query.records.with_arc_words(WORDS), query.tables);
        let (output, effects) = (&mut output[..room], &tables.effects[..]);
        if FLAGS {
            changes.clear();
            settings.clear();
            settings.resize(tables.features, 0);
        }
        let mut pending = 0;
        let (mut state, mut place, mut written, mut weight) = (0, 0, 0, 0.0);
        loop {
            let header = records.header(state);
            if (header.is_final() | query.is_prefix) & query.is_end(place) {
                if query.is_prefix {
                    return false;
                }
                let total = weight + f64::from(records.final_weight(state, header));
                results.push(&output[..written], total as f32);
                steps = steps.saturating_sub(written / 4);
            }
            let branch = |arc: Transition, place| Branch {
                pair: arc.pair,
                target: arc.target,
                place,
                written: written as u32,
                changes: if FLAGS { changes.len() as u32 } else { 0 },
                weight: if records.weighted { weight + f64::from(arc.weight) } else { 0.0 },
            };
            let mut only = None;
            if header.arc_count() == 1 {
                let arc = Transition::read(records.arc_words(state, header));
                let reads = query.tokens[place as usize].readers.include(arc.pair);
                if reads | (arc.pair < tables.free_pairs) {
                    only = Some(branch(arc, place + u32::from(reads)));
                }
            } else {
                if branches.len() < pending + header.arc_count() {
                    if pending > steps {
                        return false;
                    }
                    branches.resize(2 * pending + header.arc_count(), Branch::default());
                }
                // Writing first and counting after leaves the processor no guess to get wrong.
                query.moves::<WORDS>(state, header, place, |arc, place, has_hope| {
                    branches[pending] = branch(arc, place);
                    pending += usize::from(has_hope);
                });
            }

            let (next, effect) = loop {
                let next = match only.take() {
                    Some(only) => only,
                    None if pending == 0 => return true,
                    None => {
                        pending -= 1;
                        branches[pending]
                    }
                };
                if steps == 0 {
                    return false;
                }
                steps -= 1;
                let effect = &effects[next.pair as usize];
                if FLAGS {
                    while changes.len() > next.changes as usize {
                        let (feature, setting) = changes.pop().expect("not empty");
                        settings[feature as usize] = setting;
                    }
                    if let Some(flag) = effect.flag {
                        let Some(setting) = flag.apply(settings) else { continue };
                        let former = &mut settings[flag.feature as usize];
                        changes.push((flag.feature, std::mem::replace(former, setting)));
                    }
                }
                break (next, effect);
            };
            (state, place, weight) = (next.target, next.place, next.weight);
            written = next.written as usize;
            let Some(space) = output.get_mut(written..written + SHORT) else { return false };
            space.copy_from_slice(&effect.short);
            written += usize::from(effect.short_length);
            if effect.is_unusual {
                let text = query.output(next.pair, place.saturating_sub(1));
                let Some(space) = output.get_mut(written..written + text.len()) else {
                    return false;
                };
                space.copy_from_slice(text);
                written += text.len();
            }
        }
    }
}
