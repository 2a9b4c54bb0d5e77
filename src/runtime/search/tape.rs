//! Short inputs as the codes of their symbols, one after another.

use std::ops::Range;

use super::tables::Tables;
use crate::runtime::image::{END, LOOKAHEAD, code_byte};

pub(super) const PLACES: usize = 4096;
/// How many ends follow each input: as far as a filter looks.
pub(super) const GAP: usize = LOOKAHEAD;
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
    /// For the last places of an input that has a separator, the separator's code above the number of
    /// symbols up to and with it, in three bits. Else 0. Kept only by [`Self::set_separator`].
    separators: [u32; PLACES],
    used: usize,
}

/// The tape from some place on, with an input's separator in place of its end.
pub(super) struct Joined {
    pub(super) separator: u32,
    pub(super) code: u32,
    pub(super) ahead: u64,
    /// How many symbols there are, the separator included.
    pub(super) known: usize,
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
    pub(super) fn push(&mut self, input: &str, tables: &Tables) -> Option<Range<usize>> {
        let (first, mut end, mut rest) = (self.used, self.used, input.as_bytes());
        loop {
            self.starts[end % PLACES] = (input.len() - rest.len()) as u16;
            let Some((code, after)) = tables.splitter.first(rest) else { break };
            if code == END {
                return None;
            }
            (self.bytes[end % PLACES], self.codes[end % PLACES]) = (code_byte(code), code);
            (end, rest) = (end + 1, after);
        }
        self.bytes[end % PLACES..][..GAP].fill(code_byte(END));
        self.codes[end % PLACES] = END;
        self.used = end + GAP;
        Some(first..end)
    }

    #[inline(always)]
    pub(super) fn code(&self, place: usize) -> u32 {
        self.codes[place % PLACES]
    }

    /// The bytes of the eight codes from `place` on.
    #[inline(always)]
    pub(super) fn ahead(&self, place: usize) -> u64 {
        u64::from_le_bytes(*self.bytes[place % PLACES..].first_chunk().expect("in reach"))
    }

    /// Notes what follows the input at `places`, which is [`END`] if nothing that can be read.
    pub(super) fn set_separator(&mut self, places: Range<usize>, code: u32) {
        let separators = &mut self.separators[places.start..=places.end];
        separators.fill(0);
        if code != END {
            separators
                .iter_mut()
                .rev()
                .zip(1..REACH as u32)
                .for_each(|(separator, known)| *separator = code << 3 | known);
        }
    }

    /// `None` if no move from `place` can reach a separator.
    #[inline(always)]
    pub(super) fn joined(&self, place: usize) -> Option<Joined> {
        let separator = self.separators[place % PLACES];
        let (code, known) = (separator >> 3, separator as usize % REACH);
        (known != 0).then(|| Joined {
            separator: code,
            code: if known == 1 { code } else { self.code(place) },
            ahead: self.ahead(place) | u64::from(code_byte(code)) << (8 * (known - 1)),
            known,
        })
    }

    /// The text of the symbol of `input` at `place`.
    pub(super) fn symbol_at<'a>(&self, place: usize, input: &'a str) -> &'a str {
        let start = |place: usize| usize::from(self.starts[place % PLACES]);
        input.get(start(place)..start(place + 1)).unwrap_or_default()
    }
}
