//! Checking an image once, in linear time, so that no later read can go astray.

use super::{
    Alphabet, END, HEADER, IDENTITY, Image, MAGIC, SECTIONS, Storage, UNKNOWN, VERSION, checksum,
    lay_out, words,
};
use crate::runtime::Direction;

/// Why some bytes are not an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Foreign,
    Version(u32),
    Damaged(&'static str),
}

const CUT_SHORT: Fault = Fault::Damaged("it is cut short");

fn require(holds: bool, otherwise: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Damaged(otherwise)) }
}

impl Image {
    pub(crate) fn open(bytes: Storage) -> Result<Self, Fault> {
        let Some(rest) = bytes.strip_prefix(MAGIC) else {
            let is_stub = !bytes.is_empty() && MAGIC.starts_with(&bytes);
            return Err(if is_stub { CUT_SHORT } else { Fault::Foreign });
        };
        match words(rest).next().ok_or(CUT_SHORT)? {
            VERSION => {}
            other => return Err(Fault::Version(other)),
        }
        let mut lengths = words(bytes.get(HEADER..HEADER + 4 * SECTIONS).ok_or(CUT_SHORT)?);
        let sections = lay_out(std::array::from_fn(move |_| lengths.next().unwrap_or(0)));
        let sections =
            sections.filter(|all| all[SECTIONS - 1].end <= bytes.len()).ok_or(CUT_SHORT)?;
        require(sections[SECTIONS - 1].end == bytes.len(), "something follows its end")?;
        require(bytes[HEADER - 8..HEADER] == checksum(&bytes[HEADER..]), "its checksum is wrong")?;

        let alphabet = read_alphabet(&bytes[sections[0].clone()], &bytes[sections[1].clone()])
            .ok_or(Fault::Damaged("its symbols are malformed"))?;
        let image = Self { bytes, sections, alphabet };
        require(image.plain().is_valid(&image.alphabet), "its net is malformed")?;
        for direction in [Direction::Analyze, Direction::Generate] {
            let is_valid = image.program(direction).is_valid(image.plain().pairs().len());
            require(
                is_valid && image.has_valid_codes(direction),
                "its lookup tables are malformed",
            )?;
        }
        Ok(image)
    }

    /// Whether the input of a pair has a code exactly if it reads something.
    fn has_valid_codes(&self, direction: Direction) -> bool {
        let codes: Vec<u32> = self.program(direction).codes().collect();
        let mut inputs = self.plain().pairs().map(|pair| pair[direction.input_side() as usize]);
        codes.len() == self.alphabet.len()
            && codes.iter().all(|&code| code as usize <= codes.len())
            && codes[UNKNOWN as usize] == codes[IDENTITY as usize]
            && inputs.all(|input| (codes[input as usize] == END) == self.alphabet.is_free(input))
    }
}

fn read_alphabet(lengths: &[u8], names: &[u8]) -> Option<Alphabet> {
    let mut rest = str::from_utf8(names).ok()?;
    let mut sorted = vec![""];
    for length in words(lengths) {
        let name;
        (name, rest) = rest.split_at_checked(length as usize)?;
        sorted.push(name);
    }
    (rest.is_empty() && sorted.is_sorted_by(|a, b| a < b))
        .then(|| Alphabet::new(sorted.into_iter().skip(1)))
}
