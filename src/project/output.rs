//! The one guard on all that is written: no output takes the place of what someone typed.

use std::path::{Path, PathBuf};

use super::MANIFEST;
use crate::compile::Language;
use crate::files::{Disk, FileKind, Files, write_atomically};
use crate::report::Error;
use crate::runtime::Analyzer;

/// Whether `path` has the extension of a source in any language, or is a manifest.
pub fn is_source_name(path: &Path) -> bool {
    let has_extension =
        |extension: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
    Language::of(path).is_some()
        || path.ends_with(MANIFEST)
        || ["cfg", "pcfg", "ccg", "pmscript"].into_iter().any(has_extension)
}

/// What an [`Output`] is to hold, which says what it may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Product {
    /// A `.morfa` net, which may update in place a `.morfa` net that it is made from.
    Analyzer,
    /// A learned `.cfg` grammar, which may replace one that was learned before.
    LearnedGrammar,
    /// Anything else.
    Other,
}

/// A file on disk to be written, which is neither a source nor one of the inputs.
///
/// ```no_run
/// use morfa::{Output, Product};
///
/// let output = Output::new("spanish.morfa", Product::Analyzer)?;
/// let compiled = morfa::Compiler::new().source("spanish").compile()?;
/// output.write(compiled.analyzer()?.as_bytes(), compiled.files())?;
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Output {
    path: PathBuf,
    product: Product,
}

impl Output {
    /// Refuses a file that exists, has a source's extension, and holds neither a net nor nothing.
    /// Make it before the work, so that a slip shows at once.
    pub fn new(path: impl Into<PathBuf>, product: Product) -> Result<Self, Error> {
        let output = Self { path: path.into(), product };
        let Some(head) = output.head() else { return Ok(output) };
        if head.is_empty() || crate::formats::recognises(&head) {
            return Ok(output);
        }
        // A link's name and its target's may differ.
        for name in [&output.path, &Disk::default().canonical(&output.path)] {
            let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
            let is_source = match extension.to_str() {
                Some("conllu") => return Err(output.refusal("a corpus")),
                Some("cfg" | "pcfg") if product == Product::LearnedGrammar => !output.is_learned(),
                _ => is_source_name(name),
            };
            if is_source {
                return Err(output.refusal("a source"));
            }
        }
        Ok(output)
    }

    /// Refuses if this is one of the `inputs`, by whatever path.
    pub fn check(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        let Some(head) = self.head() else { return Ok(()) };
        let disk = Disk::default();
        let target = disk.canonical(&self.path);
        let is_update = self.product == Product::Analyzer && Analyzer::recognises(&head);
        if !is_update && inputs.iter().any(|input| disk.canonical(input) == target) {
            return Err(self.refusal("an input"));
        }
        Ok(())
    }

    /// As [`Self::check`], and then writes the file whole or not at all.
    pub fn write(&self, bytes: &[u8], inputs: &[PathBuf]) -> Result<(), Error> {
        self.check(inputs)?;
        write_atomically(&self.path, bytes)
    }

    /// `None` if there is no plain file to lose.
    fn head(&self) -> Option<Vec<u8>> {
        let disk = Disk::default();
        let is_file = disk.kind(&self.path) == Some(FileKind::File);
        is_file.then(|| {
            disk.read_head(&self.path, crate::formats::HEAD_LENGTH).unwrap_or_else(|_| vec![0])
        })
    }

    fn is_learned(&self) -> bool {
        std::fs::read_to_string(&self.path).is_ok_and(|text| crate::phrase::looks_learned(&text))
    }

    fn refusal(&self, what: &str) -> Error {
        Error::new(format!("`{}` is {what}, and would be overwritten", self.path.display()))
            .with_help("give the output another name, or remove that file first")
    }
}
