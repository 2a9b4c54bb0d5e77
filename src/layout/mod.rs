//! From a net to the image that lookup reads, and back.

mod blocks;
mod filters;
mod moves;
mod plain;
mod restore;

use std::path::Path;

use crate::files::write_atomically;
use crate::fst::{Fst, Sym, Symbols};
use crate::report::Error;
use crate::runtime::analyzer::damaged;
use crate::runtime::image::{
    Alphabet, HEADER, Image, MAGIC, SECTIONS, Storage, VERSION, checksum, lay_out,
};
use crate::runtime::{Analyzer, Direction};
use plain::Plain;

use crate::algorithms::IndirectSort;

/// The symbols that come before the named ones in an image.
const RESERVED: [Sym; 5] = [Sym::EPSILON, Sym::UNKNOWN, Sym::IDENTITY, Sym::BOUNDARY, Sym::MARKER];

impl Analyzer {
    /// Writes a `.morfa` file, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_atomically(path.as_ref(), self.as_bytes())
    }

    /// `fst` is trimmed, and as a rule minimal. Runs on the caller's pool of threads.
    pub(crate) fn from_fst(fst: &Fst, symbols: &Symbols) -> Result<Self, Error> {
        Image::build(fst, symbols, true).map(Self::new)
    }

    /// As [`Self::from_fst`] in half the time and space, for a net that is only asked to generate.
    pub(crate) fn reading_upper_side(fst: &Fst, symbols: &Symbols) -> Result<Self, Error> {
        Image::build(fst, symbols, false).map(Self::new)
    }

    /// The net that this was made from, with its alignment, flags, weights and alphabet.
    pub(crate) fn to_fst(&self, symbols: &mut Symbols) -> Result<Fst, Error> {
        let fst = self.image.plain().restore(&self.image.alphabet, symbols);
        fst.ok_or_else(|| damaged("the net", "its arcs are malformed"))
    }

    /// Whether a file that begins with `head` claims to be a `.morfa` file.
    pub(crate) fn recognises(head: &[u8]) -> bool {
        head.starts_with(MAGIC)
    }
}

impl Image {
    /// Linear, plus sorting each state's arcs. The two directions are built side by side.
    fn build(fst: &Fst, symbols: &Symbols, analyzes: bool) -> Result<Self, Error> {
        let mut named = fst.alphabet().to_vec();
        named.indirect_sort_by_key(|&symbol| symbols.name(symbol));
        let names = || named.iter().map(|&symbol| symbols.name(symbol));
        let alphabet = Alphabet::new(names());
        let mut numbers = vec![0; symbols.len()];
        for (number, symbol) in (0..).zip(RESERVED.iter().chain(&named)) {
            numbers[symbol.index()] = number;
        }
        let plain = Plain::new(fst, &numbers)?;
        let nothing = (!analyzes).then(|| plain.emptied());
        let program = |direction: Direction| {
            let net =
                nothing.as_ref().filter(|_| direction == Direction::Analyze).unwrap_or(&plain);
            blocks::build(net, direction.input_side() as usize, &alphabet)
        };
        let (analysis, (generation, packed)) = rayon::join(
            || program(Direction::Analyze),
            || rayon::join(|| program(Direction::Generate), || plain.pack()),
        );
        drop(plain);
        let mut contents = vec![word_bytes(names().map(|name| name.len() as u32))];
        contents.push(names().collect::<String>().into_bytes());
        contents.extend(packed.into_iter().chain(analysis?).chain(generation?));

        let mut lengths = [0; SECTIONS];
        for (length, content) in lengths.iter_mut().zip(&contents) {
            *length = u32::try_from(content.len()).map_err(|_| too_large())?;
        }
        let sections = lay_out(lengths).ok_or_else(too_large)?;
        let mut bytes = Vec::with_capacity(sections[SECTIONS - 1].end);
        bytes.extend(MAGIC.iter().chain(&VERSION.to_le_bytes()));
        bytes.resize(HEADER, 0);
        bytes.extend(word_bytes(lengths));
        for (section, content) in sections.iter().zip(contents) {
            bytes.resize(section.start, 0);
            bytes.extend_from_slice(&content);
        }
        seal(&mut bytes);
        Ok(Self { bytes: Storage::Owned(bytes), sections, alphabet })
    }
}

/// Makes the checksum fit the content.
pub(crate) fn seal(bytes: &mut [u8]) {
    let (header, body) = bytes.split_at_mut(HEADER);
    header[HEADER - 8..].copy_from_slice(&checksum(body));
}

fn word_bytes(words: impl IntoIterator<Item = u32>) -> Vec<u8> {
    words.into_iter().map(u32::to_le_bytes).collect::<Vec<_>>().into_flattened()
}

fn too_large() -> Error {
    Error::new("the net is too large for a .morfa file")
}
