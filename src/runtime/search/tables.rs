//! What a search needs besides a program, worked out from an image's symbols and pairs.

use super::equivalents::Equivalents;
use super::flags::Flags;
use super::longest::INPUT_MARK;
use super::splitter::Splitter;
use crate::runtime::Direction;
use crate::runtime::image::{Alphabet, END, IDENTITY, Image, Program, SHORT, UNKNOWN};

/// What a pair does that its move cannot say.
#[derive(Clone, Copy)]
pub(super) struct Special {
    /// That of its flag, or 0.
    pub(super) column: u32,
    /// The code that it reads, if it does.
    pub(super) code: u32,
    /// Its output, if that is long or a wildcard.
    pub(super) output: Option<u32>,
}

pub(in crate::runtime) struct Tables {
    /// By pair.
    pub(super) specials: Vec<Special>,
    pub(super) flags: Flags,
    /// The code of a letter outside the alphabet, which is [`END`] unless a wildcard reads it.
    pub(super) unknown: u32,
    /// The symbol [`INPUT_MARK`], if the net has it.
    pub(super) input_mark: Option<u32>,
    /// The code of a space.
    pub(super) space: u32,
    pub(super) splitter: Splitter,
    /// The neighbouring letters in multichar input symbols, with none before the first. Sorted.
    multichar_bigrams: Vec<(char, Option<char>)>,
    pub(super) equivalents: Equivalents,
}

impl Tables {
    /// Linear in the symbols and pairs, whatever the number of states.
    pub(in crate::runtime) fn new(image: &Image, direction: Direction) -> Self {
        let (alphabet, side) = (&image.alphabet, direction.input_side());
        let codes: Vec<u32> = image.program(direction).codes().collect();
        let flags: Vec<u32> =
            alphabet.named().filter(|&symbol| alphabet.flag(symbol).is_some()).collect();
        let special = |pair: [u32; 2]| {
            let (input, output) = (pair[side as usize], pair[side.other() as usize]);
            let is_wildcard = output == IDENTITY || output == UNKNOWN;
            Special {
                column: flags.binary_search(&input).map_or(0, |index| index as u32 + 1),
                code: codes[input as usize],
                output: (is_wildcard || alphabet.written(output).len() > SHORT).then_some(output),
            }
        };
        // A letter of the other side alone is not unknown: no wildcard may match it.
        let spelt = (IDENTITY + 1..alphabet.len() as u32).filter_map(|symbol| {
            let (name, code) = (alphabet.name(symbol), codes[symbol as usize]);
            (code != END || name.chars().count() == 1).then_some((name, code))
        });
        let mut multichar_bigrams = Vec::new();
        for (name, _) in spelt.clone().filter(|(name, _)| name.chars().nth(1).is_some()) {
            multichar_bigrams
                .extend(name.chars().zip([None].into_iter().chain(name.chars().map(Some))));
        }
        multichar_bigrams.sort_unstable();
        multichar_bigrams.dedup();
        let unknown = codes[UNKNOWN as usize];
        let read = spelt.clone().filter(|&(_, code)| code != END);
        let equivalents = Equivalents::new(read.map(|(name, _)| name));
        let splitter = Splitter::new(spelt.collect(), unknown);
        Self {
            specials: image.plain().pairs().map(special).collect(),
            flags: Flags::new(flags.iter().filter_map(|&symbol| alphabet.flag(symbol))),
            unknown,
            input_mark: alphabet.named().find(|&symbol| alphabet.name(symbol) == INPUT_MARK),
            space: splitter.first(b" ").map_or(END, |(code, _)| code),
            splitter,
            multichar_bigrams,
            equivalents,
        }
    }

    /// The code of `separator` as a symbol of its own.
    #[inline]
    pub(super) fn code_of(&self, separator: char) -> u32 {
        self.splitter
            .first(separator.encode_utf8(&mut [0; 4]).as_bytes())
            .map_or(END, |(code, _)| code)
    }

    /// Whether `separator` may be part of a multichar symbol when it follows `word`.
    #[inline]
    pub(super) fn may_be_in_multichar(&self, word: &str, separator: char) -> bool {
        let is_bigram = |before| self.multichar_bigrams.binary_search(&(separator, before)).is_ok();
        !self.multichar_bigrams.is_empty()
            && (is_bigram(None) || is_bigram(word.chars().next_back()))
    }
}

/// One direction of a net.
#[derive(Clone, Copy)]
pub(super) struct Machine<'a> {
    pub(super) program: Program<'a>,
    pub(super) alphabet: &'a Alphabet,
    pub(super) tables: &'a Tables,
    /// What an unknown output is written as.
    pub(super) unknown: &'a str,
}

impl<'a> Machine<'a> {
    /// The text of a [`Special::output`], given that of the symbol read.
    pub(super) fn spell(&self, output: u32, read: &'a str) -> &'a [u8] {
        match output {
            IDENTITY => read.as_bytes(),
            UNKNOWN => self.unknown.as_bytes(),
            symbol => self.alphabet.name(symbol).as_bytes(),
        }
    }
}
