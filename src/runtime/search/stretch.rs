//! The start of a text as a search reads it: its symbols, what else each may stand for, and where a
//! match may end. Symbols are worked out only as far as some path gets.

use super::tables::{Machine, Tables};
use crate::runtime::image::{Block, END, LOOKAHEAD, Move, code_byte};
use crate::symbols::small_letters;

/// What a capital in the text matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Capitals {
    /// Itself.
    Literal,
    /// Itself and its usual small letter.
    OrSmall,
    /// Also the small letters that only some languages have for it, such as `ı` for `I`.
    OrAnySmall,
    /// Each letter that it is the capital of. A small letter then matches nothing.
    Only,
}

/// How a text is matched.
#[derive(Clone, Copy)]
pub(crate) struct Matching<'a> {
    pub(crate) capitals: Capitals,
    /// No symbol is longer than one code point.
    pub(crate) by_code_point: bool,
    /// More text may follow, which is not known yet.
    pub(crate) is_open: bool,
    pub(crate) max_symbols: usize,
    /// Whether a match may end after so many bytes.
    pub(crate) may_end: &'a dyn Fn(usize) -> bool,
}

impl<'a> Matching<'a> {
    /// No match in running text is longer, which bounds the work at each of its places.
    pub(crate) const MAX_SYMBOLS: usize = 1024;

    pub(crate) fn new(capitals: Capitals, may_end: &'a dyn Fn(usize) -> bool) -> Self {
        let max_symbols = Self::MAX_SYMBOLS;
        Self { capitals, by_code_point: false, is_open: false, max_symbols, may_end }
    }
}

// What may be special about a place.
const MAY_END: u8 = 1;
const HAS_OTHERS: u8 = 2;
const UNSEEN: u8 = 4;

/// So many places are read as one number.
const REACH: usize = 8;

#[derive(Clone, Copy, Default)]
struct Place {
    /// In the text.
    start: usize,
    /// What the symbol here is read as, and what else. [`END`] where there is nothing.
    codes: [u32; 3],
}

/// Memory that one search after another uses.
#[derive(Default)]
pub(super) struct Places {
    places: Vec<Place>,
    /// The first code of each place as moves see it, and then padding.
    bytes: Vec<u8>,
    marks: Vec<u8>,
    /// By code point: the codes of its small letters, or `None` until they are needed.
    small: Vec<Option<Small>>,
}

#[derive(Clone, Copy)]
struct Small {
    is_small: bool,
    codes: [u32; 2],
    /// Whether the capital is what Unicode makes of each.
    is_capital_of: [bool; 2],
}

/// What taking an arc comes to.
pub(super) enum Step {
    Fails,
    /// It fits as far as the text is known.
    NeedsMore,
    /// The place after it.
    Reaches(usize),
    /// The length of the match, in bytes.
    Accepts(usize),
}

pub(super) struct Stretch<'a> {
    text: &'a str,
    matching: Matching<'a>,
    tables: &'a Tables,
    memory: &'a mut Places,
    /// Where the next symbol starts, unless no path can get there.
    next: Option<usize>,
    /// The marks of the places after the last symbol.
    beyond: u8,
}

impl<'a> Stretch<'a> {
    pub(super) fn new(
        text: &'a str,
        matching: Matching<'a>,
        tables: &'a Tables,
        memory: &'a mut Places,
    ) -> Self {
        memory.places.clear();
        Self { text, matching, tables, memory, next: Some(0), beyond: 0 }
    }

    /// Works out every symbol. False if one is left that cannot be read.
    pub(super) fn complete(&mut self) -> bool {
        while self.next.is_some() {
            self.push();
        }
        let is_whole = self.memory.places.last().is_some_and(|last| last.start == self.text.len());
        self.reach(self.memory.places.len() + 2 * REACH);
        is_whole
    }

    /// Works out the places before `end`.
    #[inline]
    pub(super) fn reach(&mut self, end: usize) {
        while self.memory.places.len() < end {
            self.push();
        }
    }

