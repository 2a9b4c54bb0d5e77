//! From a net to its image.

use super::alphabet::RESERVED;
use super::plain::Plain;
use super::{
    Alphabet, HEADER, Image, MAGIC, SECTIONS, Storage, VERSION, blocks, lay_out, seal, too_large,
    word_bytes,
};
use crate::fst::{Fst, Symbols};
use crate::runtime::Direction;
use crate::source::Error;

impl Image {
    /// Linear, plus sorting each state's arcs. The two directions are built side by side.
    pub(in crate::runtime) fn build(fst: &Fst, symbols: &Symbols) -> Result<Self, Error> {
        let mut named = fst.alphabet().to_vec();
        named.sort_unstable_by_key(|&symbol| symbols.name(symbol));
        let names = || named.iter().map(|&symbol| symbols.name(symbol));
        let alphabet = Alphabet::new(names());
        let mut numbers = vec![0; symbols.len()];
        for (number, symbol) in (0..).zip(RESERVED.iter().chain(&named)) {
            numbers[symbol.index()] = number;
        }
        let plain = Plain::new(fst, &numbers)?;
        let program = |direction: Direction| {
            blocks::build(&plain, direction.input_side() as usize, &alphabet)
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
