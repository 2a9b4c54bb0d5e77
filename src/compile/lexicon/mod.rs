//! lexc to a transducer.

use std::sync::Arc;

use super::graph::NetId;
use super::regex::Scope;
use super::{Context, Reported};
use crate::source::{FileId, Warning};

pub(crate) const WARNINGS: &[Warning] = &[];

/// Every entry, with its symbols and its place.
pub(crate) struct Lexicon {}

/// Parses and checks `files` as one lexicon. `scope` holds the definitions that `< >` entries see.
///
/// The node is an `Op::Custom` of the returned lexicon, whose operands are the `< >` entries.
pub(crate) fn read(
    _cx: &mut Context,
    _files: &[FileId],
    _scope: &Scope,
) -> Result<(NetId, Arc<Lexicon>), Reported> {
    todo!()
}