    /// Whether a search has asked for more symbols than a match may have, and the text has them.
    pub(super) fn is_cut(&self) -> bool {
        let last = self.memory.places.get(self.matching.max_symbols);
        last.is_some_and(|last| {
            last.start < self.text.len() && last.start > self.start(self.matching.max_symbols - 1)
        })
    }

    /// Whether all is worked out that a move from `place` can read.
    pub(super) fn has_room_after(&self, place: usize) -> bool {
        place + REACH < self.memory.places.len()
    }

    /// Where each place starts in the text.
    pub(super) fn starts(&self) -> impl Iterator<Item = usize> {
        self.memory.places.iter().map(|place| place.start)
    }

    pub(super) fn start(&self, place: usize) -> usize {
        self.memory.places[place].start
    }

    pub(super) fn symbol(&self, place: usize) -> &'a str {
        &self.text[self.start(place)..self.start(place + 1)]
    }

    fn push(&mut self) {
        let index = self.memory.places.len();
        let (place, marks) = match self.next {
            Some(start) => self.read(start, index),
            None => (Place { start: self.start(index - 1), codes: [END; 3] }, self.beyond),
        };
        let Places { places, bytes, marks: all_marks, .. } = &mut *self.memory;
        if bytes.len() < index + REACH {
            bytes.resize(2 * (index + REACH), 0);
            all_marks.resize(bytes.len(), 0);
        }
        (bytes[index], all_marks[index]) = (code_byte(place.codes[0]), marks);
        places.push(place);
    }

    #[inline]
    fn read(&mut self, start: usize, index: usize) -> (Place, u8) {
        let Matching { capitals, by_code_point, is_open, .. } = self.matching;
        let mut codes = [END; 3];
        self.next = None;
        if index < self.matching.max_symbols
            && let Some(letter) = self.text[start..].chars().next()
            && let end = if by_code_point { start + letter.len_utf8() } else { self.text.len() }
            && let Some((code, rest)) =
                self.tables.splitter.first(&self.text.as_bytes()[start..end])
        {
            let after = end - rest.len();
            codes[0] = code;
            if capitals != Capitals::Literal && after - start == letter.len_utf8() {
                codes = self.in_any_case(letter, code);
            }
            self.next = (codes[0] != END).then_some(after);
        }
        if is_open && start == self.text.len() {
            self.beyond = UNSEEN;
            return (Place { start, codes }, UNSEEN);
        }
        let marks = u8::from((self.matching.may_end)(start)) * MAY_END
            + u8::from(codes[1] != END) * HAS_OTHERS;
        (Place { start, codes }, marks)
    }

    /// The codes that `letter` matches, with those that are [`END`] last.
    #[inline]
    fn in_any_case(&mut self, letter: char, code: u32) -> [u32; 3] {
        let small = match self.memory.small.get(letter as usize) {
            Some(&Some(known)) => known,
            _ => self.learn(letter),
        };
        let capitals = self.matching.capitals;
        if small.codes == [END; 2] {
            return [
                if small.is_small && capitals == Capitals::Only { END } else { code },
                END,
                END,
            ];
        }
        let matches = match capitals {
            Capitals::Only => small.is_capital_of,
            Capitals::OrAnySmall => [true; 2],
            _ => [true, false],
        };
        let others = small
            .codes
            .into_iter()
            .zip(matches)
            .filter_map(|(code, matches)| matches.then_some(code));
        let mut codes = [code].into_iter().chain(others).filter(|&code| code != END);
        std::array::from_fn(|_| codes.next().unwrap_or(END))
    }

    #[cold]
    fn learn(&mut self, letter: char) -> Small {
        let letters = small_letters(letter);
        // A wildcard copies the text as it stands, which the capital's own code gives already.
        let code = |small: char| {
            Some(self.tables.code_of(small)).filter(|&code| code != self.tables.unknown)
        };
        let small = Small {
            is_small: !letter.to_uppercase().eq([letter]),
            codes: letters.map(|small| small.and_then(code).unwrap_or(END)),
            is_capital_of: letters
                .map(|small| small.is_some_and(|small| small.to_uppercase().eq([letter]))),
        };
        let known = &mut self.memory.small;
        known.resize(known.len().max(letter as usize + 1), None);
        known[letter as usize] = Some(small);
        small
    }

    /// The codes' bytes and the marks from `place` on. Those past what is worked out mean nothing.
    #[inline(always)]
    fn ahead(&self, place: usize) -> (u64, u64) {
        let word =
            |bytes: &[u8]| u64::from_le_bytes(*bytes[place..].first_chunk().expect("padded"));
        (word(&self.memory.bytes), word(&self.memory.marks))
    }

    /// A bit for each arc of `block` that may lead on. [`LOOKAHEAD`] places must be worked out.
    #[inline(always)]
    pub(super) fn candidates(&self, machine: &Machine<'_>, block: Block, place: usize) -> u32 {
        let ((ahead, marks), codes) = (self.ahead(place), self.memory.places[place].codes);
        if marks as u32 == 0 {
            return machine.program.candidates(block, codes[0], ahead, usize::MAX);
        } else if marks as u8 & UNSEEN != 0 {
            return machine.program.candidates(block, END, ahead, 0);
        }
        // The filters are asked only as far as the text has one reading.
        let known = (1 + first_with(HAS_OTHERS | UNSEEN, marks >> 8)).min(LOOKAHEAD);
        let mut candidates = 0;
        if marks as u8 & MAY_END != 0 {
            candidates = machine.program.candidates(block, END, 0, usize::MAX);
        }
        for code in codes.into_iter().take_while(|&code| code != END) {
            candidates |= machine.program.candidates(block, code, ahead, known);
            let mut ends = marks & in_each(MAY_END) & first_bytes(known) & !0xff;
            while ends != 0 {
                let before = ahead & first_bytes(first_with(MAY_END, ends));
                candidates |= machine.program.candidates(block, code, before, usize::MAX);
                ends &= ends - 1;
            }
        }
        candidates
    }

    /// What comes of the move `taken` from `place` to `target`. The places that it reads must be worked out.
    #[inline(always)]
    pub(super) fn step(&self, taken: Move, target: Block, place: usize) -> Step {
        // A move that accepts reads the end last.
        let count = taken.length().saturating_sub(target.accepts().into());
        let (ahead, marks) = self.ahead(place);
        let is_plain = marks & in_each(HAS_OTHERS | UNSEEN) & first_bytes(count) == 0;
        if !is_plain || taken.reads_rare_code() {
            if let Some(failure) = self.mismatch(taken, count, place) {
                return failure;
            }
        } else if !taken.fits(ahead, count) {
            return Step::Fails;
        }
        match (marks >> (8 * count)) as u8 {
            _ if !target.accepts() => Step::Reaches(place + count),
            _ if taken.length() == 0 => Step::Fails,
            mark if mark & MAY_END != 0 => Step::Accepts(self.start(place + count)),
            mark if mark & UNSEEN != 0 => Step::NeedsMore,
            _ => Step::Fails,
        }
    }

    #[inline(never)]
    fn mismatch(&self, taken: Move, count: usize, first: usize) -> Option<Step> {
        let rare =
            taken.reads_rare_code().then(|| self.tables.specials[taken.writing.special()].code);
        (first..first + count).zip(taken.pattern.to_le_bytes()).find_map(|(place, byte)| {
            let fits = |&code: &u32| {
                code != END && rare.map_or(code_byte(code) == byte, |rare| rare == code)
            };
            match self.memory.marks[place] & UNSEEN {
                0 => (!self.memory.places[place].codes.iter().any(fits)).then_some(Step::Fails),
                _ => Some(Step::NeedsMore),
            }
        })
    }
}

#[inline(always)]
const fn in_each(mark: u8) -> u64 {
    mark as u64 * 0x0101_0101_0101_0101
}

/// `count` is under 8.
#[inline(always)]
fn first_bytes(count: usize) -> u64 {
    (1 << (8 * count)) - 1
}

#[inline(always)]
fn first_with(mark: u8, marks: u64) -> usize {
    (marks & in_each(mark)).trailing_zeros() as usize / 8
}
