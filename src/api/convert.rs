//! Writing nets in the formats of morfa, foma and HFST. A [`Compiler`](crate::Compiler) reads them all.
//!
//! ```
//! use morfa::convert::{Format, write};
//!
//! let net = morfa::Transducer::regex("a:b::2")?;
//! let written = write(Format::AttFoma, &[("", &net)])?;
//! assert_eq!(written.bytes, b"0\t1\ta\tb\n1\n");
//! assert!(written.losses[0].contains("no weights"));
//! # Ok::<(), morfa::Error>(())
//! ```

use std::borrow::Cow;
use std::path::Path;

use super::Transducer;
use crate::formats::{self, TextOptions, write_named};
pub use crate::formats::{Format, Written};
use crate::fst::{Budget, Net, Symbols};
use crate::report::Error;

/// The nets in a file's content as they are stored, each with its name. Messages call the file `name`.
///
/// AT&T text is read as foma and HFST read it, with `epsilon` as a further name for the empty string.
pub fn read(
    name: &Path,
    bytes: &[u8],
    epsilon: Option<&str>,
) -> Result<Vec<(String, Transducer)>, Error> {
    let (mut symbols, budget) = (Symbols::default(), Budget::default());
    let archive = formats::read(
        name,
        bytes,
        TextOptions { encoding: None, epsilon, is_literal: true },
        &mut symbols,
    )?;
    let named = |(name, fst)| {
        (name, Transducer { net: Net { fst, symbols: symbols.clone() }, budget: budget.clone() })
    };
    Ok(archive.nets.into_iter().map(named).collect())
}

/// The content of a file of one net or several, each under a name that may be empty.
///
/// The upper side is written as the input side. HFST stores an analyzer the other way up: see
/// [`Transducer::swap_sides`].
pub fn write(format: Format, nets: &[(&str, &Transducer)]) -> Result<Written, Error> {
    let Some(((_, first), others)) = nets.split_first() else {
        return Err(Error::new("there is no net to write"));
    };
    let mut symbols = first.net.symbols.clone();
    let others = others
        .iter()
        .map(|(_, other)| Cow::Owned(other.net.fst.translated(&other.net.symbols, &mut symbols)));
    let fsts: Vec<Cow<_>> = [Cow::Borrowed(&first.net.fst)].into_iter().chain(others).collect();
    let named = Vec::from_iter(nets.iter().zip(&fsts).map(|((name, _), fst)| (*name, &**fst)));
    first.budget.run(|| write_named(format, &named, &symbols, &first.budget))
}
