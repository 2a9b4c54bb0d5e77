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
use crate::runtime::Analyzer;
use crate::source::Error;
pub(crate) use writing::{Format, write_named};

/// Why content could not be read or written. The caller adds the file's name.
type Problem = String;

/// A net and the name stored with it: a definition's name, a rule's, or nothing.
pub(crate) type Named = (String, Fst);

/// Whether the content looks like a compiled net of any kind, morfa's included.
pub(crate) fn recognises(bytes: &[u8]) -> bool {
    Analyzer::recognises(bytes) || gzip::recognises(bytes) || Kind::of(bytes).is_some()
}

/// Every net in a file of any kind, morfa's included, in the file's order. There is at least one.
pub(crate) fn read(path: &Path, bytes: &[u8], symbols: &mut Symbols) -> Result<Vec<Fst>, Error> {
    Ok(read_named(path, bytes, symbols)?.into_iter().map(|(_, fst)| fst).collect())
}

/// As [`read`], with the nets' names. Time and memory are linear in the unpacked content.
pub(crate) fn read_named(
    path: &Path,
    bytes: &[u8],
    symbols: &mut Symbols,
) -> Result<Vec<Named>, Error> {
    let nets = if Analyzer::recognises(bytes) {
        let fst = Analyzer::from_bytes(bytes).and_then(|analyzer| analyzer.to_fst(symbols));
        fst.map(|fst| vec![(String::new(), fst)]).map_err(|error| {
            let text = error.to_string();
            text.strip_prefix("error: ").unwrap_or(&text).to_owned()
        })
    } else if gzip::recognises(bytes) {
        gzip::unpack(bytes).and_then(|content| read_unpacked(&content, symbols))
    } else {
        read_unpacked(bytes, symbols)
    };
    nets.map_err(|problem| Error::new(format!("cannot read `{}`: {problem}", path.display())))
}

fn read_unpacked(bytes: &[u8], symbols: &mut Symbols) -> Result<Vec<Named>, Problem> {
    let mut input = bytes::Input::new(bytes);
    let mut nets = Vec::new();
    loop {
        match Kind::of(input.rest()) {
            Some(Kind::Att) if nets.is_empty() => return att::read(bytes, symbols),
            Some(Kind::Foma) => nets.push(foma::read(&mut input, symbols)?),
            Some(Kind::Hfst) => nets.push(hfst::read(&mut input, symbols)?),
            Some(Kind::OpenFst) => nets.push((String::new(), openfst::read(&mut input, symbols)?)),
            _ if bytes.is_empty() => return Err("the file is empty".into()),
            _ if nets.is_empty() => return Err("it is not a morfa, foma, HFST or AT&T net".into()),
            _ if input.rest().is_empty() => return Ok(nets),
            _ => return Err(input.damage("what follows a net is not another net")),
        }
    }
}

enum Kind {
    Att,
    Foma,
    Hfst,
    OpenFst,
}

impl Kind {
    fn of(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(foma::MAGIC.as_bytes()) {
            Some(Self::Foma)
        } else if bytes.starts_with(hfst::MAGIC) {
            Some(Self::Hfst)
        } else if bytes.starts_with(&openfst::MAGIC.to_le_bytes()) {
            Some(Self::OpenFst)
        } else {
            att::recognises(bytes).then_some(Self::Att)
        }
    }
}
