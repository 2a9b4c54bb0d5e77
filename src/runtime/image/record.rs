//! A state and its arcs, as one run of words.
//!
//! A record is a header; then, each only if the header says so, a lookahead, a final weight and an
//! index; then the arcs, sorted by pair. An arc is a pair's number, the offset of the target's
//! record and, in a weighted net, a weight.

use super::Lookahead;

/// Four little-endian bytes at any address, so that an image needs no alignment.
pub(in crate::runtime) type Word = [u8; 4];

#[inline(always)]
pub(in crate::runtime) fn number(word: Word) -> u32 {
    u32::from_le_bytes(word)
}

/// The class of the inputs that read nothing: epsilon and flags.
pub(in crate::runtime) const FREE_CLASS: u8 = 0;
/// The class of the end of the input, which no arc has. Symbols have those between the two.
pub(in crate::runtime) const END_CLASS: u8 = 63;

pub(super) const FINAL: u32 = 1;
pub(super) const HAS_LOOKAHEAD: u32 = 2;
pub(super) const HAS_INDEX: u32 = 4;
pub(super) const COUNT_SHIFT: u32 = 3;

pub(super) const LOOKAHEAD_WORDS: usize = 4;
pub(super) const INDEX_WORDS: usize = 16;
/// Zeros after the last record, so that a lookahead can be read before it is known to be there.
pub(super) const PADDING: usize = LOOKAHEAD_WORDS;

/// For each class, how many of a state's arcs have that class or a lower one.
pub(super) type Index = [u8; 4 * INDEX_WORDS];

pub(super) fn arc_words(weighted: bool) -> usize {
    2 + usize::from(weighted)
}

#[derive(Clone, Copy)]
pub(in crate::runtime) struct Header(pub(super) u32);

impl Header {
    #[inline(always)]
    pub(in crate::runtime) fn is_final(self) -> bool {
        self.0 & FINAL != 0
    }

    #[inline(always)]
    pub(in crate::runtime) fn has_index(self) -> bool {
        self.0 & HAS_INDEX != 0
    }

    #[inline(always)]
    pub(in crate::runtime) fn arc_count(self) -> usize {
        (self.0 >> COUNT_SHIFT) as usize
    }

    #[inline(always)]
    fn weight_offset(self) -> usize {
        1 + LOOKAHEAD_WORDS * usize::from(self.0 & HAS_LOOKAHEAD != 0)
    }

    #[inline(always)]
    fn index_offset(self, weighted: bool) -> usize {
        self.weight_offset() + usize::from(weighted & self.is_final())
    }

    #[inline(always)]
    fn arcs_offset(self, weighted: bool) -> usize {
        self.index_offset(weighted) + INDEX_WORDS * usize::from(self.has_index())
    }

    /// The length of the whole record.
    #[inline]
    pub(super) fn words(self, weighted: bool) -> usize {
        self.arcs_offset(weighted) + self.arc_count() * arc_words(weighted)
    }
}

#[derive(Clone, Copy)]
pub(in crate::runtime) struct Transition {
    pub(in crate::runtime) pair: u32,
    pub(in crate::runtime) target: u32,
    pub(in crate::runtime) weight: f32,
}

impl Transition {
    #[inline(always)]
    pub(in crate::runtime) fn read(words: &[Word]) -> Self {
        let weight = words.get(2).map_or(0.0, |&weight| f32::from_le_bytes(weight));
        Self { pair: number(words[0]), target: number(words[1]), weight }
    }
}

/// The states of one direction. A state is the offset of its record, and the start is 0.
#[derive(Clone, Copy)]
pub(in crate::runtime) struct Records<'a> {
    pub(super) words: &'a [Word],
    pub(in crate::runtime) weighted: bool,
}

impl<'a> Records<'a> {
    pub(super) fn new(words: &'a [Word], weighted: bool) -> Self {
        Self { words, weighted }
    }

    /// The same records. Where `words` is a constant, tests for weights fold away.
    #[inline(always)]
    pub(in crate::runtime) fn with_arc_words(self, words: usize) -> Self {
        debug_assert_eq!(words, arc_words(self.weighted));
        Self { weighted: words == arc_words(true), ..self }
    }

    #[inline(always)]
    pub(in crate::runtime) fn header(&self, state: u32) -> Header {
        Header(number(self.words[state as usize]))
    }

    /// False only if no path from `state` can read the input that `needed` describes.
    #[inline(always)]
    pub(in crate::runtime) fn may_read(&self, state: u32, needed: Lookahead) -> bool {
        let head = &self.words[state as usize..state as usize + 1 + LOOKAHEAD_WORDS];
        let offered = Lookahead::from_bytes(head[1..].as_flattened().try_into().expect("4 words"));
        (number(head[0]) & HAS_LOOKAHEAD == 0) | offered.covers(needed)
    }

    /// `state` is final.
    #[inline(always)]
    pub(in crate::runtime) fn final_weight(&self, state: u32, header: Header) -> f32 {
        match self.weighted {
            true => f32::from_le_bytes(self.words[state as usize + header.weight_offset()]),
            false => 0.0,
        }
    }

    /// `state` has an index.
    #[inline(always)]
    pub(in crate::runtime) fn index(&self, state: u32, header: Header) -> &'a Index {
        let start = state as usize + header.index_offset(self.weighted);
        self.words[start..start + INDEX_WORDS].as_flattened().try_into().expect("16 words")
    }

    /// The words of a state's arcs.
    #[inline(always)]
    pub(in crate::runtime) fn arc_words(&self, state: u32, header: Header) -> &'a [Word] {
        let start = state as usize + header.arcs_offset(self.weighted);
        &self.words[start..start + header.arc_count() * arc_words(self.weighted)]
    }

    pub(super) fn arcs(&self, state: u32, header: Header) -> impl Iterator<Item = Transition> {
        self.arc_words(state, header).chunks_exact(arc_words(self.weighted)).map(Transition::read)
    }

    /// Every state. The last record of a damaged image may be cut short.
    pub(super) fn states(&self) -> impl Iterator<Item = (u32, Header)> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let state = (next + PADDING < self.words.len()).then_some(next as u32)?;
            let header = self.header(state);
            next += header.words(self.weighted);
            Some((state, header))
        })
    }
}
