//! Reading training text, so that a mistake can be blamed on its line.

use std::path::PathBuf;

use crate::files::Files;
use crate::report::Error;
use crate::source::{Diagnostic, Encoding, Sources, Span};

/// Text to learn from.
#[derive(Clone, Debug)]
pub struct Corpus {
    sources: Sources,
}

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// With no white space at its end.
    pub(super) text: &'a str,
    pub(super) span: Span,
}

impl Corpus {
    /// Reads the files. `encoding` is for those that are neither UTF-8 nor UTF-16.
    pub fn read(
        files: &dyn Files,
        paths: &[PathBuf],
        encoding: Option<Encoding>,
    ) -> Result<Self, Error> {
        let mut sources = Sources::default();
        paths.iter().try_for_each(|path| sources.read(files, path, encoding).map(drop))?;
        Ok(Self { sources })
    }

    /// A text with LF for line ends, of less than 4 GiB.
    pub fn from_text(text: &str) -> Self {
        let mut sources = Sources::default();
        sources.add("corpus", text);
        Self { sources }
    }

    /// Every line, with at least one empty line after each file.
    pub(super) fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.sources.files().flat_map(|file| {
            let mut next = 0;
            self.sources.text(file).split('\n').chain([""]).map(move |line| {
                // Joining files leaves their byte-order marks behind.
                let unmarked = line.trim_start_matches('\u{feff}');
                let (start, text) = (next + line.len() - unmarked.len(), unmarked.trim_end());
                next += line.len() + 1;
                Line { text, span: Span::new(file, start, start + text.len()) }
            })
        })
    }

    pub(super) fn sources(&self) -> &Sources {
        &self.sources
    }

    pub(super) fn malformed(&self, line: Line<'_>, problem: String, help: &str) -> Error {
        self.sources.error([Diagnostic::error(line.span, problem).help(help)])
    }

    pub(super) fn empty(&self) -> Error {
        let name = |file| format!("`{}`", self.sources.path(file).display());
        let names: Vec<String> = self.sources.files().map(name).collect();
        Error::new(format!("the corpus is empty: there are no words in {}", names.join(", ")))
    }
}
