//! Making one move of an arc and the chain of choiceless states behind it.

use super::plain::{FINAL, Plain, Step};
use crate::runtime::image::program::Move;
use crate::runtime::image::program::{FIRST_RARE, MAX_READ};
use crate::runtime::image::{Alphabet, IDENTITY, SHORT, UNKNOWN, Writing, code_byte};

/// Bounds the work for a chain that reads and writes nothing.
const MAX_CHAIN_LENGTH: usize = 24;
const MAX_RECENT: usize = 1 << 13;
/// The move that does nothing.
pub(super) const IDLE: u32 = 0;

/// A move in the making. The first byte read or written is the lowest.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Run {
    text: u128,
    codes: u64,
    special: u32,
    written: u8,
    read: u8,
    /// Its special pair refers to its place in the input or the output.
    stands_alone: bool,
}

impl Run {
    #[inline]
    fn then(&self, next: &Self) -> Option<Self> {
        let (read, written) = (self.read + next.read, self.written + next.written);
        let joins = !(self.stands_alone | next.stands_alone)
            && (self.special == 0 || next.special == 0)
            && usize::from(read) <= MAX_READ
            && usize::from(written) <= SHORT;
        joins.then(|| Self {
            text: self.text | next.text.unbounded_shl(8 * u32::from(self.written)),
            codes: self.codes | next.codes << (8 * self.read),
            special: self.special | next.special,
            written,
            read,
            stands_alone: false,
        })
    }
}

/// An arc of a program, with a state of the net for its target. After the end of the input, that
/// is one more than the last.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Leap {
    pub(super) number: u32,
    pub(super) target: u32,
    pub(super) weight: f32,
}

/// The moves of one program.
pub(super) struct Moves<'a> {
    plain: &'a Plain,
    /// By pair: its run, and its number once it has been a move on its own.
    singles: Vec<(Run, Option<u32>)>,
    /// Runs and their numbers, by hash. The length is a power of two.
    recent: Vec<(Run, u32)>,
    packed: Vec<[u8; 16]>,
    text: Vec<u8>,
}

impl<'a> Moves<'a> {
    /// `reads` has the code that each pair reads, and `input` says which of its symbols that is.
    pub(super) fn new(
        plain: &'a Plain,
        reads: &[Option<u32>],
        input: usize,
        alphabet: &Alphabet,
    ) -> Self {
        let single = |(pair, (symbols, &code)): (u32, (&[u32; 2], &Option<u32>))| {
            let output = symbols[1 - input];
            let text = alphabet.written(output).as_bytes();
            let is_apart = text.len() > SHORT || output == IDENTITY || output == UNKNOWN;
            let stands_alone = is_apart || code.is_some_and(|code| code >= FIRST_RARE);
            let is_special = stands_alone || alphabet.flag(symbols[input]).is_some();
            let text = if is_apart { &[] } else { text };
            let run = Run {
                text: text.iter().rfold(0, |all, &byte| all << 8 | u128::from(byte)),
                codes: code.map_or(0, code_byte).into(),
                special: if is_special { pair } else { 0 },
                written: text.len() as u8,
                read: code.is_some().into(),
                stands_alone,
            };
            (run, None)
        };
        let singles = (0..).zip(plain.pairs.iter().zip(reads)).map(single).collect();
        let recent =
            vec![(Run::default(), IDLE); plain.state_count().next_power_of_two().min(MAX_RECENT)];
        let mut moves = Self { plain, singles, recent, packed: Vec::new(), text: Vec::new() };
        moves.pack(Run::default());
        moves
    }

    pub(super) fn len(&self) -> usize {
        self.packed.len()
    }

    /// Goes from `step` as far as one move can.
    #[inline]
    pub(super) fn leap(&mut self, step: &Step) -> Leap {
        let accept = self.plain.state_count() as u32;
        let target_of = |step: &Step| if step.pair == FINAL { accept } else { step.target };
        let (mut run, known) = self.singles[step.pair as usize];
        let (mut target, mut weight, mut joined) = (target_of(step), step.weight, 0);
        // Weights are added only where that rounds nothing, so that chains change no result.
        while target != accept
            && joined < MAX_CHAIN_LENGTH
            && let [next] = self.plain.row(target)
            && f64::from(weight + next.weight) == f64::from(weight) + f64::from(next.weight)
            && let Some(longer) = run.then(&self.singles[next.pair as usize].0)
        {
            (run, target, weight) = (longer, target_of(next), weight + next.weight);
            joined += 1;
        }
        let number = known.filter(|_| joined == 0).unwrap_or_else(|| self.number(run));
        if joined == 0 {
            self.singles[step.pair as usize].1 = Some(number);
        }
        Leap { number, target, weight }
    }

    /// Looks for an equal move only among the recent ones, which catches the frequent and, unlike a
    /// table of all, stays in the cache.
    fn number(&mut self, run: Run) -> u32 {
        let parts = [run.text as u64, (run.text >> 64) as u64, run.codes, run.special.into()];
        let hash = parts.iter().fold(0, |hash: u64, part| {
            (hash.rotate_left(29) ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let slot = (hash >> 40) as usize & (self.recent.len() - 1);
        if self.recent[slot].0 != run {
            self.recent[slot] = (run, self.packed.len() as u32);
            self.pack(run);
        }
        self.recent[slot].1
    }

    fn pack(&mut self, run: Run) {
        let start = self.text.len();
        self.text.extend_from_slice(&run.text.to_le_bytes());
        self.text.truncate(start + usize::from(run.written));
        let writing =
            Writing { start: start as u32, rest: run.special << 8 | u32::from(run.written) };
        self.packed
            .push(Move { pattern: u64::from(run.read) << 56 | run.codes, writing }.to_bytes());
    }

    /// The sections of text and of moves.
    pub(super) fn into_sections(mut self) -> [Vec<u8>; 2] {
        self.text.extend([0; SHORT]);
        [self.text, self.packed.into_flattened()]
    }
}

impl Move {
    fn to_bytes(self) -> [u8; 16] {
        let high = u64::from(self.writing.rest) << 32 | u64::from(self.writing.start);
        (u128::from(high) << 64 | u128::from(self.pattern)).to_le_bytes()
    }
}
