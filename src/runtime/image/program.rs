//! One direction of a net, as lookup reads it.
//!
//! Each input symbol has a *code*, the most used the lowest. A state is a *block* of up to 31 arcs,
//! each a *move* and a target block. A move stands for a whole chain of the net's arcs. To accept is
//! to read [`END`] and reach the block with no arcs.

use super::filter::{self, FollowSet};
use super::packed::are_weights;
use super::{PROGRAM_SECTIONS, words};
use crate::algorithms::prefetch;

/// The code of the end of the input.
pub(crate) const END: u32 = 0;
/// The codes from here on are too many for a byte to tell apart.
pub(crate) const FIRST_RARE: u32 = 224;
/// The most that a move writes, so that it is copied in one piece.
pub(crate) const SHORT: usize = 16;
pub(crate) const MAX_READ: usize = 7;
pub(crate) const MAX_ARCS: usize = 31;
pub(crate) const MAX_LEVELS: u32 = 8;
/// Arcs and moves are numbered in this many bits.
pub(crate) const NUMBER_BITS: u32 = 28;
/// Any block's rows start within this many bytes of its first.
pub(crate) const FILTER_WINDOW: usize = 8 * (MAX_ARCS + 1);

/// A row of filters is read as this many bytes.
pub(crate) const ROW_BYTES: usize = 8;

/// A code as moves and filters see it. A rare one keeps its low five bits.
#[inline(always)]
pub(crate) fn code_byte(code: u32) -> u8 {
    (if code < FIRST_RARE { code } else { code | FIRST_RARE }) as u8
}

/// From the lowest bit: the number of arcs in 5 bits, the level in 3, and the first arc.
///
/// A state with too many arcs for a block is a tree of blocks, split by three bits of the next code
/// at each level.
#[derive(Clone, Copy, PartialEq, Eq, Hash, bytemuck::Zeroable)]
pub(crate) struct Block(pub(crate) u64);

impl Block {
    #[inline(always)]
    pub(crate) fn first(self) -> usize {
        (self.0 >> 8) as usize
    }

    #[inline(always)]
    pub(crate) fn count(self) -> usize {
        self.0 as usize & MAX_ARCS
    }

    #[inline(always)]
    pub(crate) fn level(self) -> u32 {
        self.0 as u32 >> 5 & (MAX_LEVELS - 1)
    }

    /// Whether it is below the top of a state's tree, so that the arc to it does nothing.
    #[inline(always)]
    pub(crate) fn is_part(self) -> bool {
        self.level() > 0
    }

    /// The block and `low`, which has at most 28 bits, in one number.
    #[inline(always)]
    pub(crate) fn above(self, low: u32) -> u64 {
        self.0 << NUMBER_BITS | u64::from(low)
    }

    #[inline(always)]
    pub(crate) fn accepts(self) -> bool {
        self.count() == 0
    }
}

/// What taking an arc reads and writes.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    /// From the lowest byte: the bytes of the codes read, and in the highest their number.
    pub(crate) pattern: u64,
    pub(crate) writing: Writing,
}

/// The text of a move, and its special pair.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Writing {
    /// Where the text starts.
    pub(crate) start: u32,
    /// The length of the text in the lowest byte, and above it the special pair.
    pub(crate) rest: u32,
}

impl Writing {
    #[inline(always)]
    pub(crate) fn length(self) -> usize {
        self.rest as u8 as usize
    }

    /// A pair that a move cannot express: a flag, a rare input, or a long or wildcard output. Else 0.
    #[inline(always)]
    pub(crate) fn special(self) -> usize {
        (self.rest >> 8) as usize
    }
}

impl Move {
    #[inline(always)]
    fn from_bytes(bytes: &[u8; 16]) -> Self {
        let word = |at: usize| u32::from_le_bytes(bytes.as_chunks().0[at]);
        let writing = Writing { start: word(2), rest: word(3) };
        Self { pattern: u64::from_le_bytes(bytes.as_chunks().0[0]), writing }
    }

    /// How many symbols it reads.
    #[inline(always)]
    pub(crate) fn length(self) -> usize {
        (self.pattern >> 56) as usize & MAX_READ
    }

    /// Whether it reads one code that its byte does not tell from others, so that its special pair must.
    #[inline(always)]
    pub(crate) fn reads_rare_code(self) -> bool {
        u32::from(self.pattern as u8) >= FIRST_RARE
    }

    /// Whether the first `count` of the symbols that it reads begin `ahead`, which has a code in each byte.
    #[inline(always)]
    pub(crate) fn fits(self, ahead: u64, count: usize) -> bool {
        ((self.pattern ^ ahead).trailing_zeros() / 8) as usize >= count
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Program<'a> {
    /// By symbol. [`END`] for those that no arc reads.
    codes: &'a [u8],
    /// What moves write, and [`SHORT`] zeros.
    text: &'a [u8],
    moves: &'a [[u8; 16]],
    /// A block's filters, turned so that one row has a bit for each of its arcs. At the end come
    /// [`ROW_BYTES`] of no meaning.
    filters: &'a [u8],
    /// The target block, above the move's number. The first arc leads to the start.
    arcs: &'a [[u8; 8]],
    /// By arc, or none.
    weights: &'a [u8],
}

impl<'a> Program<'a> {
    pub(crate) fn new(
        [codes, text, moves, filters, arcs, weights]: [&'a [u8]; PROGRAM_SECTIONS],
    ) -> Self {
        Self { codes, text, moves: moves.as_chunks().0, filters, arcs: arcs.as_chunks().0, weights }
    }

    pub(crate) fn codes(&self) -> impl ExactSizeIterator<Item = u32> + use<'a> {
        words(self.codes)
    }

