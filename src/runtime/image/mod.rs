//! The `.morfa` file, which docs/net-format.md describes: reading it, and checking it once so that
//! lookup can trust it. `layout` writes it.
//!
//! It holds the net as it was given, which is what the algebra gets back, and for each direction
//! a program: the same relation, rearranged for lookup.

mod alphabet;
pub(crate) mod filter;
pub(crate) mod packed;
pub(crate) mod program;
mod validate;

use std::borrow::Cow;
use std::ops::Range;

use super::Direction;
pub(crate) use alphabet::{Alphabet, IDENTITY, UNKNOWN};
pub(crate) use filter::{FollowSet, PLACES as LOOKAHEAD};
use packed::Packed;
use program::ROW_BYTES;
pub(crate) use program::{Block, END, Move, Program, SHORT, Writing, code_byte};
pub(crate) use validate::Fault;

/// The high byte and the line end show up a transfer that took the file for text.
pub(crate) const MAGIC: &[u8; 8] = b"\x89morfa\r\n";
pub(crate) const VERSION: u32 = 1;
/// The magic, the version, and the checksum of all that follows.
pub(crate) const HEADER: usize = 20;
/// Sections start at multiples of this, so that no entry straddles two cache lines.
const ALIGNMENT: usize = 16;

/// An image is never mapped from its file, which another program could then change under a lookup.
pub(crate) type Storage = Cow<'static, [u8]>;

/// The sections, in the file's order: those of the net, and then those of each program.
const NET_SECTIONS: usize = 5;
pub(crate) const PROGRAM_SECTIONS: usize = 6;
pub(crate) const SECTIONS: usize = NET_SECTIONS + 2 * PROGRAM_SECTIONS;

/// A valid image.
pub(crate) struct Image {
    pub(crate) bytes: Storage,
    pub(crate) sections: [Range<usize>; SECTIONS],
    pub(crate) alphabet: Alphabet,
}

impl Image {
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn sections<const COUNT: usize>(&self, first: usize) -> [&[u8]; COUNT] {
        std::array::from_fn(|index| &self.bytes[self.sections[first + index].clone()])
    }

    pub(crate) fn plain(&self) -> Packed<'_> {
        let [_name_lengths, _names, pairs, arcs, weights] = self.sections(0);
        Packed::new(pairs, arcs, weights)
    }

    pub(crate) fn program(&self, direction: Direction) -> Program<'_> {
        let first = NET_SECTIONS + PROGRAM_SECTIONS * direction as usize;
        let mut sections = self.sections(first);
        // The last row is read together with bytes that are then thrown away.
        let filters = &self.sections[first + 3];
        sections[3] = &self.bytes[filters.start..self.bytes.len().min(filters.end + ROW_BYTES)];
        Program::new(sections)
    }
}

/// Where sections of these lengths lie. `None` if they pass the end of memory.
pub(crate) fn lay_out(lengths: [u32; SECTIONS]) -> Option<[Range<usize>; SECTIONS]> {
    let mut sections = [const { 0..0 }; SECTIONS];
    let mut end = HEADER + 4 * SECTIONS;
    for (section, length) in sections.iter_mut().zip(lengths) {
        let start = end.checked_next_multiple_of(ALIGNMENT)?;
        end = start.checked_add(length as usize)?;
        *section = start..end;
    }
    Some(sections)
}

pub(crate) fn checksum(body: &[u8]) -> [u8; 8] {
    xxhash_rust::xxh3::xxh3_64(body).to_le_bytes()
}

/// Little-endian numbers at any address, so that an image needs no alignment in memory.
pub(crate) fn words(bytes: &[u8]) -> impl ExactSizeIterator<Item = u32> + Clone {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word))
}
