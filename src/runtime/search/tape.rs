//! Short inputs as the codes of their symbols, one after another.

use std::ops::Range;

use super::tables::Tables;
use crate::runtime::image::{END, code_byte};

pub(super) const PLACES: usize = 4096;
/// How many ends follow each input: as far as a filter looks.
pub(super) const GAP: usize = 4;
/// How many codes are read at once.
const REACH: usize = 8;

/// Places wrap around. Only a damaged program goes past the end of its input, and what it reads
/// there is harmless.
#[derive(bytemuck::Zeroable)]
pub(super) struct Tape {
    bytes: [u8; PLACES + REACH],
    codes: [u32; PLACES],
    /// Where each symbol starts in its input.
    starts: [u16; PLACES],
    used: usize,
}

impl Tape {
    pub(super) fn clear(&mut self) {
        self.used = 0;
    }

    pub(super) fn has_room_for(&self, input: &str) -> bool {
        self.used + input.len() + GAP <= PLACES
    }

    /// Adds `input`, for which there is room, and gives its places, unless no arc reads one of its
    /// symbols.
    #[inline(never)]
    pub(super) fn push(
        &mut self,
        input: &str,
        is_prefix: bool,
        tables: &Tables,
    ) -> Option<Range<u16>> {
        let (first, mut end, mut rest) = (self.used, self.used, input.as_bytes());
        loop {
            self.starts[end % PLACES] = (input.len() - rest.len()) as u16;
            let Some((code, after)) = tables.splitter.first(rest, is_prefix) else { break };
            if code == END {
                return None;
            }
            (self.bytes[end % PLACES], self.codes[end % PLACES]) = (code_byte(code), code);
            (end, rest) = (end + 1, after);
        }
        self.bytes[end % PLACES..][..GAP].fill(code_byte(END));
        self.codes[end % PLACES] = END;
        self.used = end + GAP;
        Some(first as u16..end as u16)
    }

    #[inline(always)]
    pub(super) fn code(&self, place: u16) -> u32 {
        self.codes[usize::from(place) % PLACES]
    }

    /// The bytes of the eight codes from `place` on.
    #[inline(always)]
    pub(super) fn ahead(&self, place: u16) -> u64 {
        u64::from_le_bytes(
            *self.bytes[usize::from(place) % PLACES..].first_chunk().expect("in reach"),
        )
    }

    /// The text of the symbol of `input` that ends at `place`.
    pub(super) fn symbol_before<'a>(&self, place: u16, input: &'a str) -> &'a str {
        let start = |place: u16| usize::from(self.starts[usize::from(place) % PLACES]);
        input.get(start(place.wrapping_sub(1))..start(place)).unwrap_or_default()
    }
}
