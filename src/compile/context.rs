//! The state of one compilation.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashMap;

use super::graph::{Graph, NetId};
use super::{Options, Timings};
use crate::fst::{Fst, Symbols};
use crate::source::{Diagnostic, FileId, Sources, Span};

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
        self.memory.contains_key(path) || path.exists()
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
        std::fs::read(path).map_err(|cause| {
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
    pub(crate) fn force(&mut self, _net: NetId) -> Result<Arc<Fst>, Reported> {
        todo!()
    }
}
