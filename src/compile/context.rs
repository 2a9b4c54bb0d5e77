//! The state of one compilation.

use std::path::Path;
use std::sync::Arc;

use super::Options;
use super::graph::{Graph, NetId, Surroundings};
use crate::algorithms::IndirectSort;
use crate::files::{FileKind, Files, samples};
use crate::fst::{Fst, Sym, Symbols};
use crate::report::{Error, Message};
use crate::resources::Timings;
use crate::source::{Diagnostic, FileId, Sources, Span, fold_repeats};

/// A bare word of an expression, all of whose letters are symbols too.
pub(crate) struct JoinedLetters {
    pub(crate) symbol: Sym,
    pub(crate) first: Span,
    pub(crate) count: usize,
    /// A rule looks for one of its letters, and none for the word itself.
    pub(crate) hides_a_pattern: bool,
}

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
    pub(crate) files: Arc<dyn Files>,
}

impl Context {
    pub(crate) fn new(options: Options, files: Arc<dyn Files>) -> Self {
        Self {
            timings: Timings::new(options.progress.clone()),
            options,
            sources: Sources::default(),
            symbols: Symbols::default(),
            graph: Graph::default(),
            diagnostics: Vec::new(),
            joined_letters: Vec::new(),
            files,
        }
    }

    #[cfg(test)]
    pub(crate) fn on_disk() -> Self {
        Self::new(Options::default(), Arc::new(crate::files::Disk::default()))
    }

    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        self.diagnostics.push(warning);
    }

    pub(crate) fn fail(&mut self, error: Diagnostic) -> Reported {
        self.diagnostics.push(error);
        Reported
    }

    /// A file's bytes. `named_at` is the place that asks for it, if a source does.
    pub(crate) fn read_bytes(
        &mut self,
        path: &Path,
        named_at: Option<Span>,
    ) -> Result<Vec<u8>, Reported> {
        // A source must not make the compiler wait on a device or a pipe.
        let read = match named_at.and_then(|_| self.files.kind(path)) {
            None | Some(FileKind::File) => self.files.read(path),
            Some(_) => Err(std::io::Error::other("it is not a plain file")),
        };
        read.map_err(|cause| {
            let path = samples::shown(path);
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

    /// A net, and the compositions that came out empty on the way.
    pub(super) fn evaluate(&mut self, net: NetId) -> Result<(Arc<Fst>, Vec<NetId>), Diagnostic> {
        let Self { graph, symbols, sources, timings, options, diagnostics, .. } = self;
        graph.evaluate(net, Surroundings { symbols, sources, timings, options }, diagnostics)
    }

    /// Takes the diagnostics so far, less the allowed warnings, in reading order. They are an error if
    /// any is one, or if warnings are denied.
    pub(crate) fn take_messages(&mut self) -> Result<Vec<Message>, Error> {
        const MAX_ERRORS: usize = 50;
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        let allowed = |name: &str| self.options.allowed.iter().any(|allowed| allowed == name);
        diagnostics.retain(|diagnostic| !diagnostic.name.is_some_and(allowed));
        diagnostics.indirect_sort_by_key(|diagnostic| (diagnostic.span.is_none(), diagnostic.span));
        diagnostics.dedup();
        if !self.options.marks_each_place {
            diagnostics = fold_repeats(diagnostics, &self.sources);
        }
        let mut errors = 0;
        diagnostics.retain(|diagnostic| {
            errors += usize::from(diagnostic.is_error());
            !diagnostic.is_error() || errors <= MAX_ERRORS
        });
        if errors > MAX_ERRORS {
            diagnostics.push(Diagnostic::unplaced(format!(
                "{} more errors are not shown",
                errors - MAX_ERRORS
            )));
        } else if errors == 0 && self.options.deny_warnings && !diagnostics.is_empty() {
            errors = 1;
            let denial = Diagnostic::unplaced("there are warnings, and they are denied");
            diagnostics.push(denial.help("mend them, or accept a kind with `allow = NAME`"));
        }
        let messages = diagnostics.into_iter().map(|each| self.sources.message(each)).collect();
        if errors > 0 { Err(Error { messages, io_kind: None }) } else { Ok(messages) }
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
