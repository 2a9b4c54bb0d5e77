//! From a GRAMMAR argument to what answers.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{CompileArgs, Ui};
use crate::formats;
use crate::runtime::Analyzer;
use crate::source::Error;

/// Empty for what is not a plain file: reading from a pipe would take what it holds.
fn head(path: &Path) -> Vec<u8> {
    let mut head = Vec::new();
    if let Some(Ok(file)) = path.is_file().then(|| File::open(path)) {
        // Whoever reads the whole file reports any failure.
        let _ = file.take(4096).read_to_end(&mut head);
    }
    head
}

/// Whether `path` is a file that foma or HFST might have written.
pub(super) fn is_foreign(path: &Path) -> bool {
    let head = head(path);
    !head.is_empty() && formats::recognises(&head) && !Analyzer::recognises(&head)
}

/// As [`CompileArgs::analyzer`], but a large `.morfa` file is ready sooner.
pub(super) fn analyzer(grammar: &Path, compile: &CompileArgs, ui: &Ui) -> Result<Analyzer, Error> {
    match !compile.invert && Analyzer::recognises(&head(grammar)) {
        true => Analyzer::map(grammar),
        false => compile.analyzer(grammar, ui),
    }
}

/// For a command that is about to read its words from standard input.
pub(super) fn keep_standard_input_for_words(grammar: &Path) -> Result<(), Error> {
    if grammar == "-" && !grammar.exists() {
        let error = Error::new("standard input cannot hold both the net and the words");
        return Err(error.with_help("name a file for the net, or give the words as arguments"));
    }
    Ok(())
}
