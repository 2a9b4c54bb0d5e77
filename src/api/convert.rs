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

use super::Transducer;
use crate::formats::write_named;
pub use crate::formats::{Format, Written};
use crate::report::Error;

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
