//! AT&T, foma and HFST files, told apart by their content.

mod att;
mod bytes;
mod draft;
mod foma;
mod gzip;
mod hfst;
mod openfst;
mod optimized;
mod spelling;
#[cfg(test)]
mod tests;
mod writing;

use std::path::Path;

use crate::fst::{Fst, Symbols};
use crate::report::Error;
use crate::runtime::Analyzer;
use crate::source::{Encoding, Warning};
pub(crate) use writing::write_named;
pub use writing::{Format, Written};

/// A file that could be read in more than one way.
pub(crate) const GUESSED_FORMAT: Warning = Warning("guessed-format");

/// Why content could not be read or written. The caller adds the file's name.
type Problem = String;

/// A net and the name stored with it: a definition's name, a rule's, or nothing.
pub(crate) type Named = (String, Fst);

/// The nets of one file.
pub(crate) struct Archive {
    /// In the file's order. There is at least one.
    pub(crate) nets: Vec<Named>,
    pub(crate) writer: Writer,
    /// What was assumed where the file is ambiguous, which the caller must show.
    pub(crate) guesses: Vec<Guess>,
}

/// The kind of program that wrote a file, which says how its nets belong together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Writer {
    Foma,
    Lttoolbox,
    Other,
}

pub(crate) struct Guess {
    /// Goes on from the file's name.
    pub(crate) text: String,
    pub(crate) help: &'static str,
}

/// What the user has said about AT&T text.
#[derive(Clone, Copy, Default)]
pub(crate) struct TextOptions<'a> {
    pub(crate) encoding: Option<Encoding>,
    /// The one further name for the empty string. With none, the file itself decides.
    pub(crate) epsilon: Option<&'a str>,
    /// Read it just as foma and HFST do, with no guess.
    pub(crate) is_literal: bool,
}

/// So much of a file tells its format.
pub(crate) const HEAD_LENGTH: usize = 4096;

/// Whether the content looks like a compiled net of any kind, morfa's included.
pub(crate) fn recognises(bytes: &[u8]) -> bool {
    Analyzer::recognises(bytes) || gzip::recognises(bytes) || Kind::of(bytes).is_some()
}

/// Reads a file of any kind, morfa's included. Time and memory are linear in the unpacked content.
pub(crate) fn read(
    path: &Path,
    bytes: &[u8],
    options: TextOptions<'_>,
    symbols: &mut Symbols,
) -> Result<Archive, Error> {
    let archive = if Analyzer::recognises(bytes) {
        let fst = Analyzer::from_bytes(bytes).and_then(|analyzer| analyzer.to_fst(symbols));
        fst.map(|fst| Archive::of(vec![(String::new(), fst)], Writer::Other)).map_err(|error| {
            let text = error.to_string();
            text.strip_prefix("error: ").unwrap_or(&text).to_owned()
        })
    } else if gzip::recognises(bytes) {
        gzip::unpack(bytes).and_then(|content| read_unpacked(&content, options, symbols))
    } else {
        read_unpacked(bytes, options, symbols)
    };
    archive.map_err(|problem| Error::new(format!("cannot read `{}`: {problem}", path.display())))
}

impl Archive {
    fn of(nets: Vec<Named>, writer: Writer) -> Self {
        Self { nets, writer, guesses: Vec::new() }
    }
}

fn read_unpacked(
    bytes: &[u8],
    options: TextOptions<'_>,
    symbols: &mut Symbols,
) -> Result<Archive, Problem> {
    let mut input = bytes::Input::new(bytes);
    let mut nets = Vec::new();
    let writer =
        if matches!(Kind::of(bytes), Some(Kind::Foma)) { Writer::Foma } else { Writer::Other };
    loop {
        match Kind::of(input.rest()) {
            Some(Kind::Att) if nets.is_empty() => return att::read(bytes, options, symbols),
            Some(Kind::Foma) => nets.push(foma::read(&mut input, symbols)?),
            Some(Kind::Hfst) => nets.push(hfst::read(&mut input, symbols)?),
            Some(Kind::OpenFst) => nets.push((String::new(), openfst::read(&mut input, symbols)?)),
            Some(Kind::Optimized) => {
                nets.push((String::new(), optimized::read(&mut input, symbols)?))
            }
            _ if bytes.is_empty() => return Err("the file is empty".into()),
            _ if nets.is_empty() => return Err("it is not a morfa, foma, HFST or AT&T net".into()),
            _ if input.rest().is_empty() => return Ok(Archive::of(nets, writer)),
            _ => return Err(input.damage("what follows a net is not another net")),
        }
    }
}

enum Kind {
    Att,
    Foma,
    Hfst,
    OpenFst,
    /// Optimized lookup with no HFST header, as HFST 2 wrote it.
    Optimized,
}

impl Kind {
    fn of(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(foma::MAGIC.as_bytes()) {
            Some(Self::Foma)
        } else if bytes.starts_with(hfst::MAGIC) {
            Some(Self::Hfst)
        } else if bytes.starts_with(&openfst::MAGIC.to_le_bytes()) {
            Some(Self::OpenFst)
        } else if optimized::recognises(bytes) {
            Some(Self::Optimized)
        } else {
            att::recognises(bytes).then_some(Self::Att)
        }
    }
}
