//! Phrase structure: context-free and categorial grammars, and their finite-state compilation.

use std::path::Path;

use crate::compile::Options;
use crate::fst::Net;
use crate::source::{Error, Message, Warning};

pub(crate) const WARNINGS: &[Warning] = &[];

/// Langendoen and Langsam's finite transducer for the context-free grammar in `path`, and the
/// grammar's warnings.
pub(crate) fn finite_net(_path: &Path, _options: &Options) -> Result<(Net, Vec<Message>), Error> {
    todo!()
}
