//! AT&T, foma and HFST files.

use std::path::Path;

use crate::fst::{Fst, Symbols};
use crate::source::Error;

/// Whether the content looks like a compiled net of any kind, morfa's included.
pub(crate) fn recognises(_bytes: &[u8]) -> bool {
    todo!()
}

/// Every net in a file of any kind, morfa's included, in the file's order. There is at least one.
pub(crate) fn read(_path: &Path, _bytes: &[u8], _symbols: &mut Symbols) -> Result<Vec<Fst>, Error> {
    todo!()
}
