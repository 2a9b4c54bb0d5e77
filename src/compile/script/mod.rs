//! xfst and foma scripts.

use super::graph::NetId;
use super::{Context, Reported};
use crate::source::{FileId, Warning};

pub(crate) const WARNINGS: &[Warning] = &[];

/// Runs a script that may neither print nor write, and gives the top of its stack.
pub(crate) fn read(_cx: &mut Context, _file: FileId) -> Result<NetId, Reported> {
    todo!()
}
