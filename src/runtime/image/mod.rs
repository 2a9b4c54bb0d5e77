//! The `.morfa` file, which docs/net-format.md describes: writing it, and checking it once so that
//! lookup can trust it.

mod alphabet;
mod build;
mod lookahead;
mod record;
mod restore;
mod validate;

use std::ops::{Deref, Range};

use super::Direction;
pub(super) use alphabet::{Alphabet, EPSILON, IDENTITY, UNKNOWN};
pub(super) use lookahead::Lookahead;
pub(super) use record::{END_CLASS, FREE_CLASS, Header, Records, Transition, Word, number};
pub(super) use validate::Fault;

/// The high byte and the line end show up a transfer that took the file for text.
pub(super) const MAGIC: &[u8; 8] = b"\x89morfa\r\n";
pub(super) const VERSION: u32 = 1;
/// The magic, the version, and the checksum of all that follows.
const HEADER: usize = 20;

/// Where an image's bytes live.
pub(super) enum Storage {
    Owned(Vec<u8>),
    Static(&'static [u8]),
}

impl Deref for Storage {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Owned(bytes) => bytes,
            Self::Static(bytes) => bytes,
        }
    }
}

/// A valid image.
pub(super) struct Image {
    bytes: Storage,
    pub(super) weighted: bool,
    pub(super) alphabet: Alphabet,
    /// For analysis, then for generation.
    sections: [Sections; 2],
}

/// Where one direction's parts lie in the bytes.
#[derive(Clone)]
struct Sections {
    classes: Range<usize>,
    pairs: Range<usize>,
    records: Range<usize>,
}

/// The net as one direction reads it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    /// The class of each symbol as an input.
    pub(super) classes: &'a [u8],
    pairs: &'a [[Word; 2]],
    pub(super) records: Records<'a>,
}

impl View<'_> {
    /// The input and output symbols that arcs refer to, sorted by class, input and output.
    pub(super) fn pairs(&self) -> impl ExactSizeIterator<Item = (u32, u32)> + Clone {
        self.pairs.iter().map(|&[input, output]| (number(input), number(output)))
    }
}

impl Image {
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(super) fn view(&self, direction: Direction) -> View<'_> {
        let Sections { classes, pairs, records } = self.sections[direction as usize].clone();
        View {
            classes: &self.bytes[classes],
            pairs: self.bytes[pairs].as_chunks().0.as_chunks().0,
            records: Records::new(self.bytes[records].as_chunks().0, self.weighted),
        }
    }
}

fn checksum(body: &[u8]) -> [u8; 8] {
    xxhash_rust::xxh3::xxh3_64(body).to_le_bytes()
}

/// Makes the checksum fit the content.
pub(super) fn seal(bytes: &mut [u8]) {
    let (header, body) = bytes.split_at_mut(HEADER);
    header[HEADER - 8..].copy_from_slice(&checksum(body));
}
