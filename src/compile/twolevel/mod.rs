//! Two-level rules, and their intersecting composition with a lexicon.

use super::graph::NetId;
use super::{Context, Reported};
use crate::source::{FileId, Warning};

pub(crate) const WARNINGS: &[Warning] = &[];

/// Parses and checks a twolc file, and applies it to `before`, or with `None` to any string.
pub(crate) fn apply(
    _cx: &mut Context,
    _file: FileId,
    _before: Option<NetId>,
) -> Result<NetId, Reported> {
    todo!()
}
