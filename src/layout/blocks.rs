//! From the net to the program of one direction.

use std::cmp::Reverse;
use std::hash::{BuildHasher, Hasher};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::filters::{Filters, append_turned, later_places};
use super::moves::{IDLE, Leap, Moves};
use super::plain::{FINAL, Plain, Step};
use super::{too_large, word_bytes};
use crate::algorithms::IndirectSort;
use crate::report::Error;
use crate::runtime::image::program::{FILTER_WINDOW, MAX_ARCS, MAX_LEVELS, NUMBER_BITS};
use crate::runtime::image::{Alphabet, Block, END, IDENTITY, PROGRAM_SECTIONS, UNKNOWN, filter};

/// The sections of the program that reads symbol number `input` of each pair. Linear.
pub(super) fn build(
    plain: &Plain,
    input: usize,
    alphabet: &Alphabet,
) -> Result<[Vec<u8>; PROGRAM_SECTIONS], Error> {
    let codes = assign_codes(plain, input, alphabet);
    let read = |pair: &[u32; 2]| Some(codes[pair[input] as usize]).filter(|&code| code != END);
    let mut reads: Vec<_> = plain.pairs.iter().map(read).collect();
    reads[FINAL as usize] = Some(END);
    let filters = Filters::new(plain, &reads);
    let mut moves = Moves::new(plain, &reads, input, alphabet);

    let mut layout = Layout::default();
    layout.arcs.reserve(plain.steps.len() + 1);
    layout.filters.reserve(8 * (plain.steps.len() + 1) + FILTER_WINDOW);
    layout.blocks.resize(plain.state_count() + 1, Block::ACCEPT);
    layout.place(
        &[Entry { arc: Leap { number: IDLE, target: 0, weight: 0.0 }, filter: 0, code: None }],
        0,
    );
    let mut is_met = vec![false; plain.state_count() + 1];
    (is_met[0], is_met[plain.state_count()]) = (true, true);
    let (mut stack, mut entries) = (vec![0], Vec::new());
    // Depth first, which keeps a word's last states together.
    while let Some(state) = stack.pop() {
        let entry = |step: &Step| {
            let arc = moves.leap(step);
            if !std::mem::replace(&mut is_met[arc.target as usize], true) {
                stack.push(arc.target);
            }
            Entry { arc, filter: filters.of(step), code: reads[step.pair as usize] }
        };
        entries.clear();
        entries.extend(plain.row(state).iter().map(entry));
        layout.narrow(&mut entries, 0);
        layout.blocks[state as usize] = layout.place(&entries, 0);
    }
    if layout.arcs.len().max(moves.len()) >= 1 << NUMBER_BITS {
        return Err(too_large());
    }

    let join = |arc: &Leap| join_arc(arc.number, layout.blocks[arc.target as usize]);
    let arcs: Vec<_> = layout.arcs.iter().map(join).collect();
    let weighted = if plain.weighted { &layout.arcs[..] } else { &[] };
    let weights = word_bytes(weighted.iter().map(|arc| arc.weight.to_bits()));
    layout.filters.extend([0; FILTER_WINDOW]);
    let [text, moves] = moves.into_sections();
    Ok([word_bytes(codes), text, moves, layout.filters, arcs.into_flattened(), weights])
}

/// Numbers the input symbols from 1, the most used first, so that those differ in their low bits.
fn assign_codes(plain: &Plain, input: usize, alphabet: &Alphabet) -> Vec<u32> {
    let mut uses = vec![0; alphabet.len()];
    plain.steps.iter().for_each(|step| uses[plain.pairs[step.pair as usize][input] as usize] += 1);
    // Both wildcards read the same.
    uses[UNKNOWN as usize] += std::mem::take(&mut uses[IDENTITY as usize]);
    let mut is_input = vec![false; alphabet.len()];
    plain.pairs.iter().for_each(|pair| is_input[pair[input] as usize] = true);
    is_input[UNKNOWN as usize] |= std::mem::take(&mut is_input[IDENTITY as usize]);
    let is_read = |&symbol: &u32| is_input[symbol as usize] && !alphabet.is_free(symbol);
    let mut symbols: Vec<u32> = (0..alphabet.len() as u32).filter(is_read).collect();
    symbols.indirect_sort_by_key(|&symbol| Reverse::<usize>(uses[symbol as usize]));
    let mut codes = vec![END; alphabet.len()];
    (1..).zip(symbols).for_each(|(code, symbol)| codes[symbol as usize] = code);
    codes[IDENTITY as usize] = codes[UNKNOWN as usize];
    codes
}

