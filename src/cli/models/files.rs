//! The nets that these commands read and write.

use std::path::{Path, PathBuf};

use crate::cli::{CompileArgs, Ui};
use crate::compile::Language;
use crate::compile::project::ready_made;
use crate::fst::{Fst, Net, Symbols};
use crate::runtime::Analyzer;
use crate::source::Error;

/// GRAMMAR with the very paths that its file holds. Minimizing would merge some, and change sums.
pub(super) fn as_stored(grammar: &Path, compile: &CompileArgs, ui: &Ui) -> Result<Net, Error> {
    let mut symbols = Symbols::default();
    if let Some(analyzer) = ready_made(grammar, &compile.options(ui)?) {
        return Ok(Net { fst: analyzer?.to_fst(&mut symbols)?, symbols });
    }
    compile.stored_net(grammar, ui)
}

pub(super) fn save(fst: &Fst, symbols: &Symbols, path: &Path) -> Result<(), Error> {
    Analyzer::from_fst(fst, symbols)?.save(path)
}

/// Refuses an `output` that is one of the `corpora`, or a grammar's source.
pub(super) fn check_output(output: &Path, corpora: &[PathBuf]) -> Result<(), Error> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    let is_corpus = corpora.iter().any(|path| path.canonicalize().is_ok_and(|path| path == target))
        || target.extension().is_some_and(|extension| extension == "conllu");
    let what = if is_corpus { "a corpus" } else { "a source" };
    if is_corpus || Language::of(&target).is_some() {
        let error =
            Error::new(format!("`{}` is {what}, and would be overwritten", output.display()));
        return Err(error.with_help("give the output another name"));
    }
    Ok(())
}