    pub(crate) fn is_weighted(&self) -> bool {
        !self.weights.is_empty()
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> Block {
        split_arc(self.arcs[0]).1
    }

    /// The number of its move, and its target.
    #[inline(always)]
    pub(crate) fn arc(&self, arc: usize) -> (usize, Block) {
        split_arc(self.arcs[arc])
    }

    #[inline(always)]
    pub(crate) fn numbered_move(&self, number: usize) -> Move {
        Move::from_bytes(&self.moves[number])
    }

    #[inline(always)]
    pub(crate) fn weight(&self, arc: usize) -> f32 {
        self.weights.as_chunks().0.get(arc).map_or(0.0, |&bytes| f32::from_le_bytes(bytes))
    }

    /// The text of `writing`, and whatever follows it.
    #[inline(always)]
    pub(crate) fn padded_text(&self, writing: Writing) -> &'a [u8; SHORT] {
        let start = writing.start as usize;
        self.text[start..start + SHORT].try_into().expect("of that length")
    }

    /// A bit for each arc of `block` that may lead on, given the next `code`, the bytes of the codes
    /// `ahead`, and how many of those are `known`. No branch, and no loop over the arcs.
    #[inline(always)]
    pub(crate) fn candidates(&self, block: Block, code: u32, ahead: u64, known: usize) -> u32 {
        let (start, count) = (8 * block.first(), block.count());
        let window: &[u8; FILTER_WINDOW + ROW_BYTES] = self.filters
            [start..start + FILTER_WINDOW + ROW_BYTES]
            .try_into()
            .expect("of that length");
        // One product gives the first bit of all four rows.
        let bits = filter::rows(code >> (3 * block.level()), ahead as u32) * count as u64;
        let shifts = bits & 0x0007_0007_0007_0007;
        let mut candidates = (1 << count) - 1;
        for (place, lane) in filter::LANES.into_iter().enumerate() {
            let byte = usize::from((bits >> (lane + 3)) as u8);
            let row = u64::from_le_bytes(*window[byte..].first_chunk().expect("in the window"));
            candidates &= row.wrapping_shr((shifts >> lane) as u32) as u32
                | u32::from(place >= known).wrapping_neg();
        }
        candidates
    }

    /// What may be read along a move `taken` to `block`, after its first `count` symbols.
    #[inline(never)]
    pub(crate) fn follow_set(&self, taken: Move, block: Block, count: usize) -> FollowSet {
        let rows = &self.filters[8 * block.first()..];
        let has_arc = |row: usize| {
            let bit = row * block.count();
            let bits = u64::from_le_bytes(*rows[bit / 8..].first_chunk().expect("in the window"));
            bits >> (bit % 8) & ((1 << block.count()) - 1) != 0
        };
        let onward = match block.accepts() {
            true => FollowSet::ANY,
            false => FollowSet((0..64).fold(0, |all, row| all | u64::from(has_arc(row)) << row)),
        };
        let codes = taken.pattern.to_le_bytes();
        (count..taken.length()).rfold(onward, |later, place| later.after(codes[place].into()))
    }

    #[inline(always)]
    pub(crate) fn prefetch_arc(&self, arc: usize) {
        prefetch(self.arcs, arc);
    }

    /// Asks for the move and the target's filters, if there is such an `arc`.
    #[inline(always)]
    pub(crate) fn prefetch_beyond(&self, arc: usize) {
        if let Some((number, block)) = self.arcs.get(arc).copied().map(split_arc) {
            prefetch(self.moves, number);
            prefetch(self.filters, 8 * block.first());
            prefetch(self.filters, 8 * block.first() + 7 * block.count());
        }
    }

    #[inline(always)]
    pub(crate) fn prefetch_text(&self, writing: Writing) {
        prefetch(self.text, writing.start as usize);
    }

    /// Any filter is harmless, so only what is used as an index needs a check.
    pub(crate) fn is_valid(&self, pairs: usize) -> bool {
        let Ok(text) = simdutf8::basic::from_utf8(self.text) else { return false };
        let is_move = |bytes| {
            let writing = Move::from_bytes(bytes).writing;
            let (start, length) = (writing.start as usize, writing.length());
            (length <= SHORT && start < text.len().saturating_sub(SHORT - 1))
                && (text.is_char_boundary(start)
                    & text.is_char_boundary(start + length)
                    & (writing.special() < pairs))
        };
        // Signs gathered with OR, which the compiler turns into vector code.
        let (moves, arcs) = (self.moves.len() as i64, self.arcs.len() as i64);
        let overruns = self.arcs.iter().fold(0, |signs, &arc| {
            let (number, target) = split_arc(arc);
            signs | (moves - 1 - number as i64) | (arcs - (target.first() + target.count()) as i64)
        });
        !self.arcs.is_empty()
            && overruns >= 0
            && self.filters.len() == 8 * self.arcs.len() + FILTER_WINDOW + ROW_BYTES
            && are_weights(self.weights, self.arcs.len())
            && self.moves.iter().all(is_move)
    }
}

#[inline(always)]
fn split_arc(arc: [u8; 8]) -> (usize, Block) {
    let arc = u64::from_le_bytes(arc);
    ((arc & ((1 << NUMBER_BITS) - 1)) as usize, Block(arc >> NUMBER_BITS))
}
