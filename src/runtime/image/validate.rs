//! Checking an image once, in linear time, so that no later read can go astray.

use std::ops::Range;

use super::record::{Header, PADDING, Transition};
use super::{
    Alphabet, END_CLASS, FREE_CLASS, HEADER, IDENTITY, Image, MAGIC, Records, Sections, Storage,
    UNKNOWN, VERSION, View, checksum, number,
};
use crate::runtime::Direction;

/// Why some bytes are not an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::runtime) enum Fault {
    Foreign,
    Version(u32),
    Damaged(&'static str),
}

const CUT_SHORT: Fault = Fault::Damaged("it is cut short");

fn require(holds: bool, otherwise: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Damaged(otherwise)) }
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    fn take(&mut self, length: u32) -> Result<Range<usize>, Fault> {
        let end = self.at.checked_add(length as usize).filter(|&end| end <= self.bytes.len());
        let range = self.at..end.ok_or(CUT_SHORT)?;
        self.at = range.end.next_multiple_of(4);
        Ok(range)
    }

    fn word(&mut self) -> Result<u32, Fault> {
        Ok(number(self.bytes[self.take(4)?].as_chunks().0[0]))
    }

    /// A section of items that are `size` bytes each.
    fn section(&mut self, size: u32) -> Result<Range<usize>, Fault> {
        let length = self.word()?;
        require(length.is_multiple_of(size), "a section has an odd length")?;
        self.take(length)
    }
}

impl Image {
    pub(in crate::runtime) fn open(bytes: Storage) -> Result<Self, Fault> {
        if !bytes.starts_with(MAGIC) {
            let is_stub = !bytes.is_empty() && MAGIC.starts_with(&bytes);
            return Err(if is_stub { CUT_SHORT } else { Fault::Foreign });
        }
        let mut cursor = Cursor { bytes: &bytes, at: MAGIC.len() };
        match cursor.word()? {
            VERSION => {}
            other => return Err(Fault::Version(other)),
        }
        let stated = cursor.take(8)?;
        let traits = cursor.word()?;
        let (lengths, names) = (cursor.section(4)?, cursor.section(1)?);
        let mut tables = || {
            Ok(Sections { classes: cursor.section(1)?, pairs: cursor.section(8)?, records: 0..0 })
        };
        let mut sections = [tables()?, tables()?];
        for (sections, length) in sections.iter_mut().zip([cursor.word()?, cursor.word()?]) {
            require(length.is_multiple_of(4), "a section has an odd length")?;
            sections.records = cursor.take(length)?;
        }
        require(cursor.at == bytes.len(), "something follows its end")?;
        require(bytes[stated] == checksum(&bytes[HEADER..]), "its checksum is wrong")?;

        require(traits <= 1, "its header is malformed")?;
        let alphabet = read_alphabet(&bytes[lengths], &bytes[names])
            .ok_or(Fault::Damaged("its symbols are malformed"))?;
        let image = Self { bytes, weighted: traits == 1, alphabet, sections };
        let [analysis, generation] =
            [Direction::Analyze, Direction::Generate].map(|direction| image.view(direction));
        let check = |view| {
            check_pairs(view, &image.alphabet)?;
            check_records(view.records, view.pairs.len() as u32)
        };
        require(check(analysis)? == check(generation)?, "its two directions disagree")?;
        Ok(image)
    }
}

fn read_alphabet(lengths: &[u8], names: &[u8]) -> Option<Alphabet> {
    let mut rest = str::from_utf8(names).ok()?;
    let mut sorted = vec![""];
    for &length in lengths.as_chunks().0 {
        let name;
        (name, rest) = rest.split_at_checked(number(length) as usize)?;
        sorted.push(name);
    }
    (rest.is_empty() && sorted.is_sorted_by(|a, b| a < b))
        .then(|| Alphabet::new(sorted.into_iter().skip(1)))
}

fn check_pairs(view: View<'_>, alphabet: &Alphabet) -> Result<(), Fault> {
    let classes = view.classes;
    let fits = |(symbol, &class): (usize, &u8)| {
        class < END_CLASS && (class == FREE_CLASS) == alphabet.is_free(symbol as u32)
    };
    let classes_fit = classes.len() == alphabet.len()
        && classes.iter().enumerate().all(fits)
        && classes[UNKNOWN as usize] == classes[IDENTITY as usize];
    require(classes_fit, "its symbol classes are malformed")?;
    let is_pair = |(input, output): (u32, u32)| {
        (input.max(output) as usize) < classes.len() && (input == IDENTITY) == (output == IDENTITY)
    };
    require(view.pairs().all(is_pair), "a pair has no such symbol")?;
    let keys = view.pairs().map(|pair| (classes[pair.0 as usize], pair));
    require(keys.is_sorted_by(|a, b| a < b), "its pairs are out of order")
}

/// Returns the numbers of states, final states and arcs.
fn check_records(records: Records<'_>, pairs: u32) -> Result<[usize; 3], Fault> {
    let length = records.words.len();
    require(length > PADDING, "it has no start state")?;
    // One bit for each word: whether a record begins there, and whether an arc leads there.
    let mut starts = vec![0u64; length.div_ceil(64)];
    let mut targets = vec![0u64; length.div_ceil(64)];
    let mut totals = [0; 3];
    for (state, header) in records.states() {
        let end = state as usize + header.words(records.weighted);
        require(end + PADDING <= length, "a state is cut short")?;
        starts[state as usize / 64] |= 1 << (state % 64);
        let arcs = records.arc_words(state, header);
        let arcs_fit = match records.weighted {
            true => check_arcs::<3>(arcs, pairs, &mut targets),
            false => check_arcs::<2>(arcs, pairs, &mut targets),
        };
        require(arcs_fit, "an arc is malformed")?;
        require(state_fits(records, state, header), "a state is malformed")?;
        totals[0] += 1;
        totals[1] += usize::from(header.is_final());
        totals[2] += header.arc_count();
    }
    let all_land = targets.iter().zip(&starts).all(|(targets, starts)| targets & !starts == 0);
    require(all_land, "an arc leads to no state")?;
    Ok(totals)
}

#[inline]
fn check_arcs<const WORDS: usize>(words: &[[u8; 4]], pairs: u32, targets: &mut [u64]) -> bool {
    let (mut fits, mut last) = (true, 0);
    for arc in words.as_chunks::<WORDS>().0 {
        let Transition { pair, target, weight } = Transition::read(arc);
        let Some(bits) = targets.get_mut(target as usize / 64) else { return false };
        *bits |= 1 << (target % 64);
        fits &= (last <= pair) & weight.is_finite();
        last = pair;
    }
    fits & (words.is_empty() | (last < pairs))
}

#[inline]
fn state_fits(records: Records<'_>, state: u32, header: Header) -> bool {
    let index_fits = || {
        let index = records.index(state, header);
        let ascends = index.iter().zip(&index[1..]).fold(true, |all, (a, b)| all & (a <= b));
        ascends
            & (usize::from(index[END_CLASS as usize - 1]) == header.arc_count())
            & (index[END_CLASS as usize - 1] == index[END_CLASS as usize])
    };
    (!records.weighted || !header.is_final() || records.final_weight(state, header).is_finite())
        && (!header.has_index() || index_fits())
}
