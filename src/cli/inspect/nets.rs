//! GRAMMAR for commands that look at every net of a file.

use std::path::Path;

use crate::cli::{CompileArgs, Ui};
use crate::formats::Named;
use crate::fst::Symbols;
use crate::source::Error;

/// At least one net.
pub(super) fn all(
    grammar: &Path,
    compile: &CompileArgs,
    ui: &Ui,
) -> Result<(Vec<Named>, Symbols), Error> {
    if let Some(stored) = compile.archive(grammar, ui, |_, _| true)? {
        return Ok(stored);
    }
    let net = compile.net(grammar, ui)?;
    Ok((vec![(String::new(), net.fst)], net.symbols))
}
