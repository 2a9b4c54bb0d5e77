//! The state of one compilation.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashMap;

use super::graph::{self, Graph, NetId};
use super::lint::JoinedLetters;
use super::{Options, StandardInput, Timings};
use crate::fst::{Fst, Symbols};
use crate::source::{Diagnostic, Error, FileId, Message, Sources, Span, fold_repeats};

/// The work failed, and the reason is among the context's diagnostics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reported;

/// Sources are read in order through one context, so that symbols get the same numbers on every
/// run. The heavy work goes into `graph`, and is done in parallel when a net is forced.
pub(crate) struct Context {
    pub(crate) options: Options,
    pub(crate) sources: Sources,
    pub(crate) symbols: Symbols,
    pub(crate) graph: Graph,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The words of expressions that only the finished net can show to be mistakes.
    pub(crate) joined_letters: Vec<JoinedLetters>,
    pub(crate) timings: Timings,
    /// Files that are looked for here before the disk: a built-in sample, or a library user's text.
    pub(crate) memory: HashMap<PathBuf, Vec<u8>>,
}

impl Context {
    pub(crate) fn new(options: Options) -> Self {
        Self {
            timings: Timings::new(options.progress.clone()),
            options,
            sources: Sources::default(),
            symbols: Symbols::default(),
            graph: Graph::default(),
            diagnostics: Vec::new(),
            joined_letters: Vec::new(),
            memory: HashMap::new(),
        }
    }

    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        self.diagnostics.push(warning);
    }

    pub(crate) fn fail(&mut self, error: Diagnostic) -> Reported {
        self.diagnostics.push(error);
        Reported
    }

    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.memory.contains_key(path) || path.exists() || self.standard_input(path).is_some()
    }

    /// A file that is really called `-` wins.
    pub(crate) fn standard_input(&self, path: &Path) -> Option<&StandardInput> {
        self.options.standard_input.as_ref().filter(|_| path == "-" && !path.exists())
    }

    /// A file's bytes. `named_at` is the place that asks for it, if a source does.
    pub(crate) fn read_bytes(
        &mut self,
        path: &Path,
        named_at: Option<Span>,
    ) -> Result<Vec<u8>, Reported> {
        if let Some(bytes) = self.memory.get(path) {
            return Ok(bytes.clone());
        }
        // A source must not make the compiler wait on a device or a pipe.
        let is_special = || path.metadata().is_ok_and(|file| !file.is_file());
        let read = match named_at {
            Some(_) if is_special() => Err(std::io::Error::other("it is not a plain file")),
            Some(_) => std::fs::read(path),
            None => self.standard_input(path).map_or_else(|| std::fs::read(path), |read| read()),
        };
        read.map_err(|cause| {
            let mut error =
                Diagnostic::unplaced(format!("cannot read `{}`: {cause}", path.display()));
            error.span = named_at;
            self.fail(error)
        })
    }

    pub(crate) fn read_text(
        &mut self,
        path: &Path,
        named_at: Option<Span>,
    ) -> Result<FileId, Reported> {
        let bytes = self.read_bytes(path, named_at)?;
        self.sources.add_bytes(path, bytes, self.options.encoding).map_err(|error| self.fail(error))
    }

    /// Builds a net and whatever it needs. The result is minimal, and is remembered.
    pub(crate) fn force(&mut self, net: NetId) -> Result<Arc<Fst>, Reported> {
        let (fst, emptied) = graph::evaluate(self, net).map_err(|error| self.fail(error))?;
        for composition in emptied {
            graph::report_empty(self, composition);
        }
        Ok(fst)
    }

    /// Takes the diagnostics so far, less the allowed warnings, in reading order. They are an error if
    /// any is one, or if warnings are denied.
    pub(crate) fn take_messages(&mut self) -> Result<Vec<Message>, Error> {
        const MOST_ERRORS: usize = 50;
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        let allowed = |name: &str| self.options.allowed.iter().any(|allowed| allowed == name);
        diagnostics.retain(|diagnostic| !diagnostic.name.is_some_and(allowed));
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span.is_none(), diagnostic.span));
        diagnostics.dedup();
        let mut diagnostics = fold_repeats(diagnostics, &self.sources);
        let mut errors = 0;
        diagnostics.retain(|diagnostic| {
            errors += usize::from(diagnostic.is_error());
            !diagnostic.is_error() || errors <= MOST_ERRORS
        });
        if errors > MOST_ERRORS {
            diagnostics.push(Diagnostic::unplaced(format!(
                "{} more errors are not shown",
                errors - MOST_ERRORS
            )));
        } else if errors == 0 && self.options.deny_warnings && !diagnostics.is_empty() {
            errors = 1;
            let denial = Diagnostic::unplaced("there are warnings, and they are denied");
            diagnostics.push(denial.help("mend them, or accept a kind with `--allow NAME`"));
        }
        let messages = diagnostics.into_iter().map(|each| self.sources.message(each)).collect();
        if errors > 0 { Err(Error::from_messages(messages)) } else { Ok(messages) }
    }

    /// Ends a piece of work: its result with its warnings, or all that was said against it.
    pub(crate) fn conclude<T>(
        &mut self,
        result: Result<T, Reported>,
    ) -> Result<(T, Vec<Message>), Error> {
        let warnings = self.take_messages()?;
        result
            .map(|value| (value, warnings))
            .map_err(|Reported| Error::new("the compilation failed"))
    }
}
