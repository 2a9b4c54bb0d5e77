//! The GRAMMAR argument, and the options for compiling one.

use std::path::Path;

use super::Ui;
use crate::compile::Options;
use crate::fst::{Net, Symbols};
use crate::runtime::Analyzer;
use crate::source::Error;

/// Flattened into every command that takes a GRAMMAR.
#[derive(Clone, clap::Args)]
pub(super) struct CompileArgs {
    /// Swap the two sides of a compiled net, as HFST's analyzers need
    #[arg(long)]
    pub(super) invert: bool,
}

impl CompileArgs {
    pub(super) fn options(&self, ui: &Ui) -> Result<Options, Error> {
        Ok(Options { encoding: ui.encoding, invert: self.invert, ..Options::default() })
    }

    /// GRAMMAR, ready for lookup.
    pub(super) fn analyzer(&self, grammar: &Path, ui: &Ui) -> Result<Analyzer, Error> {
        if grammar.extension().is_some_and(|extension| extension == "morfa") {
            return Analyzer::load(grammar);
        }
        let net = self.net(grammar, ui)?;
        Analyzer::from_fst(&net.fst, &net.symbols)
    }

    /// GRAMMAR, as a net for the algebra.
    pub(super) fn net(&self, grammar: &Path, _ui: &Ui) -> Result<Net, Error> {
        let bytes = std::fs::read(grammar).map_err(|cause| Error::io("read", grammar, &cause))?;
        let mut symbols = Symbols::default();
        let fst = crate::formats::read(grammar, &bytes, &mut symbols)?.remove(0);
        Ok(Net { fst, symbols })
    }
}