#[derive(Clone, Copy)]
struct Entry {
    arc: Leap,
    filter: u64,
    /// What the first arc of its chain reads. If that is nothing, the entry stays at level 0.
    code: Option<u32>,
}

#[derive(Default)]
struct Layout {
    arcs: Vec<Leap>,
    /// By target: those of the states, the one that accepts, and then those of the parts.
    blocks: Vec<Block>,
    filters: Vec<u8>,
    /// The parts of wide states, with their hashes. In a net with compounds, most recur.
    parts: HashTable<(u64, u32)>,
    hasher: DefaultHashBuilder,
}

impl Layout {
    /// Moves entries out into parts until the rest fit a block of `level`.
    fn narrow(&mut self, entries: &mut Vec<Entry>, level: u32) {
        if entries.len() > MAX_ARCS && level + 1 < MAX_LEVELS {
            let mut groups: [Vec<Entry>; 8] = Default::default();
            entries.retain(|entry| {
                entry
                    .code
                    .map(|code| groups[(code >> (3 * level)) as usize % 8].push(*entry))
                    .is_none()
            });
            for mut group in groups {
                if group.len() < 2 {
                    entries.extend(group);
                    continue;
                }
                let filter = union(&group, level);
                let is_mixed = group.iter().any(|entry| entry.code != group[0].code);
                if is_mixed {
                    self.narrow(&mut group, level + 1);
                } else {
                    self.chunk(&mut group, level + 1);
                }
                entries.push(self.part(&group, level + 1, filter));
            }
        }
        self.chunk(entries, level);
    }

    /// As [`Self::narrow`], for entries that the next code cannot tell apart.
    fn chunk(&mut self, entries: &mut Vec<Entry>, level: u32) {
        while entries.len() > MAX_ARCS {
            let part = |chunk: &[Entry]| self.part(chunk, level, union(chunk, level));
            *entries = entries.chunks(MAX_ARCS).map(part).collect();
        }
    }

    /// An entry that leads to a block of `entries`.
    fn part(&mut self, entries: &[Entry], level: u32, filter: u64) -> Entry {
        let arcs = || entries.iter().map(|entry| &entry.arc);
        let mut hasher = self.hasher.build_hasher();
        arcs().for_each(|arc| {
            hasher.write_u64(
                u64::from(arc.number) << 32 | u64::from(arc.target ^ arc.weight.to_bits()),
            )
        });
        let hash = hasher.finish();
        let is_same = |&(_, target): &(u64, u32)| {
            let block = self.blocks[target as usize];
            block.level() == level && self.arcs[block.first()..][..block.count()].iter().eq(arcs())
        };
        let target =
            self.parts.find(hash, is_same).map(|&(_, target)| target).unwrap_or_else(|| {
                let (block, target) = (self.place(entries, level), self.blocks.len() as u32);
                self.blocks.push(block);
                self.parts.insert_unique(hash, (hash, target), |&(hash, _)| hash);
                target
            });
        let arc = Leap { number: IDLE, target, weight: 0.0 };
        Entry { arc, filter, code: None }
    }

    fn place(&mut self, entries: &[Entry], level: u32) -> Block {
        let block = Block::new(self.arcs.len(), entries.len(), level);
        self.arcs.extend(entries.iter().map(|entry| entry.arc));
        let mut filters = [0; MAX_ARCS];
        filters
            .iter_mut()
            .zip(entries)
            .for_each(|(filter, entry)| *filter = entry.filter_at(level));
        append_turned(&filters[..entries.len()], &mut self.filters);
        block
    }
}

impl Entry {
    /// The filter for a block of `level`, whose first place looks at higher bits of the code.
    fn filter_at(&self, level: u32) -> u64 {
        let first_place = |code: u32| 1 << filter::row(0, code >> (3 * level));
        self.code.map_or(self.filter, |code| later_places(self.filter) | first_place(code))
    }
}

/// The filter for an arc, in a block of `level`, that leads to `entries`.
fn union(entries: &[Entry], level: u32) -> u64 {
    entries.iter().fold(0, |all, entry| all | entry.filter_at(level))
}

impl Block {
    const ACCEPT: Self = Self(0);

    fn new(first: usize, count: usize, level: u32) -> Self {
        Self((first as u64) << 8 | u64::from(level) << 5 | count as u64)
    }
}

fn join_arc(number: u32, target: Block) -> [u8; 8] {
    target.above(number).to_le_bytes()
}
