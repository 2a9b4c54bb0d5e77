//! The `.morfa` file, which docs/net-format.md describes: writing it, and checking it once so that
//! lookup can trust it.
//!
//! It holds the net as it was given, which is what the algebra gets back, and for each direction
//! a program: the same relation, rearranged for lookup.

mod alphabet;
mod blocks;
mod build;
mod filter;
mod moves;
mod plain;
mod program;
mod validate;

use std::ops::{Deref, Range};

use super::Direction;
pub(super) use alphabet::{Alphabet, IDENTITY, UNKNOWN};
pub(super) use filter::{PLACES as LOOKAHEAD, Sequel};
use plain::Packed;
use program::ROW_BYTES;
pub(super) use program::{Block, END, Move, Program, SHORT, Writing, code_byte};
pub(super) use validate::Fault;

/// The high byte and the line end show up a transfer that took the file for text.
pub(super) const MAGIC: &[u8; 8] = b"\x89morfa\r\n";
pub(super) const VERSION: u32 = 1;
/// The magic, the version, and the checksum of all that follows.
const HEADER: usize = 20;
/// Sections start at multiples of this, so that no entry straddles two cache lines.
const ALIGNMENT: usize = 16;

/// Where an image's bytes live.
pub(super) enum Storage {
    Owned(Vec<u8>),
    Static(&'static [u8]),
    Mapped(memmap2::Mmap),
}

impl Deref for Storage {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Owned(bytes) => bytes,
            Self::Static(bytes) => bytes,
            Self::Mapped(bytes) => bytes,
        }
    }
}

/// The sections, in the file's order: those of the net, and then those of each program.
const NET_SECTIONS: usize = 5;
const PROGRAM_SECTIONS: usize = 6;
const SECTIONS: usize = NET_SECTIONS + 2 * PROGRAM_SECTIONS;

/// A valid image.
pub(super) struct Image {
    bytes: Storage,
    sections: [Range<usize>; SECTIONS],
    pub(super) alphabet: Alphabet,
}

impl Image {
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn sections<const COUNT: usize>(&self, first: usize) -> [&[u8]; COUNT] {
        std::array::from_fn(|index| &self.bytes[self.sections[first + index].clone()])
    }

    pub(super) fn plain(&self) -> Packed<'_> {
        let [_name_lengths, _names, pairs, arcs, weights] = self.sections(0);
        Packed::new(pairs, arcs, weights)
    }

    pub(super) fn program(&self, direction: Direction) -> Program<'_> {
        let first = NET_SECTIONS + PROGRAM_SECTIONS * direction as usize;
        let mut sections = self.sections(first);
        // The last row is read together with bytes that are then thrown away.
        let filters = &self.sections[first + 3];
        sections[3] = &self.bytes[filters.start..self.bytes.len().min(filters.end + ROW_BYTES)];
        Program::new(sections)
    }
}

/// Where sections of these lengths lie. `None` if they pass the end of memory.
fn lay_out(lengths: [u32; SECTIONS]) -> Option<[Range<usize>; SECTIONS]> {
    let mut sections = [const { 0..0 }; SECTIONS];
    let mut end = HEADER + 4 * SECTIONS;
    for (section, length) in sections.iter_mut().zip(lengths) {
        let start = end.checked_next_multiple_of(ALIGNMENT)?;
        end = start.checked_add(length as usize)?;
        *section = start..end;
    }
    Some(sections)
}

fn checksum(body: &[u8]) -> [u8; 8] {
    xxhash_rust::xxh3::xxh3_64(body).to_le_bytes()
}

/// Makes the checksum fit the content.
pub(super) fn seal(bytes: &mut [u8]) {
    let (header, body) = bytes.split_at_mut(HEADER);
    header[HEADER - 8..].copy_from_slice(&checksum(body));
}

/// Little-endian numbers at any address, so that an image needs no alignment in memory.
fn words(bytes: &[u8]) -> impl ExactSizeIterator<Item = u32> + Clone {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word))
}

fn word_bytes(words: impl IntoIterator<Item = u32>) -> Vec<u8> {
    words.into_iter().map(u32::to_le_bytes).collect::<Vec<_>>().into_flattened()
}

fn too_large() -> crate::source::Error {
    crate::source::Error::new("the net is too large for a .morfa file")
}
